/* A stream whose output becomes a string. */
#ifndef HOTBAND_IO_CAPTURE_H
#define HOTBAND_IO_CAPTURE_H

#include "base/arena.h"

#include <stdio.h>

typedef struct Capture Capture;

Status capture_open(Arena *arena, Capture **capture);
FILE *capture_stream(const Capture *capture);

/* What was written; valid until the next write, or as long as the arena. */
Status capture_text(Capture *capture, const char **text);

#endif

/* Atomic output: the path holds either what it held before or the whole new file. */
#ifndef HOTBAND_IO_OUTPUT_H
#define HOTBAND_IO_OUTPUT_H

#include "base/arena.h"

#include <stdio.h>

typedef struct Output Output;

/* NULL or "-" is stdout. An output that is not committed vanishes with the arena. */
Status output_open(Arena *arena, const char *path, Output **output);
FILE *output_stream(const Output *output);

/* Fails as output_open would, and leaves the path as it is. */
Status output_check(const char *path);

/* Reports any write error since opening, then syncs and renames. */
Status output_commit(Output *output);

/* Flushes a stream and reports any write error that it has had. */
Status output_flush(FILE *stream, const char *name);

#endif

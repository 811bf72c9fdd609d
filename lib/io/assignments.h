/* Lists such as "gate=0.5,source=0", as options take them. */
#ifndef HOTBAND_IO_ASSIGNMENTS_H
#define HOTBAND_IO_ASSIGNMENTS_H

#include "base/arena.h"

typedef struct {
    const char *name;
    double value;
} Assignment;

/* Items are separated by commas or spaces, and no name may repeat. */
Status assignments_parse(Arena *arena, const char *text, Assignment **list, size_t *count);

#endif

/* Anderson's acceleration of a fixed-point iteration x → g(x): the next x is the combination of the
 * last few outputs whose residuals g(x) - x, so combined, are least. */
#ifndef HOTBAND_NUMERIC_ANDERSON_H
#define HOTBAND_NUMERIC_ANDERSON_H

#include "base/arena.h"

#include <stdint.h>

enum { ANDERSON_MAX_DEPTH = 8 };

typedef struct {
    int64_t output_size, residual_size; /* a residual may be scaled, or only a part */
    int32_t depth;
    int32_t seen;                /* iterations since the last restart */
    double *outputs, *residuals; /* of the last depth + 1, in a ring */
    double products[ANDERSON_MAX_DEPTH + 1][ANDERSON_MAX_DEPTH + 1]; /* of those residuals */
} Anderson;

Status anderson_new(Arena *arena, int64_t output_size, int64_t residual_size, int32_t depth,
                    Anderson *anderson);

static inline void anderson_restart(Anderson *anderson) {
    anderson->seen = 0;
}

/* Where the caller writes this iteration's residual. */
static inline double *anderson_residual(const Anderson *anderson) {
    return anderson->residuals + anderson->seen % (anderson->depth + 1) * anderson->residual_size;
}

/* Replaces this iteration's output by the next input. */
void anderson_mix(Anderson *anderson, double *output);

#endif

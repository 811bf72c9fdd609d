/* The part of an operator that acts along r: one diagonal of 2×2 blocks. */
#ifndef HOTBAND_OPERATOR_RADIAL_FACTOR_H
#define HOTBAND_OPERATOR_RADIAL_FACTOR_H

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    int32_t shift; /* shell k receives from shell k + shift */
    /* entry[test][trial][k], index 0 being the mean and 1 the slope; zero past the last shell. The
     * four arrays follow each other in memory. */
    double *entry[2][2];
} RadialFactor;

Status radial_factor_new(Arena *arena, int64_t stride, int32_t shift, RadialFactor *factor);

/* Adds value · (1, test) ⊗ (1, trial) to shell k's block; test and trial are basis values. */
void radial_factor_add(const RadialFactor *factor, int32_t k, double value, double test,
                       double trial);

#endif

/* The part of an operator that acts along r: one diagonal of 2×2 blocks. */
#ifndef HOTBAND_DG_OPERATOR_RADIAL_FACTOR_H
#define HOTBAND_DG_OPERATOR_RADIAL_FACTOR_H

#include "base/arena.h"
#include "base/simd.h"

#include <stdint.h>

/* A shell's two coefficients. */
enum { RADIAL_MEAN, RADIAL_SLOPE };

/* The length of every array over r: the shells, padded to whole SIMD vectors. */
static inline int64_t radial_stride(int32_t shells) {
    return (int64_t)((shells + SIMD_LANES - 1) / SIMD_LANES) * SIMD_LANES;
}

typedef struct {
    int32_t offset; /* shell k receives from shell k + offset */
    /* entry[test][trial][k]; zero past the last shell. The four arrays follow each other in memory.
     */
    double *entry[2][2];
} RadialFactor;

Status radial_factor_new(Arena *arena, int64_t stride, int32_t offset, RadialFactor *factor);

/* Adds value · (1, test) ⊗ (1, trial) to shell k's block; test and trial are basis values. */
void radial_factor_add(const RadialFactor *factor, int32_t k, double value, double test,
                       double trial);

#endif

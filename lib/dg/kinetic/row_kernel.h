/* The inner loop: one row's terms and collisions, vectorised along r. */
#ifndef HOTBAND_DG_KINETIC_ROW_KERNEL_H
#define HOTBAND_DG_KINETIC_ROW_KERNEL_H

#include "dg/kinetic/terms.h"

/* result = base_scale · base + own_scale · own + rate_scale · (terms + gain - loss · own) */
typedef struct {
    const double *base; /* NULL for none; it may be the result */
    const double *own;  /* NULL for none, and then there are no collisions */
    const RadialFactor *loss;
    /* The gain is the sum of these moments, each times its harmonic at the row's angle. */
    const double *gains;
    const HarmonicPiece *harmonics;
    int32_t harmonic_count;
    double base_scale, own_scale, rate_scale;
    int64_t ahead; /* from this row to the one that will be summed next, which is prefetched */
} RowSum;

typedef void RowKernel(int64_t stride, const Row *row, const RowSum *sum, double *result);

typedef enum { SIMD_BASELINE, SIMD_AVX2, SIMD_AVX512 } InstructionSet;

/* The widest that this processor has. */
InstructionSet row_kernel_instruction_set(void);

RowKernel *row_kernel(int32_t dimensions, InstructionSet set);

#endif

#include "numeric/vector.h"

#include "base/simd.h"

enum { WORTH_THREADS = 1 << 14 }; /* elements */

Status vector_new(Arena *arena, int64_t size, double **vector) {
    ALLOCATE(arena, *vector, size + SIMD_LANES + SIMD_LANES);
    *vector += SIMD_LANES;
    return STATUS_OK;
}

void vector_clear(int64_t size, double *vector) {
#pragma omp parallel for simd schedule(static) if (parallel : size > WORTH_THREADS)
    for (int64_t i = 0; i < size; i++)
        vector[i] = 0;
}

void vector_copy(int64_t size, const double *source, double *target) {
#pragma omp parallel for simd schedule(static) if (parallel : size > WORTH_THREADS)
    for (int64_t i = 0; i < size; i++)
        target[i] = source[i];
}

void vector_combine(int64_t size, double a, const double *x, double b, const double *y,
                    double *result) {
#pragma omp parallel for simd schedule(static) if (parallel : size > WORTH_THREADS)
    for (int64_t i = 0; i < size; i++)
        result[i] = a * x[i] + b * y[i];
}

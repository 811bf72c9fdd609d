#include "numeric/vector.h"

#include "base/simd.h"

#include <string.h>

enum { WORTH_THREADS = 1 << 14, BLOCK = 512 }; /* elements */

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

FOR_EACH_INSTRUCTION_SET
static void sum_block(const VectorSum *sum, int64_t first, int64_t length, double *result) {
    double block[BLOCK] = {0};
    for (int32_t j = 0; j < sum->count; j++) {
        const double factor = sum->factors[j], *vector = sum->vectors[j] + first;
#pragma omp simd
        for (int64_t i = 0; i < length; i++)
            block[i] += factor * vector[i];
    }
    memcpy(result + first, block, (size_t)length * sizeof *block);
}

void vector_sum(int64_t size, const VectorSum *sum, double *result) {
#pragma omp parallel for schedule(static) if (size > WORTH_THREADS)
    for (int64_t first = 0; first < size; first += BLOCK)
        sum_block(sum, first, size - first < BLOCK ? size - first : BLOCK, result);
}

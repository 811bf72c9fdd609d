#include "numeric/anderson.h"

#include "numeric/dense.h"
#include "numeric/vector.h"

#include <math.h>
#include <string.h>

/* On the diagonal of the scaled normal equations, so that residuals which are nearly dependent get
 * no huge weights. */
static const double REGULARISATION = 1e-9;

Status anderson_new(Arena *arena, int64_t output_size, int64_t residual_size, int32_t depth,
                    Anderson *anderson) {
    *anderson = (Anderson){output_size, residual_size, depth, .seen = 0};
    ALLOCATE(arena, anderson->outputs, (depth + 1) * output_size);
    ALLOCATE(arena, anderson->residuals, (depth + 1) * residual_size);
    return STATUS_OK;
}

/* The least |Σ wᵢ rᵢ| with Σ wᵢ = 1 has w ∝ P⁻¹ (1, …, 1), where Pᵢⱼ = rᵢ · rⱼ. */
static bool find_weights(const Anderson *anderson, int32_t count, double *weights) {
    enum { MOST = ANDERSON_MAX_DEPTH + 1 };
    double matrix[MOST * MOST], work[MOST * MOST], scales[MOST], total = 0;
    lapack_int pivots[MOST];
    for (int32_t i = 0; i < count; i++) {
        if (!(anderson->products[i][i] > 0 && isfinite(anderson->products[i][i])))
            return false;
        scales[i] = 1 / sqrt(anderson->products[i][i]);
    }
    for (int32_t i = 0; i < count; i++)
        for (int32_t j = 0; j < count; j++)
            matrix[i * count + j] =
                scales[i] * anderson->products[i][j] * scales[j] + (i == j ? REGULARISATION : 0);
    if (!dense_invert(count, matrix, pivots, work))
        return false;
    for (int32_t i = 0; i < count; i++) {
        weights[i] = scales[i] * vector_dot(count, matrix + i * count, scales);
        total += weights[i];
    }
    for (int32_t i = 0; i < count; i++)
        weights[i] /= total;
    return isfinite(total) && total > 0;
}

void anderson_mix(Anderson *anderson, double *output) {
    const int64_t size = anderson->output_size;
    const int32_t newest = anderson->seen % (anderson->depth + 1);
    const int32_t count = anderson->seen > anderson->depth ? anderson->depth + 1 : newest + 1;
    double weights[ANDERSON_MAX_DEPTH + 1];
    for (int32_t i = 0; i < count; i++)
        anderson->products[i][newest] = anderson->products[newest][i] =
            vector_dot(anderson->residual_size, anderson->residuals + i * anderson->residual_size,
                       anderson_residual(anderson));
    memcpy(anderson->outputs + newest * size, output, (size_t)size * sizeof *output);
    anderson->seen++;
    if (count == 1 || !find_weights(anderson, count, weights))
        return;
    const double *last = anderson->outputs + newest * size;
    for (int32_t i = 0; i < count; i++) {
        const double *earlier = anderson->outputs + i * size;
        for (int64_t k = 0; i != newest && k < size; k++)
            output[k] += weights[i] * (earlier[k] - last[k]);
    }
}

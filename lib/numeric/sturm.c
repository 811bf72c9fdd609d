/* As many eigenvalues lie below x as there are negative pivots in
 *
 *     q_0 = d_0 − x,     q_i = d_i − x − e_{i−1}² / q_{i−1}.
 *
 * A pivot of +0 makes the next one −∞, and the one after that is finite again, so it needs no test.
 */
#include "numeric/sturm.h"

#include "base/simd.h"

#include <float.h>
#include <math.h>

FOR_EACH_INSTRUCTION_SET
static void count_below(const Tridiagonal *matrix, const double *restrict x,
                        double *restrict below) {
    double pivot[SIMD_LANES];
    for (int32_t lane = 0; lane < SIMD_LANES; lane++) {
        pivot[lane] = matrix->diagonal[0] - x[lane];
        below[lane] = pivot[lane] < 0;
    }
    for (int32_t i = 1; i < matrix->size; i++) {
        const double square = matrix->beside[i - 1] * matrix->beside[i - 1] + DBL_MIN; /* no 0/0 */
#pragma omp simd
        for (int32_t lane = 0; lane < SIMD_LANES; lane++) {
            pivot[lane] = matrix->diagonal[i] - x[lane] - square / pivot[lane];
            below[lane] += pivot[lane] < 0 ? 1.0 : 0.0;
        }
    }
}

/* Gershgorin's bound on the size of every eigenvalue. */
static double find_radius(const Tridiagonal *matrix) {
    double radius = 0;
    for (int32_t i = 0; i < matrix->size; i++)
        radius =
            fmax(radius, fabs(matrix->diagonal[i]) + (i > 0 ? fabs(matrix->beside[i - 1]) : 0) +
                             (i + 1 < matrix->size ? fabs(matrix->beside[i]) : 0));
    return radius;
}

void sturm_eigenvalues(const Tridiagonal *matrix, int32_t first, int32_t count, double *values) {
    const double radius = find_radius(matrix);
    for (int32_t done = 0; done < count; done += SIMD_LANES) {
        double x[SIMD_LANES] = {0}, below[SIMD_LANES], step = radius;
        for (int32_t halving = 0; halving < DBL_MANT_DIG; halving++) {
            count_below(matrix, x, below);
            step /= 2;
            for (int32_t lane = 0; lane < SIMD_LANES; lane++)
                x[lane] += below[lane] > first + done + lane ? -step : step;
        }
        for (int32_t lane = 0; lane < SIMD_LANES && done + lane < count; lane++)
            values[done + lane] = x[lane];
    }
}

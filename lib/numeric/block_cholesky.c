/* A = L Lᵀ, a column at a time, each gathering what the earlier ones take from it. The diagonal
 * blocks of L are kept inverted. */
#include "numeric/block_cholesky.h"

#include "base/simd.h"

#include <math.h>

enum { MAX_AREA = CHOLESKY_MAX_SIZE * CHOLESKY_MAX_SIZE };

/* A pivot that has lost this share of its matrix entry is round-off. */
static const double VANISHING = 1e-14;

/* result -= a · bᵀ */
SPECIALISED void subtract_product(int32_t size, const double *restrict a, const double *restrict b,
                                  double *restrict result) {
    UNROLLED (j, size) {
        UNROLLED (quad, size / QUAD) {
            Quad *target = (Quad *)(result + j * size + quad * QUAD), sum = *target;
            UNROLLED (m, size)
                sum -= QUAD_AT(a + m * size + quad * QUAD) * b[m * size + j];
            *target = sum;
        }
        for (int32_t i = size - size % QUAD; i < size; i++)
            UNROLLED (m, size)
                result[j * size + i] -= a[m * size + i] * b[m * size + j];
    }
}

SPECIALISED void gather_column(int32_t size, const Elimination *pattern, int32_t k,
                               const double *diagonal, const double *links, double *work) {
    const int64_t area = size * size;
    for (int32_t i = 0; i < area; i++)
        work[k * area + i] = diagonal[pattern->nodes[k] * area + i];
    for (int32_t block = pattern->starts[k] + 1; block < pattern->starts[k + 1]; block++) {
        const int32_t link = pattern->links[block];
        double *restrict target = work + pattern->rows[block] * area;
        if (link == NO_LINK) {
            for (int32_t i = 0; i < area; i++)
                target[i] = 0;
            continue;
        }
        const double *source = links + link / 2 * area;
        for (int32_t j = 0; j < size; j++)
            for (int32_t i = 0; i < size; i++)
                target[j * size + i] = link % 2 ? source[i * size + j] : source[j * size + i];
    }
}

/* inverse = -G⁻¹, where pivot = G Gᵀ. The pivot is overwritten. */
SPECIALISED void invert_root(int32_t size, const double *original, double *pivot, double *inverse) {
    for (int32_t i = 0; i < size * size; i++)
        inverse[i] = i % (size + 1) == 0 ? -1 : 0;
    UNROLLED (j, size) {
        const double square = pivot[j * size + j];
        const double scale = square > VANISHING * original[j * size + j] ? 1 / sqrt(square) : 0;
        for (int32_t m = 0; m <= j; m++)
            inverse[m * size + j] *= scale;
        for (int32_t i = j + 1; i < size; i++)
            pivot[j * size + i] *= scale;
        for (int32_t i = j + 1; i < size; i++) {
            for (int32_t m = i; m < size; m++)
                pivot[i * size + m] -= pivot[j * size + m] * pivot[j * size + i];
            for (int32_t m = 0; m <= j; m++)
                inverse[m * size + i] -= pivot[j * size + i] * inverse[m * size + j];
        }
    }
}

SPECIALISED void factor_sized(int32_t size, const BlockCholesky *matrix, const double *diagonal,
                              const double *links, double *restrict work) {
    const Elimination *pattern = matrix->pattern;
    const int32_t *restrict rows = pattern->rows;
    const int64_t area = size * size;
    double *restrict factor = matrix->factor;
    for (int32_t k = 0; k < pattern->count; k++) {
        double own[MAX_AREA];
        gather_column(size, pattern, k, diagonal, links, work);
        for (int32_t t = pattern->row_starts[k]; t < pattern->row_starts[k + 1]; t++) {
            const ColumnTail tail = pattern->tails[t];
            const int32_t end = pattern->starts[tail.column + 1];
            for (int32_t i = 0; i < area; i++)
                own[i] = factor[tail.first * area + i];
            for (int32_t block = tail.first; block < end; block++)
                subtract_product(size, factor + block * area, own, work + rows[block] * area);
        }
        invert_root(size, diagonal + pattern->nodes[k] * area, work + k * area, own);
        for (int32_t i = 0; i < area; i++)
            factor[pattern->starts[k] * area + i] = -own[i];
        for (int32_t block = pattern->starts[k] + 1; block < pattern->starts[k + 1]; block++) {
            for (int32_t i = 0; i < area; i++)
                factor[block * area + i] = 0;
            subtract_product(size, work + rows[block] * area, own, factor + block * area);
        }
    }
}

/* result += sign · block · x */
SPECIALISED void add_product(int32_t size, double sign, const double *restrict block,
                             const double *restrict x, double *restrict result) {
    UNROLLED (quad, size / QUAD) {
        Quad sum = QUAD_AT(block + quad * QUAD) * x[0];
        for (int32_t m = 1; m < size; m++)
            sum += QUAD_AT(block + m * size + quad * QUAD) * x[m];
        *(Quad *)(result + quad * QUAD) += sign * sum;
    }
    for (int32_t i = size - size % QUAD; i < size; i++)
        UNROLLED (m, size)
            result[i] += sign * block[m * size + i] * x[m];
}

/* result[j] = Σ (column j of each block) · (the vector at its row) */
SPECIALISED void sum_transposed(int32_t size, const double *blocks, const int32_t *rows,
                                int32_t count, const double *vector, double *result) {
    Quad sums[CHOLESKY_MAX_SIZE];
    for (int32_t j = 0; j < size; j++) {
        sums[j] = (Quad){0};
        result[j] = 0;
    }
    for (int64_t block = 0; block < count; block++) {
        const double *x = vector + (int64_t)rows[block] * size;
        UNROLLED (j, size) {
            const double *column = blocks + (block * size + j) * size;
            UNROLLED (quad, size / QUAD)
                sums[j] += QUAD_AT(column + quad * QUAD) * QUAD_AT(x + quad * QUAD);
            for (int32_t i = size - size % QUAD; i < size; i++)
                result[j] += column[i] * x[i];
        }
    }
    for (int32_t j = 0; size >= QUAD && j < size; j++)
        result[j] += QUAD_TOTAL(sums[j]);
}

SPECIALISED void solve_sized(int32_t size, const BlockCholesky *matrix, double *vector) {
    const Elimination *pattern = matrix->pattern;
    const int32_t *starts = pattern->starts, *rows = pattern->rows, first_row = 0;
    const int64_t area = size * size;
    const double *factor = matrix->factor;
    double x[CHOLESKY_MAX_SIZE];
    for (int64_t k = 0; k < pattern->count; k++) {
        for (int32_t i = 0; i < size; i++)
            x[i] = 0;
        add_product(size, 1, factor + starts[k] * area, vector + k * size, x);
        for (int32_t i = 0; i < size; i++)
            vector[k * size + i] = x[i];
        for (int32_t block = starts[k] + 1; block < starts[k + 1]; block++)
            add_product(size, -1, factor + block * area, x, vector + (int64_t)rows[block] * size);
    }
    for (int64_t k = pattern->count; k-- > 0;) {
        const int32_t below = starts[k] + 1;
        sum_transposed(size, factor + below * area, rows + below, starts[k + 1] - below, vector, x);
        for (int32_t i = 0; i < size; i++)
            x[i] = vector[k * size + i] - x[i];
        sum_transposed(size, factor + starts[k] * area, &first_row, 1, x, vector + k * size);
    }
}

#define FOR_EACH_SIZE(function, ...)                                                               \
    (matrix->size == 1   ? function(1, __VA_ARGS__)                                                \
     : matrix->size == 2 ? function(2, __VA_ARGS__)                                                \
     : matrix->size == 3 ? function(3, __VA_ARGS__)                                                \
     : matrix->size == 4 ? function(4, __VA_ARGS__)                                                \
     : matrix->size == 9 ? function(9, __VA_ARGS__)                                                \
                         : function(16, __VA_ARGS__))

FOR_EACH_INSTRUCTION_SET
void block_cholesky_factor(const BlockCholesky *matrix, const double *diagonal, const double *links,
                           double *work) {
    FOR_EACH_SIZE(factor_sized, matrix, diagonal, links, work);
}

FOR_EACH_INSTRUCTION_SET
void block_cholesky_solve(const BlockCholesky *matrix, double *vector) {
    FOR_EACH_SIZE(solve_sized, matrix, vector);
}

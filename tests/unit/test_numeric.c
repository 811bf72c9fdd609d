/* The linear solvers, on seeded random systems whose solutions are known. */
#include "numeric/block_sparse.h"
#include "numeric/block_tridiagonal.h"
#include "numeric/gmres.h"
#include "numeric/sturm.h"
#include "support/relative.h"
#include "support/scratch.h"

#include <gsl/gsl_rng.h>

enum { MOST = 300 };

/* Blocks of unequal sizes, each row with three entries in each neighbouring block. */
static void check_blocks(const gsl_rng *random, int32_t blocks) {
    int32_t starts[8] = {0};
    for (int32_t b = 0; b < blocks; b++)
        starts[b + 1] = starts[b] + 1 + (int32_t)gsl_rng_uniform_int(random, 40);
    const int32_t size = starts[blocks];
    BlockTridiagonal *matrix = NULL;
    Sparse listed;
    assert_ok(block_tridiagonal_new(scratch_arena(), blocks, starts, 3, &matrix));
    assert_ok(sparse_new(scratch_arena(), 10 * (int64_t)size, &listed));
    for (int32_t b = 0; b < blocks; b++) {
        for (int32_t row = starts[b]; row < starts[b + 1]; row++) {
            for (int32_t entry = 0; entry < 10; entry++) {
                const int32_t other = entry == 9 ? b : b - 1 + entry / 3;
                if (other < 0 || other >= blocks)
                    continue;
                const unsigned long width = (unsigned long)(starts[other + 1] - starts[other]);
                const int32_t column =
                    entry == 9 ? row : starts[other] + (int32_t)gsl_rng_uniform_int(random, width);
                const double value = entry == 9 ? 4 : gsl_rng_uniform(random) - 0.5;
                block_tridiagonal_add(matrix, b, row, column, value);
                sparse_add(&listed, row, column, value);
            }
        }
    }
    double exact[MOST], by_blocks[MOST] = {0};
    for (int32_t i = 0; i < MOST; i++)
        exact[i] = sin(i);
    sparse_multiply_add(&listed, 1, exact, by_blocks);
    assert_ok(block_tridiagonal_factor(matrix));
    block_tridiagonal_solve(matrix, by_blocks);
    for (int32_t i = 0; i < size; i++)
        assert_within(by_blocks[i], exact[i], 1e-13);
    block_tridiagonal_clear(matrix, blocks / 2);
    assert_int_equal(block_tridiagonal_factor(matrix), STATUS_FAILED);
}

enum { MOST_TILES = 144, LARGEST_BLOCK = 24 };

/* A mesh of blocks of unequal sizes. The couplings between two of its columns are left out, so that
 * it may fall into two parts. */
static BlockGraph random_mesh(const gsl_rng *random, int32_t columns, int32_t height) {
    static int32_t starts[MOST_TILES + 1], neighbours[MOST_TILES][BLOCK_NEIGHBOURS];
    const int32_t cut = (int32_t)gsl_rng_uniform_int(random, 3 * (unsigned long)columns);
    for (int32_t b = 0; b < columns * height; b++) {
        const int32_t i = b / height, j = b % height;
        starts[b + 1] = starts[b] + 1 + (int32_t)gsl_rng_uniform_int(random, LARGEST_BLOCK);
        neighbours[b][0] = i > 0 && i != cut ? b - height : -1;
        neighbours[b][1] = i + 1 < columns && i + 1 != cut ? b + height : -1;
        neighbours[b][2] = j > 0 ? b - 1 : -1;
        neighbours[b][3] = j + 1 < height ? b + 1 : -1;
    }
    return (BlockGraph){columns * height, starts, (const int32_t(*)[BLOCK_NEIGHBOURS])neighbours};
}

/* Each row's large entry is beside the diagonal, so the blocks need their pivoting. */
static void check_mesh(const gsl_rng *random, BlockGraph graph) {
    double vector[MOST_TILES * LARGEST_BLOCK] = {0};
    BlockSparse *matrix = NULL;
    assert_ok(block_sparse_new(scratch_arena(), graph, &matrix));
    for (int32_t b = 0; b < graph.blocks; b++) {
        for (int32_t row = graph.starts[b]; row < graph.starts[b + 1]; row++) {
            const int32_t beside = row + 1 < graph.starts[b + 1] ? row + 1 : graph.starts[b];
            block_sparse_add(matrix, b, row, beside, 7);
            vector[row] = 7 * sin(beside);
            for (int32_t entry = 0; entry < 3 * BLOCK_NEIGHBOURS; entry++) {
                const int32_t other = graph.neighbours[b][entry / 3];
                if (other < 0)
                    continue;
                const unsigned long width =
                    (unsigned long)(graph.starts[other + 1] - graph.starts[other]);
                const int32_t column =
                    graph.starts[other] + (int32_t)gsl_rng_uniform_int(random, width);
                const double value = gsl_rng_uniform(random) - 0.5;
                block_sparse_add(matrix, b, row, column, value);
                vector[row] += value * sin(column);
            }
        }
    }
    assert_ok(block_sparse_factor(matrix));
    block_sparse_solve(matrix, vector);
    for (int32_t i = 0; i < graph.starts[graph.blocks]; i++)
        assert_within(vector[i], sin(i), 1e-13);
    block_sparse_clear(matrix);
    assert_int_equal(block_sparse_factor(matrix), STATUS_FAILED);
}

static void direct_solvers_recover_a_solution(void **state) {
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int32_t blocks = 1; blocks <= 7; blocks++)
        check_blocks(random, blocks);
    const int32_t sides[] = {1, 2, 5, 12};
    for (int32_t i = 0; i < 16; i++)
        check_mesh(random, random_mesh(random, sides[i / 4], sides[i % 4]));
    gsl_rng_free(random);
}

/* Bidiagonal, with eigenvalues from 1 to 1000: it takes more than one cycle. */
static void apply_graded(LinearSystem *self, const double *vector, double *result) {
    (void)self;
    for (int32_t i = 0; i < MOST; i++)
        result[i] = pow(1e3, (double)i / MOST) * vector[i] - (i > 0 ? 0.5 * vector[i - 1] : 0);
}

static void halve(LinearSystem *self, const double *vector, double *result) {
    (void)self;
    for (int32_t i = 0; i < MOST; i++)
        result[i] = vector[i] / 2;
}

static void gmres_reports_the_residual_that_it_leaves(void **state) {
    (void)state;
    const double weights[] = {1, 2, 0.5};
    LinearSystem system = {apply_graded, halve, 3, MOST / 3, weights};
    Gmres *gmres = NULL;
    double right_side[MOST], solution[MOST], left[MOST];
    for (int32_t i = 0; i < MOST; i++)
        right_side[i] = cos(i);
    assert_ok(gmres_new(scratch_arena(), &system, GMRES_SHORT, &gmres));
    const int32_t limits[] = {1, 7, 8, 80, 1000};
    for (size_t l = 0; l < COUNT_OF(limits); l++) {
        const GmresResult result = gmres_solve(gmres, right_side, 1e-5, limits[l], solution);
        apply_graded(&system, solution, left);
        for (int32_t i = 0; i < MOST; i++)
            left[i] -= right_side[i];
        assert_relative(gmres_norm(gmres, left) / gmres_norm(gmres, right_side), result.reduction,
                        0.01);
        assert_true(limits[l] == 1000 ? result.reduction <= 1e-5 && result.iterations > 80
                                      : result.iterations == limits[l]);
    }
}

/* A chain with 1 beside the diagonal has the eigenvalues 2 cos(k pi/(n + 1)). Its first pivot is 0.
 */
static void bisection_finds_the_levels_of_two_chains(void **state) {
    (void)state;
    enum { LENGTH = 7, SIZE = 2 * LENGTH, FIRST = 3 };
    double diagonal[SIZE] = {0}, beside[SIZE - 1], values[SIZE - FIRST];
    for (int32_t i = 0; i < SIZE - 1; i++)
        beside[i] = i != LENGTH - 1;
    sturm_eigenvalues(&(Tridiagonal){SIZE, diagonal, beside}, FIRST, SIZE - FIRST, values);
    for (int32_t i = FIRST; i < SIZE; i++) {
        const int32_t k = LENGTH - i / 2;
        assert_true(fabs(values[i - FIRST] - 2 * cos(k * M_PI / (LENGTH + 1))) < 1e-14);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(direct_solvers_recover_a_solution),
        scratch_test(gmres_reports_the_residual_that_it_leaves),
        scratch_test(bisection_finds_the_levels_of_two_chains),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

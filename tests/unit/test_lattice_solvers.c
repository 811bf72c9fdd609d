/* The direct solvers on a lattice, on seeded systems whose solution is chosen first. */
#include "numeric/block_cholesky.h"
#include "numeric/conserving_lu.h"
#include "support/relative.h"
#include "support/scratch.h"

#include <complex.h>
#include <gsl/gsl_rng.h>

enum { COLUMNS = 9, ROWS = 7, NODES = COLUMNS * ROWS, LINKS = 2 * NODES };

static gsl_rng *draws;
static bool joined[LINKS];
static const Lattice PLANE = {NODES, 2, {ROWS, 1}, joined};

static double draw(void) {
    return 2 * gsl_rng_uniform(draws) - 1;
}

static double *zeros(int32_t count) {
    return arena_allocate(scratch_arena(), (size_t)count, sizeof(double));
}

static int32_t link_end(int32_t link) {
    return link % NODES + PLANE.offsets[link / NODES];
}

/* A rectangle in which this share of the links is cut, but for a comb that keeps it connected. */
static Elimination analysed_plane(double cut) {
    int32_t *order = NULL;
    Elimination pattern;
    for (int32_t node = 0; node < NODES; node++) {
        joined[node] = node + ROWS < NODES && (node % ROWS == 0 || gsl_rng_uniform(draws) >= cut);
        joined[NODES + node] = node % ROWS < ROWS - 1;
    }
    assert_ok(elimination_order(scratch_arena(), &PLANE, &order));
    assert_ok(elimination_analyse(scratch_arena(), &PLANE, order, NODES, &pattern));
    return pattern;
}

static void the_pattern_is_that_of_dense_elimination(void **state) {
    (void)state;
    const Elimination pattern = analysed_plane(0.2);
    bool filled[NODES][NODES] = {{false}};
    int32_t column_of[NODES] = {0}, block = 0;
    for (int32_t k = 0; k < NODES; k++)
        column_of[pattern.nodes[k]] = k;
    for (int32_t node = 0; node < NODES; node++) {
        assert_int_equal(pattern.nodes[column_of[node]], node);
        filled[node][node] = true;
    }
    for (int32_t link = 0; link < LINKS; link++) {
        if (joined[link]) {
            const int32_t a = column_of[link % NODES], b = column_of[link_end(link)];
            filled[a][b] = filled[b][a] = true;
        }
    }
    for (int32_t k = 0; k < NODES; k++) {
        assert_int_equal(pattern.starts[k], block);
        for (int32_t i = k; i < NODES; i++) {
            if (!filled[i][k])
                continue;
            assert_int_equal(pattern.rows[block++], i);
            for (int32_t j = k; j < NODES; j++)
                filled[i][j] |= filled[k][j];
        }
    }
    assert_int_equal(elimination_blocks(&pattern), block);
    /* The nodes' own order fills a band of ROWS. */
    assert_true(block < 0.8 * NODES * ROWS);
}

/* A symmetric system with a dominant diagonal. A node that the pattern lacks has the solution 0. */
static void assert_cholesky_solves(const Elimination *pattern, int32_t size) {
    const int32_t area = size * size;
    double *diagonal = zeros(NODES * area), *links = zeros(LINKS * area);
    double *solution = zeros(NODES * size), *product = zeros(NODES * size);
    double *vector = zeros(pattern->count * size);
    for (int32_t i = 0; i < pattern->count * size; i++)
        solution[pattern->nodes[i / size] * size + i % size] = draw();
    for (int32_t node = 0; node < NODES; node++) {
        double *block = diagonal + node * area;
        for (int32_t i = 0; i < size; i++)
            for (int32_t j = 0; j <= i; j++)
                block[i * size + j] = block[j * size + i] = i == j ? 5 * size : draw();
        for (int32_t i = 0; i < area; i++)
            product[node * size + i % size] += block[i] * solution[node * size + i / size];
    }
    for (int32_t i = 0; i < LINKS * area; i++) {
        const int32_t link = i / area, row = link_end(link) * size + i % size;
        const int32_t column = link % NODES * size + i % area / size;
        if (!joined[link])
            continue;
        links[i] = draw();
        product[row] += links[i] * solution[column];
        product[column] += links[i] * solution[row];
    }
    const BlockCholesky matrix = {pattern, size, zeros(elimination_blocks(pattern) * area)};
    for (int32_t i = 0; i < pattern->count * size; i++)
        vector[i] = product[pattern->nodes[i / size] * size + i % size];
    block_cholesky_factor(&matrix, diagonal, links, zeros(pattern->count * area));
    block_cholesky_solve(&matrix, vector);
    for (int32_t i = 0; i < pattern->count * size; i++)
        assert_within(vector[i], solution[pattern->nodes[i / size] * size + i % size], 1e-13);
}

static void cholesky_solves_blocks_of_every_size_on_all_nodes_and_on_some(void **state) {
    (void)state;
    const int32_t sizes[] = {1, 2, 3, 4, 9, 16};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const Elimination whole = analysed_plane(0.2);
        Elimination part;
        assert_ok(elimination_analyse(scratch_arena(), &PLANE, whole.nodes + NODES / 3,
                                      NODES - NODES / 3, &part));
        assert_cholesky_solves(&whole, sizes[i]);
        assert_cholesky_solves(&part, sizes[i]);
    }
}

static void cholesky_holds_an_unknown_with_no_equation_at_zero(void **state) {
    (void)state;
    const Elimination pattern = analysed_plane(0);
    const BlockCholesky matrix = {&pattern, 2, zeros(4 * elimination_blocks(&pattern))};
    double *diagonal = zeros(4 * NODES), vector[NODES][2];
    for (int32_t node = 0; node < NODES; node++)
        diagonal[4 * node + 3] = vector[node][0] = vector[node][1] = 4;
    block_cholesky_factor(&matrix, diagonal, zeros(4 * LINKS), zeros(4 * NODES));
    block_cholesky_solve(&matrix, vector[0]);
    for (int32_t node = 0; node < NODES; node++)
        assert_true(vector[node][0] == 0 && vector[node][1] == 1);
}

/* Rates in detailed balance with densities that span 60 decades, and one weak contact. Plain
 * elimination would lose the contact in the round-off of the pivots. */
static void conserving_lu_keeps_the_digits_of_every_unknown(void **state) {
    (void)state;
    for (int32_t trial = 0; trial < 20; trial++) {
        const Elimination pattern = analysed_plane(0.3);
        const int32_t contact = (int32_t)gsl_rng_uniform_int(draws, NODES);
        double densities[NODES], vector[NODES] = {0};
        ConservingLu lu;
        assert_ok(conserving_lu_new(scratch_arena(), LU_SINGLE, &PLANE, &pattern, &lu));
        for (int32_t node = 0; node < NODES; node++)
            densities[node] = pow(10, 30 * draw());
        for (int32_t link = 0; link < LINKS; link++) {
            if (!joined[link])
                continue;
            const double from = densities[link % NODES], to = densities[link_end(link)];
            const double flow = fmin(from, to) * pow(10, 3 * draw());
            lu.forward[link] = -flow / to;
            lu.backward[link] = -flow / from;
        }
        lu.own[contact] = 1e-25;
        vector[contact] = 1e-25 * densities[contact];
        conserving_lu_factor(&lu);
        conserving_lu_solve(&lu, vector);
        for (int32_t node = 0; node < NODES; node++)
            assert_relative(vector[node], densities[node], 1e-13);
    }
}

/* Draws number i of an array of real or of complex numbers. */
static double complex draw_into(double *array, int32_t i, LuKind kind, double mean) {
    if (kind == LU_PAIR)
        return array[i] = mean + draw();
    array[2 * i] = mean + draw();
    array[2 * i + 1] = draw();
    return array[2 * i] + I * array[2 * i + 1];
}

/* A link's entry in a conservation law is taken from the diagonal block of its column. */
static void add_link(double complex entry, int32_t row, int32_t column,
                     const double complex *solution, double complex *product) {
    product[row] += entry * solution[column];
    if (row % 2 == 1)
        product[column | 1] -= entry * solution[column];
}

static void assert_pairs_are_solved(LuKind kind) {
    const Elimination pattern = analysed_plane(0.2);
    double complex solution[2 * NODES], product[2 * NODES] = {0};
    double real[2 * NODES];
    ConservingLu lu;
    assert_ok(conserving_lu_new(scratch_arena(), kind, &PLANE, &pattern, &lu));
    for (int32_t i = 0; i < 2 * NODES; i++)
        solution[i] = draw() + (kind == LU_PAIR ? 0 : I * draw());
    for (int32_t i = 0; i < 4 * NODES; i++)
        product[i / 2] +=
            draw_into(lu.own, i, kind, i % 4 % 3 == 0 ? 30 : 0) * solution[i / 4 * 2 + i % 2];
    for (int32_t i = 0; i < 4 * LINKS; i++) {
        const int32_t from = 2 * (i / 4 % NODES), to = 2 * link_end(i / 4), row = i % 4 / 2;
        if (!joined[i / 4])
            continue;
        add_link(draw_into(lu.forward, i, kind, 0), from + row, to + i % 2, solution, product);
        add_link(draw_into(lu.backward, i, kind, 0), to + row, from + i % 2, solution, product);
    }
    for (int32_t i = 0; i < 2 * NODES; i++)
        real[i] = creal(product[i]);
    conserving_lu_factor(&lu);
    conserving_lu_solve(&lu, kind == LU_PAIR ? real : (double *)product);
    for (int32_t i = 0; i < 2 * NODES; i++)
        assert_within(cabs((kind == LU_PAIR ? real[i] : product[i]) - solution[i]), 0, 1e-13);
}

static void conserving_lu_solves_real_and_complex_pairs(void **state) {
    (void)state;
    assert_pairs_are_solved(LU_PAIR);
    assert_pairs_are_solved(LU_COMPLEX_PAIR);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_pattern_is_that_of_dense_elimination),
        scratch_test(cholesky_solves_blocks_of_every_size_on_all_nodes_and_on_some),
        scratch_test(cholesky_holds_an_unknown_with_no_equation_at_zero),
        scratch_test(conserving_lu_keeps_the_digits_of_every_unknown),
        scratch_test(conserving_lu_solves_real_and_complex_pairs),
    };
    draws = gsl_rng_alloc(gsl_rng_mt19937);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    gsl_rng_free(draws);
    return failures;
}

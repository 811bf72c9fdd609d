/* Anderson's acceleration, on x → rate · x + (1 - rate), whose fixed point is 1. */
#include "numeric/anderson.h"
#include "support/relative.h"
#include "support/scratch.h"

enum { SIZE = 4 };

static const double RATES[SIZE] = {0.99, 0.9, 0.5, -0.8};

/* The last output is twice the first, and has no residual. Returns the largest error. */
static double iterate(Anderson *anderson, int32_t steps, double x[SIZE + 1]) {
    double error = 0;
    for (int32_t step = 0; step < steps; step++) {
        for (int32_t i = 0; i < SIZE; i++) {
            const double change = (1 - RATES[i]) * (1 - x[i]);
            anderson_residual(anderson)[i] = change;
            x[i] += change;
        }
        x[SIZE] = 2 * x[0];
        anderson_mix(anderson, x);
        assert_within(x[SIZE], 2 * x[0], 1e-12);
    }
    for (int32_t i = 0; i < SIZE; i++)
        error = fmax(error, fabs(x[i] - 1));
    return error;
}

static Anderson of_depth(int32_t depth) {
    Anderson anderson;
    assert_ok(anderson_new(scratch_arena(), SIZE + 1, SIZE, depth, &anderson));
    return anderson;
}

/* The plain iteration needs 2,000 steps for 1e-9. */
static void a_linear_map_takes_little_more_than_a_step_for_each_unknown(void **state) {
    (void)state;
    Anderson deep = of_depth(ANDERSON_MAX_DEPTH), shallow = of_depth(SIZE);
    assert_within(iterate(&deep, 3 * SIZE, (double[SIZE + 1]){0}), 0, 1e-9);
    assert_within(iterate(&shallow, 5 * SIZE, (double[SIZE + 1]){0}), 0, 1e-9);
}

static void a_restart_forgets_and_the_fixed_point_stays(void **state) {
    (void)state;
    Anderson anderson = of_depth(2);
    iterate(&anderson, 5, (double[SIZE + 1]){0});
    anderson_restart(&anderson);
    assert_within(iterate(&anderson, 1, (double[SIZE + 1]){0}), RATES[0], 1e-15);
    assert_true(iterate(&anderson, 5, (double[SIZE + 1]){1, 1, 1, 1}) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_linear_map_takes_little_more_than_a_step_for_each_unknown),
        scratch_test(a_restart_forgets_and_the_fixed_point_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

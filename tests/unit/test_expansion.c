/* The spherical harmonics, by the identities that an orthonormal basis gives their matrices. */
#include "she/expansion.h"
#include "support/relative.h"
#include "support/scratch.h"

static const double ROUND_OFF = 1e-9;

static void each_order_has_its_number_of_harmonics(void **state) {
    (void)state;
    const int32_t evens[] = {1, 4, 9, 16}, odds[] = {2, 6, 12, 20}, negated[] = {0, 1, 3, 6};
    for (int32_t i = 0; i < 4; i++) {
        Expansion line, plane;
        int32_t count = 0;
        expansion_init(2 * i + 1, 1, &line);
        expansion_init(2 * i + 1, 2, &plane);
        assert_true(line.evens == i + 1 && line.odds == i + 1);
        assert_true(plane.evens == evens[i] && plane.odds == odds[i]);
        for (int32_t even = 0; even < plane.evens; even++)
            count += plane.negated[even];
        assert_int_equal(count, negated[i]);
    }
}

/* Legendre's recurrence: ⟨Yₙ μ Yₙ₋₁⟩ = n/√(4n² - 1). */
static void in_1d_they_are_legendres_polynomials(void **state) {
    (void)state;
    Expansion line;
    expansion_init(7, 1, &line);
    for (int32_t i = 0; i < line.odds * line.evens; i++) {
        const int32_t odd = line.odd_degree[i / line.evens],
                      even = line.even_degree[i % line.evens];
        const double n = fmax(odd, even), apart = fabs((double)(odd - even));
        assert_within(line.stream[0][i], apart == 1 ? n / sqrt(4 * n * n - 1) : 0, ROUND_OFF);
    }
    assert_within(line.crossing[0][0], 0.5, ROUND_OFF);
    assert_within(line.crossing[0][1], sqrt(5) / 8, ROUND_OFF);
}

/* Ω_x Y_even lies among the odd harmonics. If all are orthonormal, then Σ_odd stream² is
 * ⟨Y Ω_x² Y⟩. Summed over one degree, that is half of 1 - ⟨Y Ω_z² Y⟩, where
 * ⟨Y Ω_z² Y⟩ = (2l(l + 1) - 2m² - 1)/(2l - 1)(2l + 3), and l - m is even. */
static void in_2d_they_are_orthonormal(void **state) {
    (void)state;
    Expansion plane;
    expansion_init(7, 2, &plane);
    for (int32_t l = 0; l < plane.order; l += 2) {
        double expected = 0, sums[2] = {0};
        for (int32_t m = -l; m <= l; m += 2)
            expected += 1 - (2.0 * l * (l + 1) - 2 * m * m - 1) / ((2 * l - 1) * (2 * l + 3));
        for (int32_t axis = 0; axis < 2; axis++) {
            for (int32_t i = 0; i < plane.odds * plane.evens; i++)
                if (plane.even_degree[i % plane.evens] == l)
                    sums[axis] += plane.stream[axis][i] * plane.stream[axis][i];
            assert_within(sums[axis], expected / 2, ROUND_OFF);
        }
    }
}

/* The gradient on the sphere takes degree l to l + 1 with the factor -l on the stream, and to l - 1
 * with l + 1. Neither leads further. */
static void a_turn_is_a_stream_times_the_degree(void **state) {
    (void)state;
    Expansion plane;
    expansion_init(7, 2, &plane);
    for (int32_t axis = 0; axis < 2; axis++) {
        for (int32_t i = 0; i < plane.odds * plane.evens; i++) {
            const int32_t to = plane.odd_degree[i / plane.evens],
                          l = plane.even_degree[i % plane.evens];
            const double stream = plane.stream[axis][i];
            assert_within(plane.turn[axis][i], (to > l ? -l : l + 1) * stream, 10 * ROUND_OFF);
            assert_true(to == l + 1 || to == l - 1 || stream == 0);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_order_has_its_number_of_harmonics),
        cmocka_unit_test(in_1d_they_are_legendres_polynomials),
        cmocka_unit_test(in_2d_they_are_orthonormal),
        cmocka_unit_test(a_turn_is_a_stream_times_the_degree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

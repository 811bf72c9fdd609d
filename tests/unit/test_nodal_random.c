/* Seeded junctions converge from cold, conduct with the bias, and equal their mirror images; and a
 * seeded transistor stays positive. */
#include "support/nodal_rig.h"
#include "support/random_device.h"
#include "support/relative.h"
#include "support/scratch.h"

enum { PAIRS = 12, MOST_SWEEPS = 200 };

static double current_of(uint32_t seed, Scheme scheme) {
    const RandomDevice device = random_device(DEVICES_JUNCTIONS, seed);
    /* Beyond 3 V the thinnest of them would break down. */
    const double bias = fmin(fmax(device.bias, -3), 3);
    const NodalState solved =
        nodal_rig_solved(nodal_rig_of_text(device.text, ACCURACY_DRAFT), scheme, bias);
    const double current = nodal_rig_current(&solved);
    if (!(current * bias > 0) || solved.sweeps > MOST_SWEEPS || nodal_rig_negatives(&solved) > 0)
        fail_msg("seed %u at %g V: %g A/cm2 in %d sweeps, and %ld negative values\n%s", seed, bias,
                 current, solved.sweeps, (long)nodal_rig_negatives(&solved), device.text);
    return current;
}

static void assert_mirrored(Scheme scheme, uint32_t pairs) {
    for (uint32_t pair = 1; pair <= pairs; pair++) {
        const double original = current_of(2 * pair - 1, scheme);
        assert_relative(current_of(2 * pair, scheme), -original, 0.01);
    }
}

static void junctions_equal_their_mirror_images_under_she(void **state) {
    (void)state;
    assert_mirrored(SCHEME_SHE, PAIRS);
}

/* Fewer, since each needs its own table of mobilities. */
static void junctions_equal_their_mirror_images_under_drift_diffusion(void **state) {
    (void)state;
    assert_mirrored(SCHEME_DRIFT_DIFFUSION, PAIRS / 4);
}

/* Order 3 rings in this one, and would leave 65 values negative. */
static void a_transistor_that_is_off_stays_positive(void **state) {
    (void)state;
    const RandomDevice device = random_device(DEVICES_HOT_TRANSISTORS, 11);
    const NodalState solved =
        nodal_rig_solved(nodal_rig_of_text(device.text, ACCURACY_NORMAL), SCHEME_SHE, device.bias);
    assert_true(nodal_rig_current(&solved) > 0);
    assert_int_equal(nodal_rig_negatives(&solved), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(junctions_equal_their_mirror_images_under_she),
        scratch_test(junctions_equal_their_mirror_images_under_drift_diffusion),
        scratch_test(a_transistor_that_is_off_stays_positive),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The full band's distribution over the cut of a zone of Kane ellipsoids. */
#include "base/constants.h"
#include "dg/state/state_file.h"
#include "result/distribution.h"
#include "support/devices.h"
#include "support/ellipsoids.h"
#include "support/relative.h"

static const double DOPING = 1e16; /* cm⁻³ */

/* [direction]: along the lines, and across them. */
static const Wavevector PLANES[][2] = {[DIRECTION_100] = {{1, 0, 0}, {0, 1, 0}},
                                       [DIRECTION_110] = {{1, 1, 0}, {-1, 1, 0}},
                                       [DIRECTION_111] = {{1, 1, 1}, {2, -1, -1}}};

/* In the middle of a resistor, as it is read back from its file. */
static Series cut_of(CubicDirection direction, double bias) {
    State *state = device_from(
        scratch_format("[device]\nmaterial = silicon-full\ntemperature = 300 K\norientation = %s\n"
                       "layer = 1 um %g cm-3\n[mesh]\nx = 3 cells\n"
                       "r = 24 cells to 20 growth 1.1\nmu = 12 cells\n",
                       CUBIC_DIRECTION_NAMES[direction], DOPING),
        (RigOptions){ellipsoid_band(direction), .bias = bias});
    if (bias != 0)
        assert_ok(rig_settle(state));
    const char *path = scratch_write("state.gz", "");
    Series cut = {0};
    assert_ok(state_save(path, state));
    assert_ok(state_load(scratch_arena(), path, &state));
    assert_ok(
        distribution_measure(scratch_arena(), solution_of(state), (const double[2]){0.5, 0}, &cut));
    assert_int_equal(cut.count, 3 * CUT_SIDE * CUT_SIDE);
    return cut;
}

static double energy_at(CubicDirection direction, double along, double across) {
    const double lengths[] = {along, across};
    Wavevector k = {0, 0, 0};
    for (size_t i = 0; i < 2; i++) {
        const Wavevector way = PLANES[direction][i];
        k = wavevector_add(k, lengths[i] / ELLIPSOID_UNIT / sqrt(wavevector_dot(way, way)), way);
    }
    double levels[ZONE_LEVELS];
    ellipsoid_levels(zone_fold(k), levels);
    return levels[0];
}

/* The Maxwellian's electrons per cm³ and nm⁻³ at the floor. */
static double floor_value(double thermal) {
    const double step = 1e-3; /* in √eV */
    double states = 0;
    for (int32_t i = 1; i < 1000; i++) {
        const double energy = pow(i * step, 2);
        states += ellipsoid_surface(energy).states * exp(-energy / thermal) * 2 * i * step * step;
    }
    return DOPING / states * 2e21 / pow(2 * M_PI, 3);
}

/* A row takes a line that lies near it, so energies agree only as far as the lines resolve them. */
static void the_equilibrium_has_the_zones_energies(void **unused) {
    (void)unused;
    const double thermal = thermal_voltage_at(300), peak = floor_value(thermal);
    for (CubicDirection d = DIRECTION_100; d <= DIRECTION_111; d++) {
        const Series cut = cut_of(d, 0);
        int32_t inside = 0;
        for (const double *row = cut.values; row < cut.values + cut.count; row += 3) {
            const double energy = energy_at(d, row[0], row[1]);
            if (energy > 0.6)
                assert_true(row[2] < 1e-6 * peak);
            if (energy > 0.1)
                continue;
            assert_within(thermal * log(peak / row[2]), energy, 0.003 + 0.2 * energy);
            inside++;
        }
        assert_true(inside > 80);
    }
}

/* Electrons drift towards the positive contact, at x > 0, and the part of f that is odd in k has
 * the sign of their velocity. Along 111 that tells a line from its mirror image. */
static void a_field_displaces_every_valley_its_way(void **unused) {
    (void)unused;
    for (CubicDirection d = DIRECTION_100; d <= DIRECTION_111; d++) {
        const Series cut = cut_of(d, 0.2);
        int32_t moving = 0;
        for (size_t i = 0; i < cut.count; i += 3) {
            const double *row = cut.values + i, *opposite = cut.values + cut.count - 3 - i;
            const double energy = energy_at(d, row[0], row[1]);
            if (energy > 0.04 || energy_at(d, row[0] + 0.1, row[1]) - energy < 0.005)
                continue;
            assert_true(row[2] > 1.05 * opposite[2]);
            moving++;
        }
        assert_true(moving > 10);
    }
}

static void the_outline_passes_through_x_k_l_and_w(void **unused) {
    (void)unused;
    const ZoneCut cube = {DIRECTION_100, 2}, diagonal = {DIRECTION_111, sqrt(3)};
    assert_relative(zone_cut_radius(cube, 0), 1, 1e-12);
    assert_relative(zone_cut_radius(cube, atan(0.5)), sqrt(1.25), 1e-12);
    assert_relative(zone_cut_radius((ZoneCut){DIRECTION_110, sqrt(8)}, 0), 0.75 * sqrt(2), 1e-12);
    assert_relative(zone_cut_radius(diagonal, 0), sqrt(0.75), 1e-12);
    assert_relative(zone_cut_radius(diagonal, atan(sqrt(2))), 1, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_equilibrium_has_the_zones_energies),
        scratch_test(a_field_displaces_every_valley_its_way),
        scratch_test(the_outline_passes_through_x_k_l_and_w),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

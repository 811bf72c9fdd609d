/* What the schemes on nodes must keep on any mesh: rest at 0 V, Kirchhoff's law, and positivity. */
#include "support/nodal_rig.h"
#include "support/relative.h"
#include "support/scratch.h"

static const Scheme SCHEMES[] = {SCHEME_SHE, SCHEME_DRIFT_DIFFUSION};

static const char BARRIERS[] = "layer = 100 nm 1e18 cm-3\nlayer = 100 nm 1e17 cm-3 acceptors\n"
                               "layer = 200 nm 1e17 cm-3\n[contact right]\nbarrier = 0.4 eV\n";
static const char DIODE[] =
    "layer = 100 nm 5e18 cm-3\nlayer = 50 nm 1e15 cm-3\nlayer = 100 nm 5e18 cm-3\n";
static const char AVALANCHE[] = "layer = 100 nm 5e18 cm-3 acceptors\nlayer = 200 nm 1e15 cm-3\n"
                                "layer = 100 nm 5e18 cm-3\n";

static const char MOSFET[] =
    "walls = 0.8 specular\n"
    "[region body]\nx = 0 to 160 nm\ny = 0 to 80 nm\nacceptors = 1e18 cm-3\n"
    "[region oxide]\nx = 40 to 120 nm\ny = 80 to 82 nm\ntype = oxide\npermittivity = 3.9\n"
    "[implant source]\ndonors = 2e19 cm-3\nx = 0 to 40 nm\ny = 80 nm\nstraggle = 8 nm\n"
    "[implant drain]\ndonors = 2e19 cm-3\nx = 120 to 160 nm\ny = 80 nm\nstraggle = 8 nm\n"
    "[contact source]\nx = 0 to 20 nm\ny = 80 nm\n[contact drain]\nx = 140 to 160 nm\ny = 80 nm\n"
    "[contact body]\ny = 0 nm\n[gate gate]\nx = 40 to 120 nm\ny = 82 nm\nvoltage = 1 V\n";

static NodalRig *rig_of(const char *material, bool ionises, const char *device, const char *mesh,
                        Accuracy accuracy) {
    const char *head =
        scratch_format("[device]\nmaterial = %s\ntemperature = 300 K\nimpact_ionisation = %s\n",
                       material, ionises ? "on" : "off");
    return nodal_rig_of_text(scratch_format("%s%s%s", head, device, mesh), accuracy);
}

/* The flow at 0 V is held against that at kT/q, which is about what passes the device each way. */
static void assert_at_rest(NodalRig *rig, Scheme scheme) {
    const NodalState rest = nodal_rig_solved(rig, scheme, 0);
    const NodalState driven = nodal_rig_solved(rig, scheme, rest.thermal_energy);
    const double gross = driven.flows[driven.grid.measured];
    assert_true(gross > 0);
    for (int32_t terminal = 0; terminal < rest.grid.terminal_count; terminal++)
        assert_within(rest.flows[terminal], 0, 1e-8 * gross);
}

static void no_bias_gives_no_current_in_1d(void **state) {
    (void)state;
    const char *const meshes[] = {"", "[mesh]\nx = 8 cells\n", "[mesh]\nx = 13 cells growth 1.3\n"};
    const char *const materials[] = {"silicon-full", "gaas"};
    for (size_t i = 0; i < COUNT_OF(meshes) * COUNT_OF(materials); i++) {
        NodalRig *rig = rig_of(materials[i % 2], false, BARRIERS, meshes[i / 2], ACCURACY_DRAFT);
        /* The meshes are on trial here, so the iteration must leave no error of its own. */
        rig->problem.tolerance = 1e-9;
        for (int32_t order = 1; order <= RESOLUTION_MAX_ORDER; order += 2) {
            rig->device.resolution.order = order;
            assert_at_rest(rig, SCHEME_SHE);
        }
        assert_at_rest(rig, SCHEME_DRIFT_DIFFUSION);
    }
}

static void what_the_default_tolerance_leaves_at_rest_is_marked_as_round_off(void **state) {
    (void)state;
    NodalRig *rig =
        rig_of("gaas", false, BARRIERS, "[mesh]\nx = 13 cells growth 1.3\n", ACCURACY_DRAFT);
    rig->device.resolution.order = 5;
    const NodalState rest = nodal_rig_solved(rig, SCHEME_SHE, 0);
    assert_within(rest.flows[rest.grid.measured], 0, rest.round_off);
}

static void round_off_at_rest_asks_for_no_nodes(void **state) {
    (void)state;
    NodalRig *rig = rig_of("silicon-full", false, MOSFET, "", ACCURACY_DRAFT);
    const NodalState rest = nodal_rig_solved(rig, SCHEME_SHE, 0);
    const NodalState driven = nodal_rig_solved(rig, SCHEME_SHE, 0.05);
    assert_true(nodal_count(&rest.grid) < 1.5 * nodal_count(&driven.grid));
}

static const char CRUDE_PLANE[] =
    "[mesh]\nx = 8 cells\ny = 5 cells to 80 nm growth 0.5\ny = 1 cells\n";

static void no_bias_gives_no_current_in_2d(void **state) {
    (void)state;
    NodalRig *rig = rig_of("silicon-full", false, MOSFET, "", ACCURACY_DRAFT);
    for (size_t i = 0; i < COUNT_OF(SCHEMES); i++)
        assert_at_rest(rig, SCHEMES[i]);
    rig = rig_of("silicon-full", false, MOSFET, CRUDE_PLANE, ACCURACY_DRAFT);
    for (int32_t order = 1; order <= RESOLUTION_MAX_ORDER; order += 2) {
        rig->device.resolution.order = order;
        assert_at_rest(rig, SCHEME_SHE);
    }
    assert_at_rest(rig, SCHEME_DRIFT_DIFFUSION);
}

/* The sum is held against the pairs too, or it would not show whether they were counted. */
static void assert_sound(NodalRig *rig, Scheme scheme, double bias) {
    const NodalState solved = nodal_rig_solved(rig, scheme, bias);
    double sum = 0;
    for (int32_t terminal = 0; terminal < solved.grid.terminal_count; terminal++)
        sum += solved.flows[terminal];
    assert_true(solved.pairs > 0 && nodal_rig_current(&solved) > 0);
    assert_within(sum, 0, fmin(1e-6 * solved.flows[solved.grid.measured], 1e-2 * solved.pairs));
    assert_int_equal(nodal_rig_negatives(&solved), 0);
    assert_true(solved.negative_share == 0);
}

static void currents_add_up_and_nothing_is_negative_in_1d(void **state) {
    (void)state;
    for (Accuracy accuracy = ACCURACY_DRAFT; accuracy <= ACCURACY_TAIL; accuracy++) {
        NodalRig *diode = rig_of("silicon-full", true, DIODE, "", accuracy);
        NodalRig *avalanche = rig_of("silicon-full", true, AVALANCHE, "", accuracy);
        assert_sound(diode, SCHEME_SHE, 2);
        assert_sound(avalanche, SCHEME_SHE, 7);
        if (accuracy == ACCURACY_NORMAL) {
            assert_sound(diode, SCHEME_DRIFT_DIFFUSION, 2);
            assert_sound(avalanche, SCHEME_DRIFT_DIFFUSION, 7);
        }
    }
}

static void currents_add_up_and_nothing_is_negative_in_2d(void **state) {
    (void)state;
    NodalRig *rig = rig_of("silicon-full", true, MOSFET, "", ACCURACY_DRAFT);
    assert_sound(rig, SCHEME_DRIFT_DIFFUSION, 1.8);
    /* The orders of all accuracies, on the nodes and levels of the cheapest. */
    for (int32_t order = 1; order <= 5; order += 2) {
        rig->device.resolution.order = order;
        assert_sound(rig, SCHEME_SHE, 1.8);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(no_bias_gives_no_current_in_1d),
        scratch_test(no_bias_gives_no_current_in_2d),
        scratch_test(what_the_default_tolerance_leaves_at_rest_is_marked_as_round_off),
        scratch_test(round_off_at_rest_asks_for_no_nodes),
        scratch_test(currents_add_up_and_nothing_is_negative_in_1d),
        scratch_test(currents_add_up_and_nothing_is_negative_in_2d),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

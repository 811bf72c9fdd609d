/* Automatic meshes and refinement. */
#include "base/constants.h"
#include "dg/mesh/cut.h"
#include "mesh/refine.h"
#include "result/terminals.h"
#include "support/devices.h"
#include "support/random_device.h"
#include "support/relative.h"

#include <stdlib.h>

static void automatic_meshes_resolve_every_junction(void **unused) {
    (void)unused;
    for (uint32_t seed = 1; seed <= 40; seed++) {
        const RandomDevice random = random_device(DEVICES_DIODES, seed);
        Case device;
        assert_ok(case_load(scratch_arena(), scratch_write("case.ini", random.text), &device));
        assert_ok(automatic_space(scratch_arena(), (MeshGoal){ACCURACY_NORMAL, 3}, &device));
        const Axis *x = &device.mesh[AXIS_X];
        assert_in_range(x->cells, 30, 400);
        for (const Region *right = device.regions + 1; right < device.regions + device.region_count;
             right++) {
            const int32_t face = axis_find_face(x, right->box.low[0]);
            const double debye =
                1e6 *
                sqrt(11.7 * VACUUM_PERMITTIVITY * BOLTZMANN * device.temperature /
                     (1e6 * fmax(right->doping[0].donors, right[-1].doping[0].donors))) /
                ELEMENTARY_CHARGE;
            if (right->doping[0].donors == right[-1].doping[0].donors)
                continue;
            assert_true(face > 0);
            assert_true(axis_width(x, face - 1) < 0.6 * debye && axis_width(x, face) < 0.6 * debye);
        }
    }
}

static void the_normal_mesh_is_within_half_a_percent(void **unused) {
    (void)unused;
    if (getenv("SANITIZED"))
        skip();
    const char *text =
        "[device]\nmaterial = silicon-full\ntemperature = 300 K\n"
        "layer = 100 nm 5e18 cm-3\nlayer = 50 nm 1e15 cm-3\nlayer = 100 nm 5e18 cm-3\n";
    double currents[2];
    for (int32_t i = 0; i < 2; i++) {
        State *state = device_from(
            text, (RigOptions){.bias = 1, .accuracy = i ? ACCURACY_FINE : ACCURACY_NORMAL});
        assert_ok(rig_settle(state));
        currents[i] = terminals_current(solution_of(state));
    }
    /* At second order, the fine mesh keeps a quarter of the error. */
    assert_relative(currents[0], currents[1], 0.75 * 0.005);
    assert_true(currents[0] != currents[1]);
}

static void refining_splits_cells_and_coarsening_joins_them(void **unused) {
    (void)unused;
    const State *plain = device_from(notched_transistor(""), (RigOptions){0});
    const State *fine = device_from(notched_transistor(""), (RigOptions){.refine = "2"});
    const State *mixed =
        device_from(notched_transistor(""), (RigOptions){.refine = "x=0.1,r=0.34"});
    assert_true(rig_cells(fine) == 32 * rig_cells(plain));
    for (int32_t k = 0; k < 9; k++)
        assert_relative(fine->operators.r.faces[2 * k + 1], axis_centre(&plain->operators.r, k),
                        1e-15);
    assert_int_equal(mixed->operators.r.cells, 3);
    assert_true(mixed->operators.r.faces[1] == plain->operators.r.faces[3]);
    assert_int_equal(mixed->grid.axes[0].cells, 5); /* the regions' and the gate's edges stay */
    assert_true(axis_equal(&mixed->grid.axes[1], &plain->grid.axes[1]));
}

/* Two contacts, with the [mesh] section on line 16. */
static Status load_strip(double left, double right, const char *mesh, Case *device) {
    const char *text = scratch_format(
        "[device]\nmaterial = silicon\ntemperature = 300 K\n"
        "[region body]\nx = 0 nm to 90 nm\ny = 0 nm to 9 nm\ndoping = 1e17 cm-3\n\n\n"
        "[contact left]\nx = 0 nm\nvoltage = %g V\n[contact right]\nx = 90 nm\nvoltage = %g V\n"
        "[mesh]\n%s\n",
        left, right, mesh);
    return case_load(scratch_arena(), scratch_write("case.ini", text), device);
}

static Status refine_angles(int32_t mu, int32_t phi, const char *factors) {
    Case device;
    TRY(load_strip(0, 0, scratch_format("mu = %d cells to 1\nphi = %d cells", mu, phi), &device));
    return factors ? refine_mesh(scratch_arena(), factors, &device) : STATUS_OK;
}

static void too_many_angles_are_refused_with_remedies_that_work(void **unused) {
    (void)unused;
    assert_refused(refine_angles(600, 200, NULL),
                   "case.ini:17|65536|mu at most 327 cells|phi at most 108");
    assert_ok(refine_angles(327, 200, NULL));
    assert_ok(refine_angles(600, 108, NULL));
    assert_ok(refine_angles(128, 128, "2"));
    assert_refused(refine_angles(200, 100, "2"), "--refine 2|65536|by at most 1.8");
    assert_ok(refine_angles(200, 100, "1.8"));
    assert_refused(refine_angles(1000, 60, "phi=2"), "by at most 1.02");
    assert_ok(refine_angles(1000, 60, "1.02"));
}

/* In eV, at the end of the automatic r axis. */
static double reach(double left, double right, double bias) {
    State *state = NULL;
    Case device;
    assert_ok(load_strip(left, right, "mu = 2 cells to 1", &device));
    assert_ok(rig_state(scratch_arena(), device.path, (RigOptions){.bias = bias}, &state));
    const double parabolic = axis_end(&state->operators.r) * thermal_voltage_at(300);
    return sqrt(1 + 2 * parabolic) - 1; /* Kane's ε(1 + ε/2) */
}

static void shells_reach_across_the_span_of_the_voltages(void **unused) {
    (void)unused;
    const double tail = 20 * thermal_voltage_at(300);
    assert_relative(reach(0, 0, 1), 1 + tail, 1e-3);
    assert_relative(reach(-1, 0, 1), 2 + tail, 1e-3);
    assert_relative(reach(1, 0, -2), 3 + tail, 1e-3);
    assert_relative(reach(-1, 2, 0), 3 + tail, 1e-3);
}

static void cuts_give_the_textbook_depletion_layers(void **unused) {
    (void)unused;
    const char *head = "[device]\nmaterial = silicon\ntemperature = 300 K\n";
    const char *const layers[] = {
        "layer = 1 um 1e17 cm-3\nlayer = 1 um 3e16 cm-3 acceptors\n",
        "layer = 1 um 1e18 to 0 cm-3\nlayer = 1 um 0 to 1e18 cm-3 acceptors\n"};
    const double per_volt = 11.7 * VACUUM_PERMITTIVITY / ELEMENTARY_CHARGE; /* 1/m */
    const double widths[] = {sqrt(2 * per_volt * 2 * (1 / 1e23 + 1 / 3e22)),
                             cbrt(12 * per_volt * 2 / 1e30)}; /* m, at 2 V */
    for (size_t i = 0; i < COUNT_OF(layers); i++) {
        Case device;
        Cut cut;
        assert_ok(case_load(scratch_arena(),
                            scratch_write("case.ini", scratch_format("%s%s", head, layers[i])),
                            &device));
        assert_ok(cut_take(scratch_arena(), &device, 0, 0.5, &cut));
        const DepletionLayer layer = cut_deplete(&cut, cut_find_face(&cut, 1), 2);
        assert_relative(layer.high - layer.low, 1e6 * widths[i], 0.002);
        assert_relative(layer.field, (i == 0 ? 2 : 1.5) * 2 / (1e6 * widths[i]), 0.002);
    }
}

static void random_transistors_get_affordable_meshes_that_are_fine_at_the_gate(void **unused) {
    (void)unused;
    for (uint32_t seed = 1; seed <= 80; seed += 2) {
        const RandomDevice random = random_device(DEVICES_TRANSISTORS, seed);
        Case device;
        assert_ok(case_load(scratch_arena(), scratch_write("case.ini", random.text), &device));
        assert_ok(automatic_space(scratch_arena(), (MeshGoal){ACCURACY_DRAFT, 1}, &device));
        const Axis *x = &device.mesh[AXIS_X], *y = &device.mesh[AXIS_Y];
        const Box *gate = &device.edges[device.terminal_count - 1].line;
        const int32_t surface = axis_find_face(y, device.regions[0].box.high[1]);
        assert_in_range(x->cells * surface, 50, 1300);
        assert_in_range(axis_find_face(x, gate->high[0]) - axis_find_face(x, gate->low[0]), 8, 50);
        assert_true(axis_width(y, surface - 1) < (case_has_holes(&device) ? 0.004 : 0.04));
    }
}

static void a_gate_adds_no_shells_to_a_transistor(void **unused) {
    (void)unused;
    Case device;
    assert_ok(case_load(
        scratch_arena(),
        scratch_write("case.ini",
                      "[device]\nmaterial = silicon\ntemperature = 300 K\n"
                      "[region body]\nx = 0 to 90 nm\ny = 0 to 9 nm\ndoping = 1e17 cm-3\n"
                      "[region oxide]\ntype = oxide\nx = 30 to 60 nm\ny = 9 to 19 nm\n"
                      "permittivity = 3.9\n[contact left]\nx = 0 nm\n[contact right]\nx = 90 nm\n"
                      "[gate gate]\nx = 30 to 60 nm\ny = 19 nm\nvoltage = 5 V\n"),
        &device));
    const MeshGoal goal = {ACCURACY_NORMAL, 0.5};
    assert_true(automatic_voltage(goal, &device) == 5 && automatic_span(goal, &device) == 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(automatic_meshes_resolve_every_junction),
        scratch_test(the_normal_mesh_is_within_half_a_percent),
        scratch_test(cuts_give_the_textbook_depletion_layers),
        scratch_test(random_transistors_get_affordable_meshes_that_are_fine_at_the_gate),
        scratch_test(a_gate_adds_no_shells_to_a_transistor),
        scratch_test(refining_splits_cells_and_coarsening_joins_them),
        scratch_test(too_many_angles_are_refused_with_remedies_that_work),
        scratch_test(shells_reach_across_the_span_of_the_voltages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Automatic meshes and refinement. */
#include "base/constants.h"
#include "result/terminals.h"
#include "support/devices.h"
#include "support/random_device.h"
#include "support/relative.h"

#include <stdlib.h>

static void automatic_meshes_resolve_every_junction(void **unused) {
    (void)unused;
    for (uint32_t seed = 1; seed <= 40; seed++) {
        const RandomDevice random = random_device(seed);
        Case device;
        assert_ok(case_load(scratch_arena(), scratch_write("case.ini", random.text), &device));
        assert_ok(automatic_space(scratch_arena(), (MeshGoal){ACCURACY_NORMAL, 3}, &device));
        const Axis *x = &device.mesh[AXIS_X];
        assert_in_range(x->cells, 30, 400);
        for (const Region *right = device.regions + 1; right < device.regions + device.region_count;
             right++) {
            const int32_t face = axis_find_face(x, right->box.low[0]);
            const double debye = 1e6 *
                                 sqrt(11.7 * VACUUM_PERMITTIVITY * BOLTZMANN * device.temperature /
                                      (1e6 * fmax(right->doping[0], right[-1].doping[0]))) /
                                 ELEMENTARY_CHARGE;
            if (right->doping[0] == right[-1].doping[0])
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
        currents[i] = terminals_current(state);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(automatic_meshes_resolve_every_junction),
        scratch_test(the_normal_mesh_is_within_half_a_percent),
        scratch_test(refining_splits_cells_and_coarsening_joins_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The mesh for the hot tail, and what the spectrum says of its own reach. */
#include "dg/state/state_file.h"
#include "dg/view/inside.h"
#include "dg/view/resolved.h"
#include "support/devices.h"

#include <math.h>

/* Unequal layers, so that the two signs of the bias need different cells. */
#define DIODE                                                                                      \
    "[device]\nmaterial = silicon\ntemperature = 400 K\nlayer = 30 nm 5e18 cm-3\n"                 \
    "layer = 40 nm 1e15 cm-3\nlayer = 40 nm 2e18 cm-3\n"
#define FEW_ANGLES "[mesh]\nmu = 4 cells\n"

static State *settled(const char *text, Accuracy accuracy, double bias) {
    State *state = device_from(text, (RigOptions){.bias = bias, .accuracy = accuracy});
    assert_ok(rig_settle(state));
    return state;
}

/* In kT. */
static double potential_at(const State *state, int32_t cell, double x) {
    return inside_potential(state, cell, (double[]){x, 0.5}) /
           state->operators.scales.thermal_energy;
}

static double electrons_in(const State *state, int32_t cell, int32_t shell) {
    return state->field.sums[cell].gain.isotropic[shell];
}

static Resolved resolved_of(const State *state) {
    Track track;
    Resolved resolved;
    assert_ok(track_find(scratch_arena(), solution_of(state), &track));
    assert_ok(resolved_find(scratch_arena(), state, &track, &resolved));
    return resolved;
}

/* Flight and phonons both keep the cathode's Maxwellian in total energy, and the anode sends in
 * less. So no state is fuller than that Maxwellian has it, and none is below empty. */
static void the_tail_lies_between_zero_and_the_cathodes_maxwellian(void **unused) {
    (void)unused;
    const State *state = settled(DIODE FEW_ANGLES, ACCURACY_TAIL, 1);
    const Axis *x = &state->grid.axes[0];
    const double *maxwellian = state->operators.populations[0].maxwellian[RADIAL_MEAN];
    for (int32_t cell = 0; cell < x->cells; cell++) {
        const double level = 5e18 * exp(potential_at(state, cell, axis_centre(x, cell)));
        const double floor = 1e-12 * state->field.forces[cell].density;
        for (int32_t k = 0; k < state->operators.r.cells; k++) {
            assert_true(electrons_in(state, cell, k) > -floor);
            assert_true(electrons_in(state, cell, k) < 1.1 * level * maxwellian[k] + floor);
        }
    }
    assert_true(resolved_of(state).hidden < 1e-9);
}

static void its_cells_drop_little_at_either_sign_of_the_bias(void **unused) {
    (void)unused;
    for (int32_t sign = -1; sign <= 1; sign += 2) {
        const State *state = settled(DIODE "[mesh]\ntail = on\nmu = 2 cells\nr = 24 cells to 70\n",
                                     ACCURACY_NORMAL, sign);
        const Axis *x = &state->grid.axes[0];
        double largest = 0;
        for (int32_t cell = 0; cell < x->cells; cell++)
            largest = fmax(largest, fabs(potential_at(state, cell, x->faces[cell + 1]) -
                                         potential_at(state, cell, x->faces[cell])));
        assert_true(largest > 0.3 && largest < 0.8); /* the estimate aims at 0.5 */
    }
}

static void a_normal_mesh_calls_its_negative_tail_unresolved(void **unused) {
    (void)unused;
    const State *state = settled(DIODE FEW_ANGLES, ACCURACY_NORMAL, 1);
    const Resolved resolved = resolved_of(state);
    const Shell *shells = state->operators.populations[0].shells;
    int32_t negatives = 0;
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        for (int32_t k = 0; k < state->operators.r.cells; k++) {
            if (electrons_in(state, cell, k) >= 0)
                continue;
            negatives++;
            assert_true(resolved.ceilings[cell] <=
                        state->operators.scales.thermal_energy * shells[k].band[0]);
        }
    }
    assert_true(negatives > 0 && resolved.hidden > 1e-6 && resolved.hidden < 0.3);
}

static void a_stored_state_keeps_its_weights(void **unused) {
    (void)unused;
    State *state = device_from(DIODE FEW_ANGLES, (RigOptions){.accuracy = ACCURACY_TAIL}), *loaded;
    state->run = "";
    assert_ok(state_save(scratch_path("state.gz"), state));
    assert_ok(state_load(scratch_arena(), scratch_path("state.gz"), &loaded));
    assert_int_equal(loaded->operators.populations[0].shells[loaded->operators.r.cells - 1].weight,
                     SHELL_MAXWELLIAN);
}

static Status try_tail(const char *text) {
    State *state = NULL;
    return rig_state(scratch_arena(), scratch_write("case.ini", text),
                     (RigOptions){.accuracy = ACCURACY_TAIL}, &state);
}

static void what_cannot_resolve_a_tail_is_refused(void **unused) {
    (void)unused;
    assert_refused(try_tail(DIODE "scheme = paper\n"), "case.ini|scheme = balanced");
    assert_refused(try_tail(DIODE "[mesh]\nr = 10 cells to 70\n"), "case.ini|kT wide|leave r out");
    assert_refused(try_tail(notched_transistor("")), "case.ini|1D|ACCURACY=fine");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_tail_lies_between_zero_and_the_cathodes_maxwellian),
        scratch_test(its_cells_drop_little_at_either_sign_of_the_bias),
        scratch_test(a_normal_mesh_calls_its_negative_tail_unresolved),
        scratch_test(a_stored_state_keeps_its_weights),
        scratch_test(what_cannot_resolve_a_tail_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* With m the moments of (1, s, t), which no basis owns, the electrons obey dm/dt = R(m, V, B), and
 * the basis B follows the voltages V. So the forcing is
 *
 *     ∂R/∂V + ∂R/∂B · dB/dV,
 *
 * and likewise for the contacts' flows. The first part is exact, and the second a central
 * difference. The response at zero frequency is then the derivative of the steady states. */
#include "dg/solver/forcing.h"

#include "dg/kinetic/observables.h"
#include "dg/kinetic/rate.h"
#include "dg/kinetic/rebase.h"
#include "numeric/vector.h"

#include <string.h>

/* In kT/q. The difference's own error is a sixth of its square, and round-off grows as it shrinks.
 */
static const double NUDGE = 0.02;

static Status set_direct_part(const State *state, Forcing *forcing) {
    SCOPED_ARENA(scratch);
    const Kinetics *kinetics = &state->kinetics;
    double unit_voltage[CASE_MAX_TERMINALS] = {0}, *unmoved = NULL;
    MeanField change;
    unit_voltage[state->swept] = 1;
    TRY(vector_new(&scratch, kinetics->size, &unmoved));
    TRY(mean_field_new(&scratch, kinetics, &change));
    mean_field_update_change(kinetics, &state->field, unmoved, unit_voltage, &change);
    rate_apply(kinetics, &state->field, &change, RATE_ALONE, forcing->rate);
    observe_terminal_flows(kinetics, &state->field, &change, forcing->flows);
    observe_terminal_charges(kinetics, &change, forcing->charges);
    return STATUS_OK;
}

/* Adds scale times the rate and the flows of the same electrons, at the same voltages, in the basis
 * of `rest_voltages`. */
static Status add_in_basis(const State *state, const double *rest_voltages, double scale,
                           double *rate_sum, double *flow_sums) {
    SCOPED_ARENA(scratch);
    const Kinetics *kinetics = &state->kinetics;
    double flows[CASE_MAX_TERMINALS], *rate = NULL;
    State *other = NULL;
    TRY(state_new(&scratch, &state->operators, &state->grid, rest_voltages, &other));
    TRY(vector_new(&scratch, kinetics->size, &rate));
    memcpy(other->voltages, state->voltages, sizeof other->voltages);
    vector_copy(kinetics->size, state->values, other->values);
    rebase_vector(kinetics, kinetics->space, other->kinetics.space, other->values);
    state_refresh(other);
    rate_apply(&other->kinetics, &other->field, NULL, RATE_ALONE, rate);
    rebase_vector(kinetics, other->kinetics.space, kinetics->space, rate);
    vector_combine(kinetics->size, 1, rate_sum, scale, rate, rate_sum);
    observe_terminal_flows(&other->kinetics, &other->field, NULL, flows);
    for (int32_t terminal = 0; terminal < state->grid.terminal_count; terminal++)
        flow_sums[terminal] += scale * flows[terminal];
    return STATUS_OK;
}

Status forcing_new(Arena *arena, const State *state, Forcing *forcing) {
    const double nudge = NUDGE * state->operators.scales.thermal_energy;
    double above[CASE_MAX_TERMINALS], below[CASE_MAX_TERMINALS];
    TRY(vector_new(arena, state->kinetics.size, &forcing->rate));
    TRY(set_direct_part(state, forcing));
    memcpy(above, state->kinetics.rest_voltages, sizeof above);
    memcpy(below, state->kinetics.rest_voltages, sizeof below);
    above[state->swept] += nudge;
    below[state->swept] -= nudge;
    if (rebase_distance(&state->kinetics, above) == 0 &&
        rebase_distance(&state->kinetics, below) == 0)
        return STATUS_OK;
    TRY(add_in_basis(state, above, 0.5 / nudge, forcing->rate, forcing->flows));
    return add_in_basis(state, below, -0.5 / nudge, forcing->rate, forcing->flows);
}

#include "run/outcome.h"

#include "dg/kinetic/observables.h"
#include "parallel/ranks.h"
#include "result/holes.h"
#include "result/ionisation.h"
#include "result/terminals.h"

static bool neutral_contact_is_depleted(const State *state) {
    const double most_gain = 1.1;
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++)
        for (int32_t face = 0; face < MAX_FACES; face++)
            if (state->field.forces[cell].neutral[face_axis(face)][face_side(face)] > most_gain)
                return true;
    return false;
}

void outcome_print(const Plan *plan, const State *state, Convergence convergence) {
    const double tail_limit = 0.005, negative_limit = 1e-3;
    const Health health = observe_health(&state->kinetics, state->values);
    const double current = plan->grid.bulk ? 0 : terminals_current(state);
    const bool ionises = !plan->grid.bulk && operators_make_pairs(&state->operators);
    const double multiplication = ionises ? ionisation_multiplication(state) : 1;
    const bool has_holes = grid_has_holes(&state->grid);
    const Flows flows = plan->grid.bulk ? (Flows){0} : flows_measure(state);
    if (ranks_self() != 0)
        return;
    char place[128], work[256];
    if (plan->grid.bulk)
        snprintf(place, sizeof place, "%g kV/cm", state->voltages[BULK_FIELD]);
    else
        snprintf(place, sizeof place, "%g V, %.6g A/cm2", state->voltages[state->swept], current);
    if (plan->has_transient)
        snprintf(work, sizeof work, "reached %g ps in %d %s steps", state->time, state->time_steps,
                 METHOD_NAMES[plan->transient.method]);
    else
        snprintf(work, sizeof work,
                 "converged in %d Newton steps and %d Krylov iterations; residual %.1e/ps, current "
                 "uniform to %.1e",
                 state->newton_steps, state->krylov_iterations, convergence.residual,
                 convergence.imbalance);
    fprintf(stderr, "step: %s: %s; negative share %.1e%s\n", place, work, health.negative,
            has_holes ? "; holes are at rest and carry no current" : "");
    if (!plan->grid.bulk && flows_are_lost(state, &flows))
        warning("the current of %s is below what round-off allows, %.2g A/cm2, so neither its size "
                "nor its sign means anything",
                state->grid.terminal_names[state->grid.measured],
                terminals_round_off(&state->grid, &flows));
    if (has_holes)
        holes_warn(state, flows.through);
    if (health.tail > tail_limit)
        warning("r_max = %g cuts off the tail: %.2g%% of one cell's electrons are in the top tenth "
                "of r; extend the r mesh or leave it out of the case, and see that the band's "
                "table reaches far enough",
                axis_end(&state->operators.r), 100 * health.tail);
    /* In silicon holes ionise up to 0.4 times as often, so this many would add some 5% more. */
    if (multiplication > 1.15)
        warning(
            "the current is multiplied %.3g times. The holes leave at once here, but in a real "
            "device they would ionise too and change the field, so it is too low, and breakdown "
            "cannot be seen",
            multiplication);
    if (neutral_contact_is_depleted(state))
        warning("a neutral contact's cell is depleted, so that contact multiplies its own hot "
                "electrons and the result is not physical; use thermal contacts");
    if (health.negative > negative_limit)
        warning("%.2g%% of the distribution is negative; refine the mesh", 100 * health.negative);
}

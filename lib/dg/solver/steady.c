/* The gaits are tried in turn from the same start, the fastest first. If all of them stall, the
 * voltages are approached in stages. */
#include "dg/solver/steady.h"

#include "dg/kinetic/observables.h"
#include "dg/solver/full_start.h"
#include "dg/solver/settle.h"
#include "dg/solver/stability.h"
#include "numeric/vector.h"

#include <math.h>
#include <string.h>

/* Of a stage on the way to the voltages, which need only be a good start for the next. */
static const double STAGE_TOLERANCE = 1e-2;

static Status give_up(const Settler *solver, double reached) {
    const State *state = solver->state;
    solver->convergence->gave_up = true;
    const char *remedy =
        state->grid.contacts == CONTACTS_NEUTRAL
            ? "use thermal contacts, as neutral ones can leave the problem ill-posed"
            : "refine the mesh, or see with --until whether the device oscillates";
    return FAILED("no steady state after %d Newton steps, %.0f%% of the way to the bias: the "
                  "residual is %.2g/ps and the current uniform to %.2g, against %g; %s%s",
                  solver->steps, 100 * reached, solver->convergence->residual,
                  solver->convergence->imbalance, solver->options.tolerance,
                  settler_is_spent(solver) ? "raise --max-steps, or " : "", remedy);
}

/* Cells that are far too wide leave solutions that are no distribution at all. */
static Status check_sign(const Settler *solver) {
    const double most_negative = 0.25;
    const double negative =
        observe_health(&solver->state->kinetics, solver->state->values).negative;
    if (fabs(negative) <= most_negative)
        return STATUS_OK;
    solver->convergence->gave_up = true;
    return FAILED(
        "%.0f%% of the steady distribution is negative, so it is no answer; refine the mesh, or "
        "leave it to the automatic one",
        100 * fabs(negative));
}

/* A state that any disturbance would leave is no answer. */
static Status check_stability(const Settler *solver) {
    const double periods = 8, doublings = 20; /* that a transient should cover */
    Mode mode;
    if (!stability_is_in_doubt(&solver->state->kinetics))
        return STATUS_OK;
    TRY(stability_find_mode(solver->newton, &mode));
    if (solver->options.verbose)
        fprintf(stderr, "least damped mode: growth %.3g/ps at %.3g GHz\n", mode.growth,
                1e3 * mode.frequency);
    if (!(mode.growth > 0))
        return STATUS_OK;
    solver->convergence->gave_up = solver->convergence->unstable = true;
    const double doubling = M_LN2 / mode.growth;
    const double until =
        10 * ceil((mode.frequency > 0 ? periods / mode.frequency : doublings * doubling) / 10);
    return FAILED(
        "the steady state is unstable: a disturbance at %.3g GHz doubles every %.2g ps, so "
        "the device does not stay there; follow it in time with UNTIL=%.0f (--until %.0f)",
        1e3 * mode.frequency, doubling, until, until);
}

/* Returns whether the two ends differ at all. */
static bool set_voltages(State *state, const double *from, const double *to, double fraction) {
    bool differ = false;
    for (int32_t terminal = 0; terminal < state->grid.terminal_count; terminal++) {
        state->voltages[terminal] = fraction * to[terminal] + (1 - fraction) * from[terminal];
        differ = differ || from[terminal] != to[terminal];
    }
    return differ;
}

/* In 2D a refused Newton step wastes a fifth of the run, and past this many volts it usually is.
 * `span` is the share of the way from the origin that this stage covers. */
static GaitName first_gait(const State *state, const double *origin, double span) {
    const double near = 0.25;
    for (int32_t terminal = 0; terminal < state->grid.terminal_count; terminal++)
        if (state->grid.dimensions == 2 &&
            span * fabs(state->voltages[terminal] - origin[terminal]) > near)
            return GAIT_HEADLONG;
    return GAIT_NEWTON;
}

/* A 1D device with no barrier has few cells to empty, and is as quick by the safer gaits. */
static bool suits_headlong(const Grid *grid) {
    return grid->dimensions == 2 || grid_leaking_density(grid) > 0;
}

static Status settle_somehow(Settler *solver, GaitName first, const double *saved, double tolerance,
                             bool *settled) {
    *settled = false;
    for (GaitName gait = first; gait < GAIT_COUNT && !*settled; gait++) {
        if (settler_is_spent(solver))
            break;
        if (gait == GAIT_HEADLONG && !suits_headlong(&solver->state->grid))
            continue;
        vector_copy(solver->state->kinetics.size, saved, solver->state->values);
        TRY(settle(solver, gait, tolerance, settled));
    }
    return STATUS_OK;
}

static Status approach(Settler *solver, const double *voltages, double *saved) {
    State *state = solver->state;
    const double shortest_stride = 1.0 / 256;
    double origin[CASE_MAX_TERMINALS], reached = 0, stride = 1;
    memcpy(origin, state->voltages, sizeof origin);
    for (bool settled = true; reached < 1;) {
        if (settled)
            vector_copy(state->kinetics.size, state->values, saved);
        const double goal = fmin(reached + stride, 1);
        const bool can_stage = set_voltages(state, origin, voltages, goal);
        TRY(settle_somehow(solver, first_gait(state, origin, 1 - reached / goal), saved,
                           goal == 1 ? solver->options.tolerance : STAGE_TOLERANCE, &settled));
        /* A failure costs far more than a success, so it retreats further than it advances. */
        stride = (goal - reached) * (settled ? 1.5 : 0.2);
        if (settled)
            reached = goal;
        else if (!can_stage || stride < shortest_stride || settler_is_spent(solver))
            return give_up(solver, reached);
    }
    return STATUS_OK;
}

Status steady_solve(State *state, const double *voltages, SteadyOptions options, Monitor *monitor,
                    Convergence *convergence) {
    SCOPED_ARENA(scratch);
    Settler solver = {
        .state = state, .options = options, .monitor = monitor, .convergence = convergence};
    double *saved = NULL;
    *convergence = (Convergence){0};
    TRY(full_start_guess(state, voltages));
    TRY(newton_new(&scratch, &state->kinetics, &state->field, &solver.newton));
    TRY(vector_new(&scratch, state->kinetics.size, &solver.rate));
    TRY(vector_new(&scratch, state->kinetics.size, &solver.change));
    TRY(vector_new(&scratch, state->kinetics.size, &saved));
    TRY(approach(&solver, voltages, saved));
    TRY(check_sign(&solver));
    return check_stability(&solver);
}

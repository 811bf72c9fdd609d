/* Each iteration is one implicit Euler step of length Δt, linearised once:
 *
 *     (1/Δt - Jacobian) · change = rate.
 *
 * A very long step is Newton's method, and short ones follow the device's own dynamics. */
#include "dg/solver/settle.h"

#include "dg/kinetic/observables.h"
#include "dg/kinetic/rate.h"
#include "numeric/vector.h"

#include <math.h>

/* ps: far beyond any relaxation, but it keeps the matrix regular where electrons cannot leave. */
#define LONGEST_STEP 1e6

/* Sizes are those of step_size. After one this large the equation is much changed. */
static const double LARGE_SIZE = 0.3;

typedef struct Gait {
    const char *name;
    double first_step; /* ps */
    double aim;        /* the size that the next time step is scaled to give */
    double least_growth;
    double whole,
        hopeless;     /* a step from the first size on is shortened, from the second refused */
    int32_t patience; /* steps without progress, after which it has stalled */
} Gait;

/* 0.1 ps is about one collision time.
 *   newton   converges in three to five steps if the start is near, and stops at once if it is not.
 *   headlong takes its steps whole, even through negative densities, and so opens a depletion layer
 *            in a few where the others empty one cell at a time.
 *   bold     lengthens the step whatever happens, and serves most devices.
 *   careful  follows the transient closely. Bolder steps can overshoot what a contact supplies, and
 *            end on a branch with negative electrons.
 *   damped   keeps the step long, and so finds steady states that the transient would leave. */
static const Gait GAITS[GAIT_COUNT] = {
    {"newton", LONGEST_STEP, INFINITY, 1, 0.9, 0.9, 3},
    {"headlong", 0.1, 2, 1.5, 30, 30, 8},
    {"bold", 0.1, 2, 1.5, 0.9, 4, 10},
    {"careful", 0.1, 0.3, 0.2, 0.75, 0.75, 80},
    {"damped", 100, 2, 1.5, 0.9, INFINITY, 10},
};

/* A smaller flow than this cannot be made uniform to STEADY_TOLERANCE. */
static double least_flow(const State *state) {
    const double densest = mean_field_densest(&state->kinetics, &state->field);
    return observe_round_off(&state->kinetics, densest) / STEADY_TOLERANCE;
}

/* By conservation, the electrons gained up to a cell are how far the flow there differs from that
 * at the start, once the pairs that were made on the way are allowed for. */
static double current_imbalance(const State *state, const double *rate) {
    if (state->grid.bulk)
        return 0;
    double flows[CASE_MAX_TERMINALS], largest = least_flow(state);
    observe_terminal_flows(&state->kinetics, &state->field, NULL, flows);
    for (int32_t terminal = 0; terminal < state->grid.terminal_count; terminal++)
        largest = fmax(largest, fabs(flows[terminal]));
    double gained = 0, most = 0, least = 0;
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        gained += grid_area(&state->grid, state->grid.tile_of[cell]) *
                  observe_density(&state->kinetics, rate, cell);
        most = fmax(most, gained);
        least = fmin(least, gained);
    }
    return (most - least) / largest;
}

/* Bulk material is steady at any density, so a long step leaves its one electron adrift. */
static void hold_bulk_density(State *state) {
    const double density = observe_density(&state->kinetics, state->values, 0);
    vector_combine(state->kinetics.size, 1 / density, state->values, 0, state->values,
                   state->values);
}

static void evaluate(const Settler *solver) {
    State *state = solver->state;
    if (state->grid.bulk)
        hold_bulk_density(state);
    state_refresh(state);
    rate_apply(&state->kinetics, &state->field, NULL, RATE_ALONE, solver->rate);
    newton_weigh(solver->newton);
    solver->convergence->residual = gmres_norm(solver->newton->gmres, solver->rate);
    solver->convergence->imbalance = current_imbalance(state, solver->rate);
}

/* To compare with a tolerance. Infinite if the state is not finite. */
static double distance(const Settler *solver) {
    const Convergence *now = solver->convergence;
    return isfinite(now->residual) ? fmax(now->imbalance, now->residual) : INFINITY;
}

/* cm⁻³: so many electrons across the whole device would bend the potential by a twentieth of kT.
 * The equation is all but linear in fewer. */
static double harmless_density(const State *state) {
    const Grid *grid = &state->grid;
    const double length =
        fmin(axis_end(&grid->axes[0]), grid->dimensions == 2 ? axis_end(&grid->axes[1]) : INFINITY);
    const double volts = 0.05 * state->operators.scales.thermal_energy;
    return grid->bulk ? 0
                      : 2 * grid->tiles[grid->tile_of[0]].permittivity * volts /
                            (POISSON_CHARGE_SCALE * length * length);
}

/* How nonlinear a step is: 1 empties a cell, or multiplies its density by e⁴. */
static double step_size(const Settler *solver) {
    const double harmless = harmless_density(solver->state);
    double largest = 0;
    for (int32_t cell = 0; cell < solver->state->grid.cell_count; cell++) {
        const double change = observe_density(&solver->state->kinetics, solver->change, cell) /
                              fmax(solver->newton->densities[cell], harmless);
        largest = fmax(largest, change < 0 ? -change : log1p(change) / 4);
    }
    return largest;
}

/* Newton's step leaves an error of its own size squared, so a linear solve need only cut the
 * residual by about that size, which the last step's foretells. A finite time step leaves more.
 * Whole steps that are still large are themselves only roughly right. A solve that could end the
 * iteration goes just far enough for that. */
static double wanted_reduction(const Settler *solver, double tolerance) {
    double useful = fmin(fmax(solver->last_size, 1e-3), 0.01);
    if (solver->time_step < LONGEST_STEP)
        useful =
            solver->gait == &GAITS[GAIT_HEADLONG] && solver->last_size > LARGE_SIZE ? 0.1 : 0.03;
    const double final = 0.3 * tolerance / distance(solver);
    return fmin(final > 0.1 * useful ? final : useful, 0.1);
}

/* The coarse part costs as much as ten iterations or more, and is kept while solves are quick. */
static GmresResult find_change(Settler *solver, double tolerance) {
    const int32_t most_when_fresh = 160, most_when_stale = 30 * solver->state->grid.dimensions;
    Newton *newton = solver->newton;
    const bool refresh = solver->coarse_is_stale;
    newton->shift = 1 / solver->time_step;
    newton_factor_sweep(newton);
    if (refresh && newton_factor_coarse(newton) != STATUS_OK)
        return (GmresResult){0, INFINITY};
    solver->coarse_is_stale = false;
    return gmres_solve(newton->gmres, solver->rate, wanted_reduction(solver, tolerance),
                       refresh ? most_when_fresh : most_when_stale, solver->change);
}

static void print_step(const Settler *solver, int32_t iterations, double size, double fraction) {
    const State *state = solver->state;
    fprintf(stderr,
            "bias %-8.4g %-8s step %-8.2g ps, %3d iterations, size %-8.2g taken %-5.2g residual "
            "%-8.2g imbalance %.2g\n",
            state->voltages[state->swept], solver->gait->name, solver->time_step, iterations, size,
            fraction, solver->convergence->residual, solver->convergence->imbalance);
}

static double step_fraction(const Gait *gait, double size) {
    const double shortened = 0.7; /* leaves 30% of the electrons in the cell that loses most */
    if (size < gait->whole)
        return 1;
    return size < gait->hopeless ? shortened / size : 0;
}

/* In 2D the length of a solve tells little, so the coarse part is also renewed after a large
 * change, and until its shift is well below the rate of crossing a short device. */
static bool plane_has_moved(const Settler *solver, double size) {
    const double small_shift = 0.1;
    return solver->state->grid.dimensions == 2 &&
           (size > LARGE_SIZE || solver->newton->coarse_shift > small_shift);
}

static void plan_next_step(Settler *solver, GmresResult linear, double size, double fraction) {
    const double most_growth = 10, retreat = 4;
    if (fraction > 0) {
        const double growth = fmax(solver->gait->aim / size, solver->gait->least_growth);
        solver->time_step = fmin(solver->time_step * fmin(growth, most_growth), LONGEST_STEP);
        solver->last_size = size;
    } else {
        solver->time_step /= retreat;
    }
    if (newton_solve_was_slow(solver->newton, linear) || fraction < 1 ||
        !newton_coarse_suits(solver->newton, 1 / solver->time_step) ||
        plane_has_moved(solver, size))
        solver->coarse_is_stale = true;
}

typedef enum { STEP_TAKEN, STEP_REFUSED, STEP_UNSOLVABLE } StepOutcome;

static StepOutcome take_step(Settler *solver, double tolerance) {
    const double useless_reduction = 0.2;
    State *state = solver->state;
    const bool fresh = solver->coarse_is_stale;
    const GmresResult linear = find_change(solver, tolerance);
    const bool solved = linear.reduction < useless_reduction;
    const double size = solved ? step_size(solver) : INFINITY;
    const double fraction = step_fraction(solver->gait, size);
    solver->steps++;
    solver->iterations += linear.iterations;
    state->newton_steps++;
    state->krylov_iterations += linear.iterations;
    if (fraction > 0) {
        vector_combine(state->kinetics.size, 1, state->values, fraction, solver->change,
                       state->values);
        evaluate(solver);
    }
    if (solver->options.verbose)
        print_step(solver, linear.iterations, size, fraction);
    if (!solved && !fresh) { /* the same step again, with a new coarse part */
        solver->coarse_is_stale = true;
        return STEP_TAKEN;
    }
    plan_next_step(solver, linear, size, fraction);
    if (fraction > 0)
        return STEP_TAKEN;
    return solved ? STEP_REFUSED : STEP_UNSOLVABLE;
}

/* Whether the gait has shown that it is not the one for this start. */
static bool is_astray(const Settler *solver, StepOutcome outcome, int32_t refusals) {
    const int32_t most_refusals = 2;
    if (solver->gait == &GAITS[GAIT_NEWTON])
        return outcome != STEP_TAKEN;
    return solver->gait <= &GAITS[GAIT_BOLD] && refusals >= most_refusals;
}

/* The equations have other solutions too, in which negative electrons gather at a contact. */
static bool is_physical(const State *state) {
    const double most_negative = 0.05; /* coarse meshes leave up to a fifth of this */
    const Grid *grid = &state->grid;
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        if (state->kinetics.space[cell].at_contact &&
            state->field.forces[cell].density < -harmless_density(state))
            return false;
    return observe_health(&state->kinetics, state->values).negative < most_negative;
}

/* Iterates at the state's voltages, until neither the distance nor the step improves any more. */
Status settle(Settler *solver, GaitName gait, double tolerance, bool *settled) {
    const int32_t unsolvable_cost = 4; /* in idle steps */
    solver->gait = &GAITS[gait];
    solver->time_step = solver->gait->first_step;
    solver->last_size = 1;
    solver->coarse_is_stale = true;
    evaluate(solver);
    const double first = distance(solver);
    double least_distance = INFINITY, longest_step = 0;
    int32_t idle = 0, refusals = 0;
    while (distance(solver) > tolerance && isfinite(distance(solver)) &&
           idle < solver->gait->patience && !settler_is_spent(solver)) {
        TRY(monitor_poll(solver->monitor, solver->state,
                         fmax(log(first / distance(solver)) / log(first / tolerance), 0)));
        const StepOutcome outcome = take_step(solver, tolerance);
        refusals += outcome != STEP_TAKEN;
        if (is_astray(solver, outcome, refusals))
            break;
        idle += outcome == STEP_UNSOLVABLE ? unsolvable_cost : 1;
        if (distance(solver) < least_distance / 2) {
            least_distance = distance(solver);
            idle = 0;
        }
        if (solver->gait != &GAITS[GAIT_DAMPED] && solver->time_step > 2 * longest_step) {
            longest_step = solver->time_step;
            idle = 0;
        }
    }
    *settled =
        distance(solver) <= tolerance && (gait != GAIT_HEADLONG || is_physical(solver->state));
    return STATUS_OK;
}

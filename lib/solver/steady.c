/* Each iteration is one implicit Euler step, linearised once. The step grows while the densities
 * change little, until it is Newton's method, and is cut when they would change far too much.
 *
 * That follows the device's own dynamics, so it stalls where the steady state is unstable. Damped
 * Newton steps are then tried instead, and if both stall the voltages are approached in stages. */
#include "solver/steady.h"

#include "kinetic/observables.h"
#include "kinetic/rate.h"
#include "numeric/vector.h"
#include "solver/newton.h"

#include <math.h>
#include <string.h>

/* Pseudo-time steps in ps. The first is about one collision time. */
static const double FIRST_STEP = 0.1, FIRST_DAMPED_STEP = 100, LONGEST_STEP = 1e6;

/* Of a stage on the way to the voltages, which need only be a good start for the next. */
static const double STAGE_TOLERANCE = 1e-2;

typedef struct {
    State *state;
    SteadyOptions options;
    Monitor *monitor;
    Convergence *convergence;
    Newton *newton;
    double *rate, *change;
    double time_step;
    bool coarse_is_stale, damped;
    int32_t steps;
} Solver;

/* Round-off leaves 1e-13 or so of the densest cell's thermal flow unbalanced, so a smaller flow
 * than this cannot be made uniform to STEADY_TOLERANCE. */
static double least_flow(const State *state) {
    const double round_off = 1e-12;
    const Grid *grid = &state->grid;
    double densest = 0;
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        densest = fmax(densest, state->field.drives[cell].density);
    return round_off / STEADY_TOLERANCE * densest * state->operators.scales.speed *
           grid_terminal_length(grid, grid->measured);
}

/* By conservation, the electrons gained up to a cell are how far the flow there differs from that
 * at the start. */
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

static void evaluate(const Solver *solver) {
    State *state = solver->state;
    state_refresh(state);
    rate_apply(&state->kinetics, &state->field, NULL, RATE_ALONE, solver->rate);
    newton_weigh(solver->newton);
    solver->convergence->residual = gmres_norm(solver->newton->gmres, solver->rate);
    solver->convergence->imbalance = current_imbalance(state, solver->rate);
}

/* To compare with a tolerance. Infinite if the state is not finite. */
static double distance(const Solver *solver) {
    const Convergence *now = solver->convergence;
    return isfinite(now->residual) ? fmax(now->imbalance, now->residual) : INFINITY;
}

/* How nonlinear a step is: 1 empties a cell, or multiplies its density by e⁴. */
static double step_size(const Solver *solver) {
    double largest = 0;
    for (int32_t cell = 0; cell < solver->state->grid.cell_count; cell++) {
        const double change = observe_density(&solver->state->kinetics, solver->change, cell) /
                              solver->newton->densities[cell];
        largest = fmax(largest, change < 0 ? -change : log1p(change) / 4);
    }
    return largest;
}

static GmresResult find_change(Solver *solver, double tolerance) {
    Newton *newton = solver->newton;
    const bool refresh = solver->coarse_is_stale;
    newton->shift = 1 / solver->time_step;
    newton_factor_sweep(newton);
    if (refresh && newton_factor_coarse(newton) != STATUS_OK)
        return (GmresResult){0, INFINITY};
    /* The last solve need only reach the tolerance. */
    const double reduction = fmin(fmax(0.03, 0.3 * tolerance / distance(solver)), 0.1);
    return gmres_solve(newton->gmres, solver->rate, reduction, refresh ? 160 : 30, solver->change);
}

static void print_step(const Solver *solver, int32_t iterations, double size, double fraction) {
    const State *state = solver->state;
    fprintf(stderr,
            "bias %-8.4g step %-8.2g ps, %3d iterations, size %-8.2g taken %-5.2g residual %-8.2g "
            "imbalance %.2g\n",
            state->voltages[state->swept], solver->time_step, iterations, size, fraction,
            solver->convergence->residual, solver->convergence->imbalance);
}

/* A step that is too large is shortened. One that is far too large is taken again with a shorter
 * time step, unless the time step is meant to stay long. */
static double step_fraction(const Solver *solver, double size) {
    const double whole = 0.9, shortened = 0.7, hopeless = 4;
    if (size < whole)
        return 1;
    return size < hopeless || solver->damped ? shortened / size : 0;
}

/* Returns false if even a fresh preconditioner cannot solve for the step. */
static bool take_step(Solver *solver, double tolerance) {
    State *state = solver->state;
    const bool fresh = solver->coarse_is_stale;
    const GmresResult linear = find_change(solver, tolerance);
    const bool solved = linear.reduction < 0.2;
    const double size = solved ? step_size(solver) : INFINITY;
    const double fraction = step_fraction(solver, size);
    solver->steps++;
    state->newton_steps++;
    state->krylov_iterations += linear.iterations;
    if (fraction > 0) {
        vector_combine(state->kinetics.size, 1, state->values, fraction, solver->change,
                       state->values);
        evaluate(solver);
    }
    if (solver->options.verbose)
        print_step(solver, linear.iterations, size, fraction);
    solver->coarse_is_stale = newton_solve_was_slow(solver->newton, linear) || fraction < 1;
    if (fraction > 0)
        solver->time_step = fmin(solver->time_step * fmin(fmax(2 / size, 1.5), 10), LONGEST_STEP);
    else if (solved || fresh)
        solver->time_step /= 4;
    return solved || !fresh;
}

/* Iterates at the state's voltages, until neither the distance nor the step improves any more. */
static Status settle(Solver *solver, double tolerance, bool *settled) {
    const int32_t patience = 10, unsolvable_step = 4; /* steps */
    solver->time_step = solver->damped ? FIRST_DAMPED_STEP : FIRST_STEP;
    solver->coarse_is_stale = true;
    evaluate(solver);
    const double first = distance(solver);
    double least_distance = INFINITY, longest_step = 0;
    for (int32_t idle = 0; distance(solver) > tolerance && isfinite(distance(solver)) &&
                           idle < patience && solver->steps < solver->options.max_steps;) {
        TRY(monitor_poll(solver->monitor, solver->state,
                         fmax(log(first / distance(solver)) / log(first / tolerance), 0)));
        idle += take_step(solver, tolerance) ? 1 : unsolvable_step;
        if (distance(solver) < least_distance / 2) {
            least_distance = distance(solver);
            idle = 0;
        }
        if (!solver->damped && solver->time_step > 2 * longest_step) {
            longest_step = solver->time_step;
            idle = 0;
        }
    }
    *settled = distance(solver) <= tolerance;
    return STATUS_OK;
}

static Status give_up(const Solver *solver, double reached) {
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
                  solver->steps < solver->options.max_steps ? "" : "raise --max-steps, or ",
                  remedy);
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

/* Tries both kinds of step from the saved state, starting with the kind that last worked. */
static Status settle_somehow(Solver *solver, const double *saved, double tolerance, bool *settled) {
    *settled = false;
    for (int32_t kind = 0; kind < 2 && solver->steps < solver->options.max_steps; kind++) {
        vector_copy(solver->state->kinetics.size, saved, solver->state->values);
        TRY(settle(solver, tolerance, settled));
        if (*settled)
            break;
        solver->damped = !solver->damped;
    }
    return STATUS_OK;
}

static Status approach(Solver *solver, const double *voltages, double *saved) {
    State *state = solver->state;
    const double shortest_stride = 1.0 / 256;
    double origin[CASE_MAX_TERMINALS], reached = 0, stride = 1;
    memcpy(origin, state->voltages, sizeof origin);
    for (bool settled = true; reached < 1;) {
        if (settled)
            vector_copy(state->kinetics.size, state->values, saved);
        const double goal = fmin(reached + stride, 1);
        const bool can_stage = set_voltages(state, origin, voltages, goal);
        TRY(settle_somehow(solver, saved, goal == 1 ? solver->options.tolerance : STAGE_TOLERANCE,
                           &settled));
        stride = (goal - reached) * (settled ? 1.5 : 0.2);
        if (settled)
            reached = goal;
        else if (!can_stage || stride < shortest_stride ||
                 solver->steps >= solver->options.max_steps)
            return give_up(solver, reached);
    }
    return STATUS_OK;
}

Status steady_solve(State *state, const double *voltages, SteadyOptions options, Monitor *monitor,
                    Convergence *convergence) {
    SCOPED_ARENA(scratch);
    Solver solver = {
        .state = state, .options = options, .monitor = monitor, .convergence = convergence};
    double *saved = NULL;
    *convergence = (Convergence){0};
    TRY(newton_new(&scratch, &state->kinetics, &state->field, &solver.newton));
    TRY(vector_new(&scratch, state->kinetics.size, &solver.rate));
    TRY(vector_new(&scratch, state->kinetics.size, &solver.change));
    TRY(vector_new(&scratch, state->kinetics.size, &saved));
    return approach(&solver, voltages, saved);
}

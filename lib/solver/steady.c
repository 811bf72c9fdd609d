#include "solver/steady.h"

#include "kinetic/observables.h"
#include "kinetic/rate.h"
#include "numeric/vector.h"
#include "solver/newton.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define KNOB(name, value) (getenv(name) ? atof(getenv(name)) : (value))

typedef struct {
    State *state;
    SteadyOptions options;
    Monitor *monitor;
    Newton *newton;
    double *rate, *change, *previous;
    double *previous_density;
    Convergence convergence;
    double time_step; /* ps */
    bool coarse_is_stale;
} Solver;

/* A flow that is round-off beside the thermal flux of the densest cell, over the tolerance. */
static double flow_floor(const Solver *solver) {
    const State *state = solver->state;
    const Grid *grid = &state->grid;
    double densest = 0;
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        densest = fmax(densest, state->field.drives[cell].density);
    return 1e-12 / STEADY_TOLERANCE * densest * state->operators.scales.speed *
           grid_terminal_length(grid, grid->measured);
}

/* By conservation, the electrons gained up to a cell are how far the flow there differs from that
 * at the start. */
static double current_imbalance(const Solver *solver) {
    const State *state = solver->state;
    const Kinetics *kinetics = &state->kinetics;
    if (state->grid.bulk)
        return 0;
    double flows[CASE_MAX_TERMINALS], largest = flow_floor(solver);
    observe_terminal_flows(kinetics, &state->field, NULL, flows);
    for (int32_t terminal = 0; terminal < state->grid.terminal_count; terminal++)
        largest = fmax(largest, fabs(flows[terminal]));
    double gained = 0, most = 0, least = 0;
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        gained += grid_area(&state->grid, state->grid.tile_of[cell]) *
                  observe_density(kinetics, solver->rate, cell);
        most = fmax(most, gained);
        least = fmin(least, gained);
    }
    return (most - least) / largest;
}

static void evaluate(Solver *solver) {
    State *state = solver->state;
    state_refresh(state);
    rate_apply(&state->kinetics, &state->field, NULL, RATE_ALONE, solver->rate);
    newton_weigh(solver->newton);
    solver->convergence.residual = gmres_norm(solver->newton->gmres, solver->rate);
    solver->convergence.imbalance = current_imbalance(solver);
}

/* How many times the tolerance the state is from steady. */
static double distance(const Solver *solver, double tolerance) {
    return fmax(solver->convergence.imbalance, solver->convergence.residual) / tolerance;
}

/* The largest change of a cell's density, relative to its scale before the step. */
static double density_change(const Solver *solver) {
    double largest = 0;
    for (int32_t cell = 0; cell < solver->state->grid.cell_count; cell++) {
        const double change = observe_density(&solver->state->kinetics, solver->change, cell) /
                              solver->newton->densities[cell];
        largest = fmax(largest, change < 0 ? -change : log1p(change) / KNOB("HB_UP", 4));
    }
    return largest;
}

static Status newton_step(Solver *solver, double tolerance) {
    State *state = solver->state;
    Newton *newton = solver->newton;
    const int64_t size = state->kinetics.size;
    const double before = solver->convergence.residual;
    newton->shift = 1 / solver->time_step;
    newton_factor_sweep(newton);
    const bool refreshed = solver->coarse_is_stale;
    if (refreshed)
        TRY(newton_factor_coarse(newton));
    const double reduction =
        fmin(fmax(KNOB("HB_ETA", 1e-2), 0.3 / distance(solver, tolerance)), 0.1);
    const GmresResult linear =
        gmres_solve(newton->gmres, solver->rate, reduction, refreshed ? 240 : 40, solver->change);
    state->newton_steps++;
    state->krylov_iterations += linear.iterations;
    solver->coarse_is_stale = linear.iterations > KNOB("HB_STALE", 12);

    const double change = density_change(solver);
    const bool accepted = linear.reduction < 0.5 && change < KNOB("HB_CHANGE", 1.5);
    if (accepted) {
        vector_combine(size, 1, state->values, 1, solver->change, state->values);
        evaluate(solver);
    }
    if (solver->options.verbose)
        fprintf(stderr,
                "  bias %-8.4g dt %-9.3g krylov %3d%s to %-8.2g change %-8.2g residual %-9.3g "
                "imbalance %.3g%s\n",
                state->voltages[state->swept], solver->time_step, linear.iterations,
                refreshed ? "*" : " ", linear.reduction, change, solver->convergence.residual,
                solver->convergence.imbalance, accepted ? "" : "  rejected");
    (void)before;
    if (!accepted) {
        if (refreshed || linear.reduction < 0.5)
            solver->time_step /= 4;
        solver->coarse_is_stale = true;
    } else {
        const double growth =
            fmin(fmax(KNOB("HB_AIM", 1.0) / change, KNOB("HB_LOW", 1.5)), KNOB("HB_HIGH", 10));
        solver->time_step = fmin(solver->time_step * growth, 1e6);
    }
    return STATUS_OK;
}

Status steady_solve(State *state, const double *voltages, SteadyOptions options, Monitor *monitor,
                    Convergence *convergence) {
    SCOPED_ARENA(scratch);
    const int64_t size = state->kinetics.size;
    Solver solver = {.state = state,
                     .options = options,
                     .monitor = monitor,
                     .time_step = KNOB("HB_DT", 0.1),
                     .coarse_is_stale = true};
    TRY(newton_new(&scratch, &state->kinetics, &state->field, &solver.newton));
    TRY(vector_new(&scratch, size, &solver.rate));
    TRY(vector_new(&scratch, size, &solver.change));
    memcpy(state->voltages, voltages, sizeof state->voltages);
    evaluate(&solver);
    for (int32_t step = 0; step < options.max_steps && distance(&solver, options.tolerance) > 1;
         step++) {
        TRY(monitor_poll(monitor, state, 0));
        TRY(newton_step(&solver, options.tolerance));
    }
    *convergence = solver.convergence;
    if (!(distance(&solver, options.tolerance) <= 1))
        return FAILED("no steady state");
    return STATUS_OK;
}

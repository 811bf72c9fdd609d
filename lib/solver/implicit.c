/* As a diagonally implicit Runge–Kutta method (Hosea and Shampine), with slopes f0, f1, f2:
 *   middle = start + h D (f0 + f1),   end = start + h (W f0 + W f1 + D f2).
 * The slopes are taken from these equations, which keeps the solver's error out of stiff modes. */
#include "solver/implicit.h"

#include "kinetic/observables.h"
#include "kinetic/rate.h"
#include "numeric/vector.h"
#include "solver/newton.h"

#include <stdlib.h>
#define KNOB(name, value) (getenv(name) ? atof(getenv(name)) : (value))

static const double DIAGONAL = 1 - M_SQRT1_2, WEIGHT = M_SQRT1_2 / 2, MIDDLE = 2 - M_SQRT2;

typedef struct {
    Stepper stepper;
    double tolerance;
    Newton *newton;
    double *start, *known, *slopes[3], *residual, *change;
    double step;             /* the next one to try, in ps */
    double last_step;        /* 0 after a restart; otherwise slopes[1] and [2] are that step's */
    double factored_shift;   /* of the preconditioner; 0 asks for a new one */
    double (*first_flux)[2]; /* each cell's, when the run started */
    double flux_scale;
} Implicit;

/* The size of a change of the distribution, in tolerances. Users want the current, which in a
 * heavily doped layer is a minute part of the distribution, so it is measured on its own. */
static double error_size(const Implicit *self, const double *change) {
    const Kinetics *kinetics = &self->stepper.state->kinetics;
    const double distribution_allowance = KNOB("HB_ALLOW", 30);
    double flux = 0;
#pragma omp parallel for schedule(static) reduction(max : flux)
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        const CellMoments moments = observe_cell(kinetics, change, cell);
        flux = fmax(flux, hypot(moments.flux[0], moments.flux[1]));
    }
    const double distribution = gmres_norm(self->newton->gmres, change) / distribution_allowance;
    return (flux / self->flux_scale > distribution ? flux / self->flux_scale : distribution) /
           self->tolerance;
}

static void widen_flux_scale(Implicit *self) {
    const State *state = self->stepper.state;
    double scale = self->flux_scale;
#pragma omp parallel for schedule(static) reduction(max : scale)
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        const CellMoments moments = observe_cell(&state->kinetics, state->values, cell);
        scale = fmax(scale, hypot(moments.flux[0] - self->first_flux[cell][0],
                                  moments.flux[1] - self->first_flux[cell][1]));
    }
    self->flux_scale = scale;
}

static Status fit_preconditioner(Implicit *self) {
    const double ratio = self->newton->shift / self->factored_shift, slack = KNOB("HB_SLACK", 1.5);
    if (ratio < slack && ratio > 1 / slack)
        return STATUS_OK;
    self->factored_shift = self->newton->shift;
    newton_factor_sweep(self->newton);
    return newton_factor_coarse(self->newton);
}

/* Solves values = known + rate(values)/shift, from the guess that `slope` is that rate, and leaves
 * the rate in `slope`. */
static Status solve_stage(Implicit *self, double *slope, bool *converged) {
    State *state = self->stepper.state;
    Newton *newton = self->newton;
    const int64_t size = state->kinetics.size;
    const double reduction = KNOB("HB_RED", 0.03);
    const Combination defect = {self->known, newton->shift, -newton->shift, 1};
    vector_combine(size, 1, self->known, 1 / newton->shift, slope, state->values);
    *converged = false;
    for (int32_t iteration = 0; iteration < 6 && !*converged; iteration++) {
        state_refresh(state);
        TRY(fit_preconditioner(self));
        rate_apply(&state->kinetics, &state->field, NULL, defect, self->residual);
        const GmresResult linear =
            gmres_solve(newton->gmres, self->residual, reduction, 60, self->change);
        state->newton_steps++;
        state->krylov_iterations += linear.iterations;
        if (linear.iterations > 10)
            self->factored_shift = 0;
        if (!(linear.reduction <= reduction))
            return STATUS_OK;
        vector_combine(size, 1, state->values, 1, self->change, state->values);
        *converged = error_size(self, self->change) * reduction < KNOB("HB_NEWT", 0.3);
    }
    vector_combine(size, newton->shift, state->values, -newton->shift, self->known, slope);
    return STATUS_OK;
}

/* Leaves the step's end in the state. `error` is in tolerances: infinite if a stage failed. */
static Status try_step(Implicit *self, double end, double *error) {
    State *state = self->stepper.state;
    const int64_t size = state->kinetics.size;
    const double start = state->time, step = end - start;
    double *const *f = self->slopes;
    bool converged = false;
    *error = INFINITY;
    self->newton->shift = 1 / (DIAGONAL * step);

    const double ahead = self->last_step > 0 ? MIDDLE * step / ((1 - MIDDLE) * self->last_step) : 0;
    vector_combine(size, 1 + ahead, f[0], -ahead, ahead > 0 ? f[1] : f[0], f[1]);
    vector_combine(size, 1, self->start, DIAGONAL * step, f[0], self->known);
    state->voltages[state->swept] =
        waveform_value(self->stepper.bias, start, start + MIDDLE * step);
    TRY(solve_stage(self, f[1], &converged));
    if (!converged)
        return STATUS_OK;

    vector_combine(size, 1 / MIDDLE, f[1], 1 - 1 / MIDDLE, f[0], f[2]);
    vector_combine(size, 1 - WEIGHT / DIAGONAL, self->start, WEIGHT / DIAGONAL, state->values,
                   self->known);
    state->voltages[state->swept] = waveform_value(self->stepper.bias, start, end);
    TRY(solve_stage(self, f[2], &converged));
    if (!converged)
        return STATUS_OK;

    /* The difference from the third-order companion, with its stiff part damped by the sweep. */
    const double scale = step * self->newton->shift / 3;
    vector_combine(size, scale * (4 * WEIGHT - 1), f[0], -scale, f[1], self->residual);
    vector_combine(size, 1, self->residual, scale * 2 * DIAGONAL, f[2], self->residual);
    self->newton->system.precondition(&self->newton->system, self->residual, self->change);
    widen_flux_scale(self);
    *error = error_size(self, self->change);
    return STATUS_OK;
}

static Status advance(Stepper *stepper, double stop, bool restart) {
    Implicit *self = (Implicit *)stepper;
    State *state = stepper->state;
    const int64_t size = state->kinetics.size;
    const double first_step = 1e-3, shortest = 1e-9, flux_scale = self->flux_scale;
    if (restart) {
        rate_apply(&state->kinetics, &state->field, NULL, RATE_ALONE, self->slopes[0]);
        self->step = first_step;
        self->last_step = 0;
    }
    newton_weigh(self->newton);
    vector_copy(size, state->values, self->start);
    while (self->step > shortest) {
        const double end = stepper_next_time(state->time, stop, self->step);
        const double step = end - state->time;
        double error = 0;
        TRY(try_step(self, end, &error));
        if (getenv("HB_V"))
            fprintf(stderr, "t %g h %g err %g newton %d krylov %d scale %g\n", end, step, error,
                    state->newton_steps, state->krylov_iterations,
                    self->flux_scale * CURRENT_PER_FLUX);
        const double growth = fmin(fmax(0.9 / cbrt(error), 0.2), 3);
        /* A step that a stop cut short says nothing against the longer one. */
        self->step = growth > 1 ? fmax(self->step, growth * step) : growth * step;
        self->last_step = error <= 1 ? step : 0;
        if (error <= 1) {
            double *const last_slope = self->slopes[2];
            self->slopes[2] = self->slopes[0];
            self->slopes[0] = last_slope;
            state->time = end;
            state_refresh(state);
            return STATUS_OK;
        }
        self->flux_scale = flux_scale;
    }
    return FAILED("no implicit step succeeds at %g ps, however short; refine the x mesh at the "
                  "junctions, or loosen --tolerance",
                  state->time);
}

/* The first scale is what a steady state leaves uncertain, over the tolerance. */
static Status note_first_fluxes(Arena *arena, Implicit *self) {
    const State *state = self->stepper.state;
    ALLOCATE(arena, self->first_flux, state->grid.cell_count);
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        const CellMoments moments = observe_cell(&state->kinetics, state->values, cell);
        self->first_flux[cell][0] = moments.flux[0];
        self->first_flux[cell][1] = moments.flux[1];
        self->flux_scale =
            fmax(self->flux_scale, 1e-3 * hypot(moments.flux[0], moments.flux[1]) +
                                       1e-7 * moments.density * state->operators.scales.speed);
    }
    return STATUS_OK;
}

Status implicit_new(Arena *arena, State *state, const Waveform *bias, double tolerance,
                    Stepper **stepper) {
    Implicit *self = NULL;
    ALLOCATE(arena, self, 1);
    double **const vectors[] = {&self->start,     &self->known,     &self->slopes[0],
                                &self->slopes[1], &self->slopes[2], &self->residual,
                                &self->change};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        TRY(vector_new(arena, state->kinetics.size, vectors[i]));
    self->stepper = (Stepper){state, bias, advance, self->residual};
    self->tolerance = tolerance;
    TRY(newton_new(arena, &state->kinetics, &state->field, &self->newton));
    *stepper = &self->stepper;
    return note_first_fluxes(arena, self);
}

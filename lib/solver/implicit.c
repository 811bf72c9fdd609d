/* Each stage's slope is taken from its equation and not from the kernel, which keeps the solver's
 * error out of the stiff modes. */
#include "solver/implicit.h"

#include "kinetic/observables.h"
#include "kinetic/rate.h"
#include "numeric/vector.h"
#include "solver/esdirk.h"
#include "solver/newton.h"

typedef struct {
    Stepper stepper;
    const Esdirk *tableau;
    double tolerance;
    Newton *newton;
    double *start, *known, *slopes[MAX_STAGES], *residual, *change;
    double slope_times[MAX_STAGES]; /* when each slope held; NaN if it is of no use */
    double step;                    /* the next one to try, in ps */
    double size_per_residual;       /* of the last solve, to foresee how exact the next must be */
    int32_t iterations_since_sweep;
    double factored_shift;   /* of the preconditioner; 0 asks for a new one */
    double (*first_flux)[2]; /* each cell's, when the run started */
    double flux_scale, flux_floor;
} Implicit;

/* The size of a change of the distribution, in tolerances. Users want the current, which in a
 * heavily doped layer is a minute part of the distribution, so it is measured on its own. */
static double error_size(const Implicit *self, const double *change) {
    const Kinetics *kinetics = &self->stepper.state->kinetics;
    const double distribution_allowance = 30;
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

/* The present change of the flux, but no less than a tenth of the largest so far. */
static void update_flux_scale(Implicit *self) {
    const State *state = self->stepper.state;
    double scale = 0;
#pragma omp parallel for schedule(static) reduction(max : scale)
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        const CellMoments moments = observe_cell(&state->kinetics, state->values, cell);
        scale = fmax(scale, hypot(moments.flux[0] - self->first_flux[cell][0],
                                  moments.flux[1] - self->first_flux[cell][1]));
    }
    self->flux_floor = fmax(self->flux_floor, 0.1 * scale);
    self->flux_scale = fmax(scale, self->flux_floor);
}

/* The field drifts away from the one that the preconditioner knows. Its sweep is renewed after as
 * many iterations as make that cost little, and its coarse part when the solves grow long. */
static Status fit_preconditioner(Implicit *self) {
    const double ratio = self->newton->shift / self->factored_shift, slack = 1.5;
    const int32_t sweep_lifetime = 20; /* iterations */
    const bool fits = ratio < slack && ratio > 1 / slack;
    if (!fits || self->iterations_since_sweep > sweep_lifetime) {
        newton_factor_sweep(self->newton);
        self->iterations_since_sweep = 0;
    }
    if (fits)
        return STATUS_OK;
    self->factored_shift = self->newton->shift;
    return newton_factor_coarse(self->newton);
}

/* Solves values = known + rate(values)/shift by Newton's method, from the state's values. */
static Status solve_stage(Implicit *self, bool *converged) {
    State *state = self->stepper.state;
    Newton *newton = self->newton;
    const double allowed = 0.3; /* tolerances left unsolved */
    const int32_t most_solves = 6, most_iterations = 60;
    const Combination defect = {self->known, newton->shift, -newton->shift, 1};
    *converged = false;
    for (int32_t iteration = 0; iteration < most_solves && !*converged; iteration++) {
        state_refresh(state);
        TRY(fit_preconditioner(self));
        rate_apply(&state->kinetics, &state->field, NULL, defect, self->residual);
        const double residual = gmres_norm(newton->gmres, self->residual);
        const double reduction =
            fmin(fmax(0.5 * allowed / (self->size_per_residual * residual), 1e-3), 0.5);
        const GmresResult linear =
            gmres_solve(newton->gmres, self->residual, reduction, most_iterations, self->change);
        state->newton_steps++;
        state->krylov_iterations += linear.iterations;
        self->iterations_since_sweep += linear.iterations;
        if (newton_solve_was_slow(newton, linear))
            self->factored_shift = 0;
        if (!(linear.reduction <= reduction))
            return STATUS_OK;
        vector_combine(state->kinetics.size, 1, state->values, 1, self->change, state->values);
        const double size = error_size(self, self->change);
        if (size > 0)
            self->size_per_residual = size / residual;
        *converged = size * linear.reduction < allowed;
    }
    return STATUS_OK;
}

/* Adds scale times a guess of the slope at a time: the parabola through three slopes near it, which
 * lie at least `gap` apart. */
static void add_predicted_slope(const Implicit *self, double time, double gap, double scale,
                                VectorSum *sum) {
    const double *times = self->slope_times;
    int32_t chosen[3], count = 0;
    for (; count < 3; count++) {
        int32_t nearest = -1;
        for (int32_t j = 0; j < self->tableau->stages; j++) {
            bool usable = !isnan(times[j]);
            for (int32_t c = 0; c < count; c++)
                usable = usable && fabs(times[j] - times[chosen[c]]) > gap;
            if (usable && (nearest < 0 || fabs(times[j] - time) < fabs(times[nearest] - time)))
                nearest = j;
        }
        if (nearest < 0)
            break;
        chosen[count] = nearest;
    }
    for (int32_t c = 0; c < count; c++) {
        double weight = scale;
        for (int32_t other = 0; other < count; other++)
            if (other != c)
                weight *= (time - times[chosen[other]]) / (times[chosen[c]] - times[chosen[other]]);
        vector_sum_add(sum, weight, self->slopes[chosen[c]]);
    }
}

static Status take_stage(Implicit *self, int32_t stage, double end, bool *converged) {
    State *state = self->stepper.state;
    const int64_t size = state->kinetics.size;
    const double step = end - state->time, shift = self->newton->shift;
    const double time = end - (1 - self->tableau->times[stage]) * step;
    VectorSum known = {0}, guess = {0};
    vector_sum_add(&known, 1, self->start);
    for (int32_t j = 0; j < stage; j++)
        vector_sum_add(&known, step * self->tableau->weights[stage][j], self->slopes[j]);
    vector_sum(size, &known, self->known);
    vector_sum_add(&guess, 1, self->known);
    add_predicted_slope(self, time, 0.2 * step, 1 / shift, &guess);
    vector_sum(size, &guess, state->values);
    state->voltages[state->swept] = waveform_value(self->stepper.bias, state->time, time);
    TRY(solve_stage(self, converged));
    vector_combine(size, shift, state->values, -shift, self->known, self->slopes[stage]);
    self->slope_times[stage] = time;
    return STATUS_OK;
}

/* Leaves the step's end in the state. `error` is in tolerances: infinite if a stage failed. */
static Status try_step(Implicit *self, double end, double *error) {
    const State *state = self->stepper.state;
    const Esdirk *tableau = self->tableau;
    const int32_t last = tableau->stages - 1;
    bool converged = true;
    *error = INFINITY;
    self->newton->shift = 1 / (tableau->diagonal * (end - state->time));
    for (int32_t stage = 1; stage <= last && converged; stage++)
        TRY(take_stage(self, stage, end, &converged));
    if (!converged)
        return STATUS_OK;
    /* The difference from the companion, solved as a stage is, so that its stiff part is damped. */
    VectorSum difference = {0};
    for (int32_t j = 0; j <= last; j++) {
        const double weight = j == last ? tableau->diagonal : tableau->weights[last][j];
        vector_sum_add(&difference, (weight - tableau->companion[j]) / tableau->diagonal,
                       self->slopes[j]);
    }
    vector_sum(state->kinetics.size, &difference, self->residual);
    self->newton->system.precondition(&self->newton->system, self->residual, self->change);
    update_flux_scale(self);
    *error = error_size(self, self->change);
    return STATUS_OK;
}

static void forget_slopes(Implicit *self) {
    for (int32_t j = 1; j < MAX_STAGES; j++)
        self->slope_times[j] = NAN;
}

/* The last slope becomes the first. */
static void accept_step(Implicit *self, double end) {
    const int32_t last = self->tableau->stages - 1;
    double *const final_slope = self->slopes[last];
    self->slopes[last] = self->slopes[0];
    self->slope_times[last] = self->slope_times[0];
    self->slopes[0] = final_slope;
    self->slope_times[0] = self->stepper.state->time = end;
    state_refresh(self->stepper.state);
}

static Status advance(Stepper *stepper, double stop, bool restart) {
    Implicit *self = (Implicit *)stepper;
    State *state = stepper->state;
    const double first_step = 1e-3, shortest = 1e-9, flux_scale = self->flux_scale,
                 flux_floor = self->flux_floor;
    if (restart) {
        rate_apply(&state->kinetics, &state->field, NULL, RATE_ALONE, self->slopes[0]);
        self->slope_times[0] = state->time;
        self->step = first_step;
        forget_slopes(self);
    }
    newton_weigh(self->newton);
    vector_copy(state->kinetics.size, state->values, self->start);
    while (self->step > shortest) {
        const double end = stepper_next_time(state->time, stop, self->step);
        const double step = end - state->time;
        double error = 0;
        TRY(try_step(self, end, &error));
        const double growth =
            fmin(fmax(0.9 * pow(error, -1.0 / self->tableau->estimate_order), 0.2), 3);
        /* A step that a stop cut short says nothing against the longer one. */
        self->step = growth > 1 ? fmax(self->step, growth * step) : growth * step;
        if (error <= 1) {
            accept_step(self, end);
            return STATUS_OK;
        }
        self->flux_scale = flux_scale;
        self->flux_floor = flux_floor;
        forget_slopes(self);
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
    self->flux_floor = self->flux_scale;
    return STATUS_OK;
}

Status implicit_new(Arena *arena, State *state, const Waveform *bias, int32_t order,
                    double tolerance, Stepper **stepper) {
    Implicit *self = NULL;
    ALLOCATE(arena, self, 1);
    self->tableau = order == 2 ? &TR_BDF2 : &FOURTH_ORDER;
    double **const vectors[] = {&self->start, &self->known, &self->residual, &self->change};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        TRY(vector_new(arena, state->kinetics.size, vectors[i]));
    for (int32_t stage = 0; stage < self->tableau->stages; stage++)
        TRY(vector_new(arena, state->kinetics.size, &self->slopes[stage]));
    self->stepper = (Stepper){state, bias, advance, self->residual};
    self->tolerance = tolerance;
    TRY(newton_new(arena, &state->kinetics, &state->field, &self->newton));
    *stepper = &self->stepper;
    return note_first_fluxes(arena, self);
}

#include "dg/solver/stage.h"

#include "dg/kinetic/full_band.h"
#include "dg/kinetic/observables.h"
#include "dg/kinetic/rate.h"

#include <math.h>

/* Tolerances of error that a stage may be left with. */
static const double UNSOLVED = 0.3;

/* A plain iteration that gains less than this is slower than GMRES. */
static const double PLAIN_CONTRACTION = 0.25;

Status stage_solver_new(Arena *arena, State *state, double tolerance, StageSolver *solver) {
    *solver = (StageSolver){.state = state, .tolerance = tolerance, .contraction = 1};
    double **const vectors[] = {&solver->known, &solver->residual, &solver->change};
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        TRY(vector_new(arena, state->kinetics.size, vectors[i]));
    ALLOCATE(arena, solver->errors, state->grid.cell_count);
    return newton_new(arena, &state->kinetics, &state->field, &solver->newton);
}

/* What the preconditioner leaves out grows with the step, at worst as its square. */
void stage_set_shift(StageSolver *solver, double shift) {
    solver->contraction *= fmax(pow(solver->newton->shift / shift, 2), 1);
    solver->newton->shift = shift;
}

/* Of a change of the distribution in one cell. */
static CellError cell_error(const StageSolver *self, int32_t cell) {
    const Kinetics *kinetics = &self->state->kinetics;
    const CellMoments moments = observe_cell(kinetics, self->change, cell);
    return (CellError){hypot(moments.flux[0], moments.flux[1]),
                       newton_squared_norm(self->newton, self->change, cell)};
}

/* The size of the cells' errors, in tolerances. Users want the current, which in a heavily doped
 * layer is a minute part of the distribution, so it is measured on its own. Holding the
 * distribution to 30 tolerances then seldom limits the step, but guards runs that carry no current.
 */
static double error_size(const StageSolver *self) {
    const double distribution_allowance = 30;
    double flux = 0, squares = 0;
    for (int32_t cell = 0; cell < self->state->grid.cell_count; cell++) {
        flux = fmax(flux, self->errors[cell].flux);
        squares += self->errors[cell].squared_norm;
    }
    const double distribution = sqrt(squares) / distribution_allowance;
    return (flux / self->flux_scale > distribution ? flux / self->flux_scale : distribution) /
           self->tolerance;
}

/* The field drifts away from the one that the preconditioner knows. Its sweep is renewed after
 * as many iterations as make that cost little, and its coarse problem when the solves grow long. */
static Status fit_preconditioner(StageSolver *self) {
    const double ratio = self->newton->shift / self->factored_shift;
    const double slack =
        1.5; /* a coarse problem that is off by this costs about one more iteration */
    const int32_t sweep_lifetime = 20; /* iterations */
    const double drift = fabs(self->newton->shift / self->newton->sweep_shift - 1);
    const double most_drift = 0.05; /* a plain iteration gains no more than the shift is off by */
    const bool fits = ratio < slack && ratio > 1 / slack;
    if (!fits || drift > most_drift || self->iterations_since_sweep > sweep_lifetime) {
        newton_factor_sweep(self->newton);
        self->iterations_since_sweep = 0;
    }
    if (fits)
        return STATUS_OK;
    self->factored_shift = self->newton->shift;
    return newton_factor_coarse(self->newton);
}

/* The residual of a stage's equation, values = known + rate(values)/shift. The cells must
 * have been summed. */
static Status find_defect(StageSolver *self) {
    State *state = self->state;
    const double shift = self->newton->shift;
    mean_field_solve(&state->kinetics, state->values, state->voltages, &state->field);
    TRY(fit_preconditioner(self));
    rate_apply(&state->kinetics, &state->field, NULL, (Combination){self->known, shift, -shift, 1},
               self->residual);
    return STATUS_OK;
}

/* Also sums the cells and sets the stage's rate, while each cell is in the cache. Returns the
 * change's size in tolerances. */
static double apply_change(StageSolver *self, int32_t iterations) {
    State *state = self->state;
    state->newton_steps++;
    state->krylov_iterations += iterations;
    self->iterations_since_sweep += iterations;
    const Kinetics *kinetics = &state->kinetics;
    const double shift = self->newton->shift;
    const VectorSum changed = {2, {1, 1}, {state->values, self->change}};
    const VectorSum rate = {2, {shift, -shift}, {state->values, self->known}};
#pragma omp parallel for schedule(static)
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        const int64_t first = kinetics_row(kinetics, cell, 0);
        vector_sum_part(&changed, first, kinetics->cell_size, state->values);
        vector_sum_part(&rate, first, kinetics->cell_size, self->rate);
        self->errors[cell] = cell_error(self, cell);
        mean_field_sum_cell(kinetics, state->values, cell, &state->field);
    }
    return error_size(self);
}

/* Over a short step the preconditioner is so near the inverse that it can stand for it, at half
 * the cost of a Krylov iteration. If each change is c times the last, what is left after one is
 * c/(1 - c) times its size. The c of earlier stages serves for the first, and is made to creep up
 * so that it is measured again. A very small one is luck, and is not trusted. Nor is GMRES's, which
 * can be fifty times smaller. */
static Status iterate_plainly(StageSolver *self, bool *converged) {
    const double creep = 1.1, least_trusted = 0.02;
    const int32_t most_iterations = 4;
    LinearSystem *system = &self->newton->system;
    double last_size = 0;
    self->contraction = fmax(creep * self->contraction, least_trusted);
    for (int32_t i = 0; i < most_iterations && self->contraction < PLAIN_CONTRACTION; i++) {
        TRY(find_defect(self));
        system->precondition(system, self->residual, self->change);
        const double size = apply_change(self, 1);
        if (i > 0) /* one lucky iteration may halve it, and no more */
            self->contraction = fmax(size / last_size, 0.5 * self->contraction);
        last_size = size;
        self->contraction_is_guess = self->contraction_is_guess && i == 0;
        const double left =
            self->contraction_is_guess ? 1 : self->contraction / (1 - self->contraction);
        *converged = self->contraction < 1 && size * left < UNSOLVED;
        if (*converged)
            break;
    }
    return STATUS_OK;
}

static Status iterate_with_krylov(StageSolver *self, bool *converged) {
    Newton *newton = self->newton;
    const int32_t most_solves = 6, most_iterations = 60;
    for (int32_t iteration = 0; iteration < most_solves && !*converged; iteration++) {
        TRY(find_defect(self));
        const double residual = gmres_norm(newton->gmres, self->residual);
        /* Aim at half of what is allowed. Below 1e-3, the nonlinearity is what is left. */
        const double reduction =
            fmin(fmax(0.5 * UNSOLVED / (self->size_per_residual * residual), 1e-3), 0.5);
        const GmresResult linear =
            gmres_solve(newton->gmres, self->residual, reduction, most_iterations, self->change);
        if (newton_solve_was_slow(newton, linear))
            self->factored_shift = 0;
        const double size = apply_change(self, linear.iterations);
        if (!(linear.reduction <= reduction))
            return STATUS_OK;
        if (size > 0) {
            self->size_per_residual = size / residual;
            self->contraction = pow(linear.reduction, 1.0 / linear.iterations);
            self->contraction_is_guess = true;
        }
        *converged = size * linear.reduction < UNSOLVED;
    }
    return STATUS_OK;
}

Status stage_solve(StageSolver *solver, const VectorSum *known, const VectorSum *guess,
                   double *rate, bool *converged) {
    State *state = solver->state;
    const Kinetics *kinetics = &state->kinetics;
#pragma omp parallel for schedule(static)
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        const int64_t first = kinetics_row(kinetics, cell, 0);
        vector_sum_part(known, first, kinetics->cell_size, solver->known);
        vector_sum_part(guess, first, kinetics->cell_size, state->values);
        /* No residual sees an image's round-off, and each extrapolation would multiply it. */
        if (state->operators.segments)
            full_band_renew_image(kinetics, state->values + first);
        mean_field_sum_cell(kinetics, state->values, cell, &state->field);
    }
    solver->rate = rate;
    *converged = false;
    TRY(iterate_plainly(solver, converged));
    return iterate_with_krylov(solver, converged);
}

static double change_size(StageSolver *self) {
#pragma omp parallel for schedule(static)
    for (int32_t cell = 0; cell < self->state->grid.cell_count; cell++)
        self->errors[cell] = cell_error(self, cell);
    return error_size(self);
}

double stage_size_of(StageSolver *solver, const VectorSum *change) {
    vector_sum(solver->state->kinetics.size, change, solver->change);
    return change_size(solver);
}

double stage_error_of(StageSolver *solver, const VectorSum *residual) {
    vector_sum(solver->state->kinetics.size, residual, solver->residual);
    solver->newton->system.precondition(&solver->newton->system, solver->residual, solver->change);
    return change_size(solver);
}

/* One stage of an implicit time step: values = known + rate(values)/shift. It is solved only as far
 * as the step's tolerance asks, so the measure of errors is here too. */
#ifndef HOTBAND_DG_SOLVER_STAGE_H
#define HOTBAND_DG_SOLVER_STAGE_H

#include "dg/solver/newton.h"
#include "dg/state/state.h"
#include "numeric/vector.h"

typedef struct {
    double flux, squared_norm;
} CellError;

typedef struct {
    State *state;
    Newton *newton;
    double tolerance;
    double flux_scale; /* that errors of the flux are relative to; the caller's to set */
    double *known, *residual, *change;
    double *rate; /* of the stage that is being solved */
    CellError *errors;
    double size_per_residual;  /* of the last Krylov solve, to foresee how exact the next must be */
    double contraction;        /* of the error, by one iteration */
    bool contraction_is_guess; /* it is GMRES's, and no plain iteration has confirmed it */
    double factored_shift;     /* of the coarse problem; 0 asks for a new one */
    int32_t iterations_since_sweep;
} StageSolver;

Status stage_solver_new(Arena *arena, State *state, double tolerance, StageSolver *solver);

/* Before a step's stages. */
void stage_set_shift(StageSolver *solver, double shift);

/* At the state's voltages. The guess may use solver->known. Leaves the result in the state with its
 * cells summed, and its rate in `rate`. That is taken from the stage's equation and not from the
 * kernel, which keeps the solver's error out of the stiff modes. */
Status stage_solve(StageSolver *solver, const VectorSum *known, const VectorSum *guess,
                   double *rate, bool *converged);

/* The size in tolerances of a change of the distribution. */
double stage_size_of(StageSolver *solver, const VectorSum *change);

/* The size in tolerances of what a residual would change, by the preconditioner alone. */
double stage_error_of(StageSolver *solver, const VectorSum *residual);

#endif

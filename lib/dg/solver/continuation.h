/* Pseudo-transient continuation: towards a steady state at fixed voltages, by ever longer implicit
 * time steps. */
#ifndef HOTBAND_DG_SOLVER_CONTINUATION_H
#define HOTBAND_DG_SOLVER_CONTINUATION_H

#include "dg/solver/newton.h"
#include "dg/solver/steady.h"

#include <math.h>

typedef struct {
    State *state;
    SteadyOptions options;
    Monitor *monitor;
    Convergence *convergence;
    Newton *newton;
    double *rate, *change;
    const StepRule *rule;
    double time_step, last_size;
    bool coarse_is_stale;
    int32_t steps, iterations; /* Newton's and Krylov's */
} Continuation;

/* Steps whose linear solves stall cost many times the usual, so iterations are limited too: to
 * twice what the hardest of the random devices takes, and more if more steps are allowed. */
static inline bool continuation_is_spent(const Continuation *solver) {
    const double iterations_a_step = 25;
    return solver->steps >= solver->options.max_steps ||
           solver->iterations >=
               iterations_a_step * fmax(solver->options.max_steps, STEADY_MAX_STEPS);
}

/* From the state's values, until the tolerance is met or the rule fails. */
Status continuation_run(Continuation *solver, const StepRule *rule, double tolerance,
                        bool *converged);

#endif

/* Iterating towards a steady state at fixed voltages. */
#ifndef HOTBAND_DG_SOLVER_SETTLE_H
#define HOTBAND_DG_SOLVER_SETTLE_H

#include "dg/solver/newton.h"
#include "dg/solver/steady.h"

#include <math.h>

/* Rules for the length of the steps, in the order of trying. */
typedef enum {
    GAIT_NEWTON,
    GAIT_HEADLONG,
    GAIT_BOLD,
    GAIT_CAREFUL,
    GAIT_DAMPED,
    GAIT_COUNT
} GaitName;

typedef struct {
    State *state;
    SteadyOptions options;
    Monitor *monitor;
    Convergence *convergence;
    Newton *newton;
    double *rate, *change;
    const struct Gait *gait;
    double time_step, last_size;
    bool coarse_is_stale;
    int32_t steps, iterations; /* Newton's and Krylov's */
} Settler;

/* Steps whose linear solves stall cost many times the usual, so iterations are limited too: to
 * twice what the hardest of the random devices takes, and more if more steps are allowed. */
static inline bool settler_is_spent(const Settler *solver) {
    const double iterations_a_step = 25;
    return solver->steps >= solver->options.max_steps ||
           solver->iterations >=
               iterations_a_step * fmax(solver->options.max_steps, STEADY_MAX_STEPS);
}

/* From the state's values, until the tolerance is met or the gait stalls. */
Status settle(Settler *solver, GaitName gait, double tolerance, bool *settled);

#endif

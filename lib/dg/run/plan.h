/* A job as DG will do it. */
#ifndef HOTBAND_DG_RUN_PLAN_H
#define HOTBAND_DG_RUN_PLAN_H

#include "dg/solver/steady.h"
#include "dg/solver/transient.h"
#include "request/job.h"

typedef struct {
    const Job *job;
    Operators operators;
    Grid grid;
    const State *from; /* NULL for a cold start, and for another scheme's state */
    bool has_steady, has_transient;
    /* The job's, unless a transient goes on from another scheme's state: then that state's. */
    const double *steady_voltages;
    SteadyOptions steady;
    Transient transient;
    /* Canonical text of all that the result depends on. It has no paths, so that equal runs give
     * equal states, and it tells whether a checkpoint is this run's. */
    const char *description;
} Plan;

/* The job's case must have been fitted to the operators. */
Status plan_make(Arena *arena, const Operators *operators, const Job *job, Plan *plan);

#endif

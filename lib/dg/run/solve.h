/* Does a job by DG: finds the first state, or a checkpoint, and solves from there. */
#ifndef HOTBAND_DG_RUN_SOLVE_H
#define HOTBAND_DG_RUN_SOLVE_H

#include "dg/operator/operators.h"
#include "request/job.h"

/* The job's case must have been fitted to the operators, and the outcome must start empty. */
Status dg_solve(Arena *arena, const Operators *operators, const Job *job, Outcome *outcome);

#endif

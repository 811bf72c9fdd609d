/* The drift-diffusion scheme. */
#ifndef HOTBAND_DRIFT_DRIFT_H
#define HOTBAND_DRIFT_DRIFT_H

#include "drift/mobility.h"
#include "drift/nodal_problem.h"
#include "drift/nodal_state.h"

/* From nothing to the steady state, and its admittance at these frequencies in GHz. If the
 * iteration fails after it has reached a state, `state` holds that; otherwise its grid has no
 * tiles. */
Status drift_solve(Arena *arena, const NodalProblem *problem, const MobilityTable *mobility,
                   const double *frequencies, size_t frequency_count, NodalState *state);

#endif

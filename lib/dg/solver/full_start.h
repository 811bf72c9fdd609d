/* A first guess for the full band: the steady state of its average, which costs a hundredth as
 * much. */
#ifndef HOTBAND_DG_SOLVER_FULL_START_H
#define HOTBAND_DG_SOLVER_FULL_START_H

#include "dg/state/state.h"

/* Does nothing unless the state is a device's on the full band, and still at rest. It is left as it
 * was if the average has no steady state. Its voltages stay, as the origin for any stages. */
Status full_start_guess(State *state, const double *voltages);

#endif

/* The small-signal response of a steady state, from its Jacobian. */
#ifndef HOTBAND_SOLVER_ADMITTANCE_H
#define HOTBAND_SOLVER_ADMITTANCE_H

#include "solver/monitor.h"

/* Appends to the state's admittance, for each frequency in GHz, the total current density at the
 * measured contact per volt of exp(iωt) on the swept terminal. */
Status admittance_solve(State *state, const double *frequencies, size_t count, Monitor *monitor);

#endif

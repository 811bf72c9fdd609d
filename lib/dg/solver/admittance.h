/* The small-signal response of a steady state, from its Jacobian. */
#ifndef HOTBAND_DG_SOLVER_ADMITTANCE_H
#define HOTBAND_DG_SOLVER_ADMITTANCE_H

#include "dg/solver/monitor.h"

/* Gives the state two tables, with a row for each frequency in GHz. Per volt of exp(iωt) on the
 * swept terminal, SERIES_ADMITTANCE has the total current density at the measured contact, and
 * SERIES_CV that at the swept terminal itself, as a capacitance and a conductance. */
Status admittance_solve(State *state, const double *frequencies, size_t count, Monitor *monitor);

#endif

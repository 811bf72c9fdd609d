/* One pass of Gauss and Seidel's method over the levels, each of which is solved exactly. */
#ifndef HOTBAND_SHE_SWEEP_H
#define HOTBAND_SHE_SWEEP_H

#include "she/levels.h"

/* Emission is followed all the way in one pass down, and absorption in one pass up. */
typedef enum { SWEEP_DOWN, SWEEP_UP } SweepSense;

/* The numbers of scratch that a sweep takes. */
int64_t sweep_work_size(const Levels *levels);

/* It takes the offspring as they are. The last before a rebalance also sets the drifts. */
void levels_sweep(const Levels *levels, SweepSense sense, bool last, double *work);

/* Sets the offspring from the solution, two for each pair, and gives the pairs that each node
 * makes. Only for levels with ionisation. */
void sweep_ionise(const Levels *levels, double *pairs);

/* A population's share of the offspring. */
double sweep_offspring_share(const Levels *levels, int32_t population);

#endif

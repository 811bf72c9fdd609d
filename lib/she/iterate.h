/* Solving the levels together in a given field: sweeps and rebalancing, with Anderson's
 * acceleration. */
#ifndef HOTBAND_SHE_ITERATE_H
#define HOTBAND_SHE_ITERATE_H

#include "numeric/anderson.h"
#include "she/rebalance.h"

/* Of the flows one way and the other between two contacts: the sweeps resolve no smaller net flow.
 */
#define LEAST_RESOLVED_FLOW 1e-7

/* Relative changes in one iteration. */
typedef struct {
    double body; /* the largest of a node's spectrum as a whole, and of the terminals' flows */
    double tail; /* the largest on any level, down to SPECTRUM_DEPTH */
} Change;

typedef struct {
    const Levels *levels;
    Rebalance rebalance;
    Anderson anderson;
    double *before; /* the planes of f₀ */
    double *work;
    Change change;
} Iteration;

/* It lives in the levels' arena. */
Status iteration_new(Levels *levels, Iteration *iteration);

/* Call when the coefficients have changed. */
void iteration_restart(Iteration *iteration);

static inline bool iteration_is_within(const Iteration *iteration, Change wanted) {
    return iteration->change.body <= wanted.body && iteration->change.tail <= wanted.tail;
}

/* Goes on until it is within what is wanted, or for so many iterations. Counts its sweeps. */
void iteration_run(Iteration *iteration, Change wanted, int32_t most, int32_t *sweeps);

#endif

/* A sweep carries a change of density no further than a carrier diffuses between two phonons. So
 * after it, the spectrum at each node is scaled until the flows, summed over levels, balance. */
#ifndef HOTBAND_SHE_REBALANCE_H
#define HOTBAND_SHE_REBALANCE_H

#include "drift/network.h"
#include "she/levels.h"

typedef struct {
    Network whole; /* afterwards, the flows of all carriers; its x is 1 and its factors are stale */
    Network group;
    TerminalFlows flows;
    double *scales; /* [node] */
    double *drifts; /* [edge] */
} Rebalance;

Status rebalance_new(Arena *arena, const Levels *levels, Rebalance *rebalance);

/* The drifts, and the offspring with the whole network's source, must be the solution's. */
void rebalance_apply(const Levels *levels, Rebalance *rebalance);

#endif

/* A steady flow of carriers that is linear in one unknown x at each node: a density, or a factor on
 * a whole spectrum. The flow along an edge from a to b is forth · x[a] - back · x[b], and at a node
 *
 *     Σ flows out + leaving · x = entering + source.
 *
 * No coefficient is negative. So neither is x, and all its digits are right. */
#ifndef HOTBAND_DRIFT_NETWORK_H
#define HOTBAND_DRIFT_NETWORK_H

#include "drift/nodes.h"
#include "numeric/conserving_lu.h"

typedef struct {
    const Nodes *nodes;
    double *forth, *back;       /* [edge] */
    double *leaving, *entering; /* [node]: through its contact */
    double *source;             /* [node] */
    ConservingLu lu;
    double *work;
} Network;

Status network_new(Arena *arena, const Nodes *nodes, Network *network);

/* Call after changing forth, back or leaving. */
void network_factor(const Network *network);
void network_solve(const Network *network, double *x);

static inline double network_flow(const Network *network, const double *x, int32_t edge) {
    return network->forth[edge] * x[nodes_edge_start(network->nodes, edge)] -
           network->back[edge] * x[nodes_edge_end(network->nodes, edge)];
}

typedef struct {
    double net[CASE_MAX_TERMINALS];   /* that leave through each terminal */
    double gross[CASE_MAX_TERMINALS]; /* that pass between it and the others, either way */
} TerminalFlows;

/* Of a factored network. */
TerminalFlows network_terminal_flows(const Network *network);

/* The size of the largest net flow. */
double terminal_flows_largest(const TerminalFlows *flows);

#endif

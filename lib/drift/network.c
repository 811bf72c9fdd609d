#include "drift/network.h"

Status network_new(Arena *arena, const Nodes *nodes, Network *network) {
    *network = (Network){.nodes = nodes};
    ALLOCATE(arena, network->forth, nodes->edge_count);
    ALLOCATE(arena, network->back, nodes->edge_count);
    ALLOCATE(arena, network->leaving, nodes->count);
    ALLOCATE(arena, network->entering, nodes->count);
    ALLOCATE(arena, network->source, nodes->count);
    ALLOCATE(arena, network->work, nodes->count);
    return conserving_lu_new(arena, LU_SINGLE, &nodes->lattice, &nodes->pattern, &network->lu);
}

void network_factor(const Network *network) {
    for (int32_t node = 0; node < network->nodes->count; node++)
        network->lu.own[node] = network->leaving[node];
    for (int32_t edge = 0; edge < network->nodes->edge_count; edge++) {
        network->lu.forward[edge] = -network->back[edge];
        network->lu.backward[edge] = -network->forth[edge];
    }
    conserving_lu_factor(&network->lu);
}

void network_solve(const Network *network, double *x) {
    for (int32_t node = 0; node < network->nodes->count; node++)
        x[node] = network->entering[node] + network->source[node];
    conserving_lu_solve(&network->lu, x);
}

/* A contact's own carriers mostly return to it, so what leaves less what enters would lose a small
 * current in round-off. Instead those of each contact, and then the source's, are followed alone,
 * and only the ones that reach another contact are counted. The flows then add up exactly. */
TerminalFlows network_terminal_flows(const Network *network) {
    const Nodes *nodes = network->nodes;
    const int32_t terminals = nodes->grid->terminal_count;
    TerminalFlows flows = {{0}, {0}};
    for (int32_t origin = 0; origin <= terminals; origin++) {
        double *x = network->work, supplied = 0;
        for (int32_t node = 0; node < nodes->count; node++) {
            const bool own = nodes->terminals[node].terminal == origin;
            x[node] = origin == terminals ? network->source[node] : own * network->entering[node];
            supplied += x[node];
        }
        if (supplied == 0)
            continue;
        conserving_lu_solve(&network->lu, x);
        for (int32_t node = 0; node < nodes->count; node++) {
            const int32_t end = nodes->terminals[node].terminal;
            if (end < 0 || end == origin)
                continue;
            const double arriving = network->leaving[node] * x[node];
            flows.net[end] += arriving;
            flows.gross[end] += arriving;
            if (origin < terminals) {
                flows.net[origin] -= arriving;
                flows.gross[origin] += arriving;
            }
        }
    }
    return flows;
}

double terminal_flows_largest(const TerminalFlows *flows) {
    double largest = 0;
    for (int32_t terminal = 0; terminal < CASE_MAX_TERMINALS; terminal++)
        largest = fmax(largest, fabs(flows->net[terminal]));
    return largest;
}

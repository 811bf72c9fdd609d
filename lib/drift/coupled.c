/* Before each Newton step the density is solved afresh in the present field, so it is always
 * positive and right to its last digits. */
#include "drift/coupled.h"

#include <string.h>

/* The share of a node's outflows that leaks away in Newton's equations alone. In a region between
 * two high barriers round-off would otherwise decide the step of the quasi-Fermi level; this holds
 * it, and the next density moves it. */
static const double HOLDING_LEAK = 1e-11;

/* A net flow below this share of the flow one way is round-off. */
static const double LEAST_NET_FLOW = 1e-13;

/* With n = Nc exp(φ - U), the net flow J = P - Q has ∂J/∂φ_a = P and ∂J/∂U_a = -share · J at fixed
 * D. A further drift X ∝ n_a has ∂X/∂φ_a = X = -∂X/∂U_a. */
EdgeSlopes coupled_edge_slopes(const Stage *stage, int32_t edge) {
    const Continuity *continuity = &stage->continuity;
    const EdgeLaw *law = &continuity->laws[edge];
    const double start = stage->density[nodes_edge_start(&stage->nodes, edge)];
    const double end = stage->density[nodes_edge_end(&stage->nodes, edge)];
    const double forth = law->forth * start, back = law->back * end;
    const double net = fabs(forth - back) > LEAST_NET_FLOW * forth ? forth - back : 0;
    const double further[2] = {continuity->further_forth[edge] * start,
                               continuity->further_back[edge] * end};
    return (EdgeSlopes){
        {{net * (law->by_drop - law->share) - further[0], forth + net * law->by_fall + further[0]},
         {net * (law->share - 1 - law->by_drop) + further[1],
          -back - net * law->by_fall - further[1]}},
        net > 0   ? law->gain
        : net < 0 ? -law->gain
                  : 0};
}

static void load_edge(const Stage *stage, int32_t edge) {
    const ConservingLu *lu = &stage->jacobian;
    const int32_t ends[2] = {nodes_edge_start(&stage->nodes, edge),
                             nodes_edge_end(&stage->nodes, edge)};
    double *const other[2] = {lu->forward + JACOBIAN_BLOCK * edge,
                              lu->backward + JACOBIAN_BLOCK * edge};
    for (int32_t end = 0; end < 2; end++)
        if (!field_is_held(&stage->field, ends[end]))
            other[end][POISSON_BY_EDGE] = -stage->field.coupling[edge];
    if (stage->nodes.side[edge] == 0)
        return;
    const EdgeSlopes slopes = coupled_edge_slopes(stage, edge);
    /* The flow's factor in each end's outflow: the downstream one also gets the new electrons. */
    const double factors[2] = {1 + fmax(-slopes.pairs, 0), -1 - fmax(slopes.pairs, 0)};
    for (int32_t end = 0; end < 2; end++) {
        for (int32_t unknown = 0; unknown < 2; unknown++) {
            other[end][FLOW_BY_EDGE + unknown] = factors[end] * slopes.flow[1 - end][unknown];
            lu->own[JACOBIAN_BLOCK * ends[end] + FLOW_BY_EDGE + unknown] +=
                (factors[0] + factors[1]) * slopes.flow[end][unknown];
        }
    }
}

void coupled_load_jacobian(const Stage *stage) {
    const Nodes *nodes = &stage->nodes;
    conserving_lu_clear(&stage->jacobian);
    for (int32_t node = 0; node < nodes->count; node++) {
        double *own = stage->jacobian.own + JACOBIAN_BLOCK * node;
        const double electrons = nodes->volume[node] * stage->density[node];
        const double leaving = stage->continuity.network.leaving[node] * stage->density[node];
        const bool held = field_is_held(&stage->field, node);
        own[POISSON_BY_EDGE] = held ? 1
                                    : stage->field.stiffness[node] + electrons +
                                          field_holes(&stage->field, node, stage->band_edge[node]);
        own[POISSON_BY_LEVEL] = held ? 0 : -electrons;
        own[FLOW_BY_EDGE] = -leaving;
        own[FLOW_BY_LEVEL] = nodes->volume[node] > 0 ? leaving : 1;
    }
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        if (nodes->lattice.joined[edge])
            load_edge(stage, edge);
}

/* The guide is linear in the density, so the one that was just solved leaves no outflow. */
static void load_right_side(const Stage *stage) {
    const Nodes *nodes = &stage->nodes;
    const Network *network = &stage->continuity.network;
    const bool linear = !stage->continuity.table;
    field_residual(&stage->field, stage->band_edge, stage->density, stage->kept);
    for (int64_t node = 0; node < nodes->count; node++) {
        stage->step[2 * node] =
            field_is_held(&stage->field, (int32_t)node) ? 0 : -stage->kept[node];
        stage->step[2 * node + 1] = linear ? 0
                                           : network->entering[node] + network->source[node] -
                                                 network->leaving[node] * stage->density[node];
    }
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        const int64_t a = nodes_edge_start(nodes, edge), b = nodes_edge_end(nodes, edge);
        const double forth = network->forth[edge] * stage->density[a];
        const double back = network->back[edge] * stage->density[b];
        stage->jacobian.own[JACOBIAN_BLOCK * a + FLOW_BY_LEVEL] += HOLDING_LEAK * forth;
        stage->jacobian.own[JACOBIAN_BLOCK * b + FLOW_BY_LEVEL] += HOLDING_LEAK * back;
        stage->step[2 * a + 1] -= linear ? 0 : forth - back;
        stage->step[2 * b + 1] += linear ? 0 : forth - back;
    }
}

/* How far from linear a change of ln n is: in full where the electrons bend the potential. */
static double weigh_change(const Stage *stage, int32_t node, double change) {
    const double electrons = stage->nodes.volume[node] * stage->density[node];
    return fabs(change) * fmin(1, electrons * fmax(1, fabs(change)) / stage->field.stiffness[node]);
}

/* Returns the step's largest change of the band edge, and sets how far from linear it was. */
static double take_step(const Stage *stage, double *strain) {
    const double gentle = 1.5, most_log_change = 50;
    const Nodes *nodes = &stage->nodes;
    const double(*step)[2] = (const double(*)[2])stage->step;
    double largest = 0;
    *strain = 0;
    for (int32_t node = 0; node < nodes->count; node++) {
        if (!isfinite(step[node][0]) || !isfinite(step[node][1]))
            return INFINITY;
        largest = fmax(largest, fabs(step[node][0]));
        *strain = fmax(*strain, weigh_change(stage, node, step[node][1] - step[node][0]));
    }
    const double share = *strain > 0 ? fmin(1, gentle * log1p(*strain) / *strain) : 1;
    for (int32_t node = 0; node < nodes->count; node++) {
        const double wanted = share * step[node][0];
        const double change = share * (step[node][1] - step[node][0]);
        const double taken =
            wanted > 0 ? field_limit_step(&stage->field, node, stage->band_edge[node], 0, wanted)
                       : wanted;
        stage->band_edge[node] += taken;
        *strain = fmax(*strain, wanted - taken);
        if (nodes->volume[node] > 0)
            stage->density[node] =
                fmax(stage->density[node] * exp(fmin(change, most_log_change)), LEAST_DENSITY);
    }
    return largest;
}

/* Returns the largest change of ln n that this makes, and sets how far from linear that is. */
static double renew_density(const Stage *stage, double *strain) {
    const Nodes *nodes = &stage->nodes;
    double largest = 0;
    memcpy(stage->kept, stage->density, (size_t)nodes->count * sizeof *stage->kept);
    continuity_linearise(&stage->continuity, stage->band_edge, stage->density);
    continuity_solve(&stage->continuity, stage->density);
    for (int32_t node = 0; node < nodes->count; node++) {
        if (nodes->volume[node] == 0)
            continue;
        const double change = log(stage->density[node] / stage->kept[node]);
        largest = fmax(largest, fabs(change));
        *strain = fmax(*strain, weigh_change(stage, node, change));
    }
    return largest;
}

/* After a step that was far from linear, Poisson's equation is solved alone, as Gummel would. */
NewtonOutcome coupled_solve(Stage *stage, double tolerance, int32_t most_steps) {
    const double far_from_linear = 1, density_round_off = 1e-4;
    NewtonOutcome outcome = {.change = INFINITY};
    for (double strain = 0;; outcome.steps++, stage->course->newton_steps++) {
        const double renewal = renew_density(stage, &strain);
        outcome.converged =
            outcome.change <= tolerance && renewal <= fmax(tolerance, density_round_off);
        if (outcome.converged || outcome.steps == most_steps)
            return outcome;
        if (strain > far_from_linear) {
            field_screen(&stage->field, stage->band_edge, stage->density);
            renew_density(stage, &strain);
        }
        if (stage->continuity.table)
            continuity_linearise(&stage->continuity, stage->band_edge, stage->density);
        coupled_load_jacobian(stage);
        load_right_side(stage);
        conserving_lu_factor(&stage->jacobian);
        conserving_lu_solve(&stage->jacobian, stage->step);
        stage->change = outcome.change = take_step(stage, &strain);
        if (!isfinite(outcome.change))
            return outcome;
    }
}

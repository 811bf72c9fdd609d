/* The main phonon joins only the levels of one ladder, and may be the only strong process. Then
 * each ladder of each population diffuses almost alone, so these groups are balanced first, in
 * turn. */
#include "she/rebalance.h"

#include "she/odd.h"
#include "she/sweep.h"

/* Every `stride`th level from `phase`, of the populations in a range. */
typedef struct {
    int32_t phase, stride;
    Range populations;
} Group;

Status rebalance_new(Arena *arena, const Levels *levels, Rebalance *rebalance) {
    TRY(network_new(arena, levels->nodes, &rebalance->whole));
    TRY(network_new(arena, levels->nodes, &rebalance->group));
    ALLOCATE(arena, rebalance->scales, levels->nodes->count);
    ALLOCATE(arena, rebalance->work, 2 * levels->entries * levels->populations);
    return STATUS_OK;
}

static int32_t first_level(Group group, int32_t lowest) {
    return lowest + (group.phase - lowest % group.stride + group.stride) % group.stride;
}

/* The drift goes with its upwind node, as does whatever a negative spectrum would send. */
static void sum_edge(const Levels *levels, Group group, int32_t edge, const Network *network) {
    const Nodes *nodes = levels->nodes;
    const int32_t axis = nodes_edge_axis(nodes, edge), evens = levels->evens;
    const int32_t stride = 1 + levels->setting->expansion.odd_degrees;
    const Range shared = levels_along(levels, edge);
    double forth = 0, back = 0, drift = 0;
    for (int32_t level = first_level(group, shared.first); level < shared.end;
         level += group.stride) {
        const int64_t a = levels_slot(levels, nodes_edge_start(nodes, edge), level, 0);
        const int64_t b = levels_slot(levels, nodes_edge_end(nodes, edge), level, 0);
        for (int32_t p = group.populations.first; p < group.populations.end; p++) {
            const double conductance =
                flight_conductance(nodes, edge, levels->flights[axis] + (a + p) * stride);
            forth += conductance * levels->f[(a + p) * evens];
            back += conductance * levels->f[(b + p) * evens];
            drift += levels->drifts[axis][a + p];
        }
    }
    drift += fmin(forth, 0) - fmin(back, 0);
    network->forth[edge] = fmax(forth, 0) + fmax(drift, 0);
    network->back[edge] = fmax(back, 0) + fmax(-drift, 0);
}

static void sum_contact(const Levels *levels, Group group, int32_t node, const Network *network) {
    const Range own = levels_at(levels, node);
    double leaving = 0, entering = 0;
    for (int32_t level = first_level(group, own.first); level < own.end; level += group.stride) {
        const double supply = levels_supply(levels, node, level);
        for (int32_t p = group.populations.first; p < group.populations.end; p++) {
            const int64_t slot = levels_slot(levels, node, level, p);
            for (int32_t axis = 0; axis < 2; axis++) {
                const double *crossing = levels->setting->expansion.crossing[axis];
                const double area = levels->nodes->terminals[node].opening[axis] *
                                    levels->at_node[slot * NODE_COLUMNS + NODE_AREA + axis];
                entering += area * crossing[0] * supply;
                for (int32_t e = 0; e < levels->evens; e++)
                    leaving += area * crossing[e] * levels->f[slot * levels->evens + e];
            }
        }
    }
    network->leaving[node] = fmax(leaving, 0);
    network->entering[node] = entering;
}

static void sum_flight(const Levels *levels, Group group, const Network *network) {
    const Nodes *nodes = levels->nodes;
#pragma omp parallel for schedule(dynamic, 64)
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        sum_edge(levels, group, edge, network);
    for (int32_t node = 0; node < nodes->count; node++) {
        network->leaving[node] = network->entering[node] = 0;
        if (nodes_is_contact(nodes, node))
            sum_contact(levels, group, node, network);
    }
}

/* What collisions take from a group leaves it, and what they bring is its source. */
static void add_collisions(const Levels *levels, Group group, int32_t node,
                           const Network *network) {
    const int32_t p = group.populations.first;
    const int64_t columns = levels->table->box.columns, evens = levels->evens;
    const Range own = levels_at(levels, node);
    const int32_t first = first_level(group, own.first);
    const double *box = levels->in_box + levels_entry(levels, node, 0) * columns;
    const int64_t base = levels_slot(levels, node, 0, 0), populations = levels->populations;
    double lost = 0, gained = 0;
    for (int32_t level = first; levels->parents && level < own.end; level += group.stride) {
        lost += box[level * columns + p * BOX_COLUMNS + BOX_PAIRS] *
                levels->f[(base + level * populations + p) * evens];
        gained += sweep_offspring(levels, levels_entry(levels, node, level), p);
    }
    for (int32_t i = 0; i < levels->isotropic[p].count; i++) {
        const Inflow inflow = levels->isotropic[p].items[i];
        if (inflow.population == p && inflow.offset % group.stride == 0)
            continue;
        /* The way out to that level has the factor that the way in lacks. */
        const double out = inflow.offset > 0 ? exp(-inflow.offset * levels->table->width) : 1;
        for (int32_t level = first; level < own.end; level += group.stride) {
            const int32_t other = level + inflow.offset;
            if (!range_holds(own, other))
                continue;
            const double flow = box[(other > level ? other : level) * columns + inflow.column];
            gained += inflow.factor * flow *
                      levels->f[(base + other * populations + inflow.population) * evens];
            lost += out * flow * levels->f[(base + level * populations + p) * evens];
        }
    }
    network->leaving[node] += fmax(lost, 0);
    network->source[node] = fmax(gained, 0);
}

/* A node that nothing reaches or nothing leaves keeps its spectrum. */
static void find_scales(const Network *network, double *scales) {
    const double widest = 1e100;
    network_factor(network);
    network_solve(network, scales);
    for (int32_t node = 0; node < network->nodes->count; node++)
        if (!(scales[node] > 1 / widest && scales[node] < widest))
            scales[node] = 1;
}

static void scale_node(const Levels *levels, Group group, int32_t node, const double *scales) {
    const Nodes *nodes = levels->nodes;
    const Range own = levels_at(levels, node);
    const int32_t count = group.populations.end - group.populations.first;
    for (int32_t level = first_level(group, own.first); level < own.end; level += group.stride) {
        const int64_t slot = levels_slot(levels, node, level, group.populations.first);
        for (int64_t i = slot * levels->evens; i < (slot + count) * levels->evens; i++)
            levels->f[i] *= scales[node];
        for (int32_t axis = 0; axis < nodes->dimensions && (levels->directed || levels->evens > 1);
             axis++) {
            const int32_t edge = nodes_edge(nodes, axis, node);
            if (nodes->side[edge] == 0)
                continue;
            const double ends[] = {scales[node], scales[nodes_edge_end(nodes, edge)]};
            for (int64_t i = slot; i < slot + count; i++)
                levels->drifts[axis][i] *= ends[levels->drifts[axis][i] < 0];
            for (int64_t i = slot * levels->odds;
                 levels->directed && i < (slot + count) * levels->odds; i++)
                levels->w[axis][i] *= (ends[0] + ends[1]) / 2;
        }
    }
}

static void scale_group(const Levels *levels, Group group, const double *scales) {
#pragma omp parallel for schedule(dynamic, 64)
    for (int32_t node = 0; node < levels->nodes->count; node++)
        scale_node(levels, group, node, scales);
}

static void balance_group(const Levels *levels, Group group, const Rebalance *rebalance) {
    sum_flight(levels, group, &rebalance->group);
#pragma omp parallel for schedule(dynamic, 64)
    for (int32_t node = 0; node < levels->nodes->count; node++)
        add_collisions(levels, group, node, &rebalance->group);
    find_scales(&rebalance->group, rebalance->scales);
    scale_group(levels, group, rebalance->scales);
}

static void balance_all(const Levels *levels, Rebalance *rebalance) {
    const Nodes *nodes = levels->nodes;
    const Network *network = &rebalance->whole;
    const Group all = {0, 1, {0, levels->populations}};
    const double *scales = rebalance->scales;
    sum_flight(levels, all, network);
    for (int32_t node = 0; levels->parents && node < nodes->count; node++) {
        double pairs = 0;
        for (int32_t entry = levels->starts[node]; entry < levels->starts[node + 1]; entry++)
            pairs += sweep_pairs(levels, entry);
        network->source[node] = pairs;
    }
    find_scales(network, rebalance->scales);
    rebalance->flows = network_terminal_flows(network);
    scale_group(levels, all, scales);
    for (int32_t node = 0; node < nodes->count; node++)
        network->leaving[node] *= scales[node];
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        network->forth[edge] *= scales[nodes_edge_start(nodes, edge)];
        network->back[edge] *= scales[nodes_edge_end(nodes, edge)];
    }
}

void rebalance_apply(const Levels *levels, Rebalance *rebalance) {
    const int32_t ladders = levels->table->ladders;
    odd_measure_drifts(levels, rebalance->work);
    for (int32_t phase = ladders; ladders * levels->populations > 1 && phase-- > 0;)
        for (int32_t p = levels->populations; p-- > 0;)
            balance_group(levels, (Group){phase, ladders, {p, p + 1}}, rebalance);
    balance_all(levels, rebalance);
}

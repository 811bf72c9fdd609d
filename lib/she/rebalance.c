/* The main phonon joins only the levels of one ladder, and may be the only strong process. Then
 * each ladder of each kind of valley diffuses almost alone, so these groups are balanced first, in
 * turn.
 */
#include "she/rebalance.h"

#include "she/sweep.h"

/* Every `stride`th level from `phase`, of the populations in a range. */
typedef struct {
    int32_t phase, stride;
    Range populations;
} Group;

Status rebalance_new(Arena *arena, const Levels *levels, Rebalance *rebalance) {
    TRY(network_new(arena, levels->nodes, &rebalance->whole));
    TRY(network_new(arena, levels->nodes, &rebalance->group));
    ALLOCATE(arena, rebalance->scales, levels->nodes->count + levels->nodes->lattice.offsets[0]);
    ALLOCATE(arena, rebalance->drifts, levels->nodes->edge_count);
    return STATUS_OK;
}

/* The drift goes with its upwind node, as does whatever a negative spectrum would send. */
SPECIALISED void sum_edges(const Levels *levels, Group group, Range piece, int32_t axis,
                           const Network *network, double *all_drifts) {
    const Nodes *nodes = levels->nodes;
    const int32_t first = nodes_edge(nodes, axis, 0), offset = nodes->lattice.offsets[axis];
    double *restrict forth = network->forth + first, *restrict back = network->back + first;
    double *restrict drift = all_drifts + first;
    for (int32_t node = piece.first; node < piece.end; node++)
        forth[node] = back[node] = drift[node] = 0;
    for (int32_t level = group.phase; level < levels->count; level += group.stride) {
        const Range span = range_shared(piece, levels_edge_span(levels, level, axis));
        for (int32_t p = group.populations.first;
             p < group.populations.end && span.first < span.end; p++) {
            const double *roots = levels_roots(levels, level, p, axis, 1),
                         *f = levels_f(levels, level, p, 0);
            for (int32_t node = span.first; node < span.end; node++) {
                forth[node] += roots[node] * roots[node] * f[node];
                back[node] += roots[node] * roots[node] * f[node + offset];
            }
            if (!levels->drifts[axis])
                continue;
            const double *drifts = levels_row(levels, levels->drifts[axis], p, level);
            for (int32_t node = span.first; node < span.end; node++)
                drift[node] += drifts[node];
        }
    }
    for (int32_t node = piece.first; node < piece.end; node++) {
        const double weight = levels_edge_weight(nodes, first + node);
        const double ahead = forth[node] > 0 ? forth[node] : 0,
                     behind = back[node] > 0 ? back[node] : 0;
        const double rest = drift[node] + weight * ((forth[node] - ahead) - (back[node] - behind));
        forth[node] = weight * ahead + (rest > 0 ? rest : 0);
        back[node] = weight * behind + (rest < 0 ? -rest : 0);
    }
}

/* What collisions take from a group's population leaves it, and what they bring is its source. */
SPECIALISED void sum_collisions(const Levels *levels, Group group, int32_t p, Range piece,
                                const Network *network) {
    const double share = levels->offspring ? sweep_offspring_share(levels, p) : 0;
    double *restrict lost = network->leaving, *restrict gained = network->source;
    for (int32_t level = group.phase; level < levels->count; level += group.stride) {
        const double *f = levels_f(levels, level, p, 0);
        const Range own = range_shared(piece, levels->spans[level]);
        if (own.first >= own.end)
            continue;
        if (levels->offspring) {
            const double *pairs = levels_in_box(levels, level, p, BOX_PAIRS);
            const double *offspring = levels_row(levels, levels->offspring, 0, level);
            for (int32_t node = own.first; node < own.end; node++) {
                lost[node] += pairs[node] * f[node];
                gained[node] += share * offspring[node];
            }
        }
        for (int32_t i = 0; i < levels->isotropic[p].count; i++) {
            const Inflow inflow = levels->isotropic[p].items[i];
            const Range span = range_shared(own, levels_span_with(levels, level, inflow.offset));
            if (span.first >= span.end || (range_holds(group.populations, inflow.population) &&
                                           inflow.offset % group.stride == 0))
                continue;
            const double *flows =
                levels_row(levels, levels->in_box, inflow.column, inflow_upper(inflow, level));
            const double *other = levels_f(levels, level + inflow.offset, inflow.population, 0);
            for (int32_t node = span.first; node < span.end; node++) {
                gained[node] += inflow.factor * flows[node] * other[node];
                lost[node] += inflow.way_out * flows[node] * f[node];
            }
        }
    }
    for (int32_t node = piece.first; node < piece.end; node++) {
        lost[node] = lost[node] > 0 ? lost[node] : 0;
        gained[node] = gained[node] > 0 ? gained[node] : 0;
    }
}

FOR_EACH_INSTRUCTION_SET
static void sum_piece(const Levels *levels, Group group, Range piece, const Rebalance *rebalance,
                      const Network *network) {
    const bool whole = network == &rebalance->whole;
    for (int32_t axis = 0; axis < 2 && axis < levels->nodes->dimensions; axis++)
        sum_edges(levels, group, piece, axis, network, rebalance->drifts);
    for (int32_t node = piece.first; node < piece.end; node++) {
        network->leaving[node] = 0;
        network->source[node] = whole ? network->source[node] : 0;
    }
    for (int32_t p = group.populations.first; !whole && p < group.populations.end; p++)
        sum_collisions(levels, group, p, piece, network);
}

static void add_contact(const Levels *levels, Group group, int32_t node, const Network *network) {
    const Range own = levels->ranges[node];
    const int32_t first =
        own.first + (group.phase - own.first % group.stride + group.stride) % group.stride;
    double leaving = 0, entering = 0;
    for (int32_t level = first; level < own.end; level += group.stride) {
        const double supply = levels_supply(levels, node, level);
        for (int32_t axis = 0; axis < 2; axis++) {
            const double *crossing = levels->setting->expansion.crossing[axis];
            const double opening = levels->nodes->terminals[node].opening[axis];
            for (int32_t p = group.populations.first; opening > 0 && p < group.populations.end;
                 p++) {
                const double area =
                    opening * levels_at_node(levels, level, p, NODE_AREA + axis)[node];
                entering += area * crossing[0] * supply;
                for (int32_t e = 0; e < levels->evens; e++)
                    leaving += area * crossing[e] * levels_f(levels, level, p, e)[node];
            }
        }
    }
    network->leaving[node] += fmax(leaving, 0);
    network->entering[node] = entering;
}

/* A drift is scaled with its upwind node, as the network has it, and w with both. */
SPECIALISED void scale_edges(const Levels *levels, int32_t level, int32_t p, int32_t axis,
                             Range piece, const double *scales) {
    const Range span = range_shared(piece, levels_edge_span(levels, level, axis));
    const double *ends = scales + levels->nodes->lattice.offsets[axis];
    double *restrict drifts = levels_row(levels, levels->drifts[axis], p, level);
    for (int32_t node = span.first; node < span.end; node++) {
        const double start = scales[node], end = ends[node];
        drifts[node] *= drifts[node] < 0 ? end : start;
    }
    for (int32_t odd = 0; levels->directed && odd < levels->odds; odd++) {
        double *restrict w =
            levels_row(levels, levels->w[axis], odd * levels->populations + p, level);
        for (int32_t node = span.first; node < span.end; node++)
            w[node] *= (scales[node] + ends[node]) / 2;
    }
}

FOR_EACH_INSTRUCTION_SET
static void scale_piece(const Levels *levels, Group group, Range piece, const double *scales) {
    for (int32_t level = group.phase; level < levels->count; level += group.stride) {
        const Range span = range_shared(piece, levels->spans[level]);
        for (int32_t p = group.populations.first;
             p < group.populations.end && span.first < span.end; p++) {
            for (int32_t e = 0; e < levels->evens; e++) {
                double *restrict f = levels_f(levels, level, p, e);
                for (int32_t node = span.first; node < span.end; node++)
                    f[node] *= scales[node];
            }
            for (int32_t axis = 0; axis < 2 && levels->drifts[axis]; axis++)
                scale_edges(levels, level, p, axis, piece, scales);
        }
    }
}

/* A node that nothing reaches or nothing leaves keeps its spectrum. */
static void balance(const Levels *levels, Group group, const Rebalance *rebalance,
                    const Network *network) {
    const double widest = 1e100;
    const Setting *setting = levels->setting;
    double *scales = rebalance->scales;
#pragma omp parallel for schedule(static) if (levels->threaded)
    for (int32_t piece = 0; piece < levels_pieces(levels); piece++)
        sum_piece(levels, group, levels_piece(levels, piece), rebalance, network);
    for (int32_t i = 0; i < setting->contact_count; i++)
        add_contact(levels, group, setting->contacts[i], network);
    network_factor(network);
    network_solve(network, scales);
    for (int32_t node = 0; node < levels->nodes->count; node++)
        if (!(scales[node] > 1 / widest && scales[node] < widest))
            scales[node] = 1;
#pragma omp parallel for schedule(static) if (levels->threaded)
    for (int32_t piece = 0; piece < levels_pieces(levels); piece++)
        scale_piece(levels, group, levels_piece(levels, piece), scales);
}

void rebalance_apply(const Levels *levels, Rebalance *rebalance) {
    const Nodes *nodes = levels->nodes;
    const Network *whole = &rebalance->whole;
    const int32_t ladders = levels->table->ladders;
    const double *scales = rebalance->scales;
    const CarrierPopulation *all = levels->table->carrier->populations;
    const bool several = ladders > 1 || all[levels->populations - 1].family != all[0].family;
    for (int32_t phase = ladders; several && phase-- > 0;) {
        for (Range family = {levels->populations, 0}; family.first > 0;) {
            family = (Range){family.first - 1, family.first};
            while (family.first > 0 && all[family.first - 1].family == all[family.first].family)
                family.first--;
            balance(levels, (Group){phase, ladders, family}, rebalance, &rebalance->group);
        }
    }
    balance(levels, (Group){0, 1, {0, levels->populations}}, rebalance, whole);
    rebalance->flows = network_terminal_flows(whole);
    for (int32_t node = 0; node < nodes->count; node++)
        whole->leaving[node] *= scales[node];
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        whole->forth[edge] *= scales[nodes_edge_start(nodes, edge)];
        whole->back[edge] *= scales[nodes_edge_end(nodes, edge)];
    }
}

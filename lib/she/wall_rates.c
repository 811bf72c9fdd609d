/* What the harmonics miss of a rough wall. An expansion of order N takes the carriers that graze
 * the wall for ones that fly along it, and never lets them hit it. They make 4/(N + 1)² of the
 * friction, to within a tenth of that by Gauss's rule, and all of it at order 1.
 *
 * Of a flow along a wall, the carriers that arrive at it carry ⟨Ω_n⁺ · 3Ω_t²⟩ = 3/16 of A times the
 * momentum, and the share 1 - p of them loses it. That friction is given to the level's carriers
 * near the wall as a rate, which falls off over a free path. In an inversion layer all of them
 * share it alike, and a thick film gets Fuchs's correction. */
#include "she/levels.h"

#include <string.h>

/* A carrier's last flight to the wall spans about this share of a free path, across it. */
static const double DEPTH = 0.5;

/* The rate is dropped beyond so many depths, or so many edges. */
static const double FURTHEST = 4;
enum { MOST_EDGES = 256 };

static double edge_mean(const Levels *levels, int32_t edge, int32_t level, int32_t p,
                        int32_t column) {
    const double *values = levels_at_node(levels, level, p, column);
    return (values[nodes_edge_start(levels->nodes, edge)] +
            values[nodes_edge_end(levels->nodes, edge)]) /
           2;
}

static void add_level(const Levels *levels, const Wall *wall, int32_t level, int32_t p,
                      double depth) {
    const Nodes *nodes = levels->nodes;
    const int32_t step = wall->inwards * nodes->lattice.offsets[wall->normal];
    double weights[MOST_EDGES], states = 0, distance = 0;
    int32_t count = 0;
    for (int32_t edge = wall->edge; count < MOST_EDGES && distance < FURTHEST * depth;
         edge += step) {
        if (!range_holds(levels_along(levels, edge), level))
            break;
        weights[count] = exp(-distance / depth);
        states +=
            weights[count++] * nodes->side[edge] * edge_mean(levels, edge, level, p, NODE_STATES);
        const int32_t node = nodes_edge_start(nodes, edge), below = step > 0 ? node : node + step;
        if (nodes_position(nodes, node, wall->normal) + wall->inwards < 0 ||
            nodes->side[nodes_edge(nodes, wall->normal, below)] == 0)
            break;
        distance += nodes->length[nodes_edge(nodes, wall->normal, below)];
    }
    const double missed = 1.0 / (levels->degrees * levels->degrees);
    const double friction = 3.0 / 16 * missed * wall->roughness *
                            edge_mean(levels, wall->edge, level, p, NODE_AREA + wall->normal);
    for (int32_t i = 0; states > 0 && i < count; i++) {
        const int32_t node = nodes_edge_start(nodes, wall->edge + i * step);
        levels_row(levels, levels->wall_rates[1 - wall->normal], p, level)[node] +=
            friction * weights[i] / states;
    }
}

void levels_set_wall_rates(const Levels *levels, const FlightPath *paths, int32_t level) {
    const Setting *setting = levels->setting;
    const Range span = levels->spans[level];
    for (int32_t axis = 0; axis < 2; axis++)
        for (int32_t p = 0; p < levels->populations; p++)
            memset(levels_row(levels, levels->wall_rates[axis], p, level) + span.first, 0,
                   (size_t)(span.end - span.first) * sizeof(double));
    for (const Wall *wall = setting->walls; wall < setting->walls + setting->wall_count; wall++) {
        FlightSums sums[MAX_POPULATIONS];
        if (!range_holds(levels_along(levels, wall->edge), level))
            continue;
        flight_sums(&paths[wall->edge], level, 1, sums);
        for (int32_t p = 0; p < levels->populations; p++)
            if (sums[p].square > 0)
                add_level(levels, wall, level, p, DEPTH * sums[p].diffusion[0] / sums[p].area);
    }
}

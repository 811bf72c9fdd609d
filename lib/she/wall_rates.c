/* Rough walls at order 1, whose one even harmonic cannot feel them.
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

typedef struct {
    int32_t edge;   /* that lies on it */
    int32_t normal; /* the axis across it */
    int32_t inwards;
    double roughness;
} Wall;

static double edge_mean(const Levels *levels, int32_t edge, int32_t level, int32_t p,
                        int32_t column) {
    const int64_t a = levels_slot(levels, nodes_edge_start(levels->nodes, edge), level, p);
    const int64_t b = levels_slot(levels, nodes_edge_end(levels->nodes, edge), level, p);
    return (levels->at_node[a * NODE_COLUMNS + column] +
            levels->at_node[b * NODE_COLUMNS + column]) /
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
    const double friction = 3.0 / 16 * wall->roughness *
                            edge_mean(levels, wall->edge, level, p, NODE_AREA + wall->normal);
    for (int32_t i = 0; states > 0 && i < count; i++) {
        const int32_t node = nodes_edge_start(nodes, wall->edge + i * step);
        levels->wall_rates[1 - wall->normal][levels_slot(levels, node, level, p)] +=
            friction * weights[i] / states;
    }
}

static void add_wall(const Levels *levels, const Wall *wall) {
    const Nodes *nodes = levels->nodes;
    const double *edges = levels->setting->stage->band_edge;
    const double barrier = flight_barrier(edges[nodes_edge_start(nodes, wall->edge)],
                                          edges[nodes_edge_end(nodes, wall->edge)]);
    const FlightPath path = {levels->table, &levels->setting->edge_rates, wall->edge,
                             1 - wall->normal,
                             level_table_place(levels->table, levels->lowest - barrier)};
    const Range shared = levels_along(levels, wall->edge);
    for (int32_t level = shared.first; level < shared.end; level++) {
        for (int32_t p = 0; p < levels->populations; p++) {
            const FlightSums sums = flight_sums(&path, level, p, 1);
            if (sums.square > 0)
                add_level(levels, wall, level, p, DEPTH * sums.diffusion[0] / sums.area);
        }
    }
}

void levels_add_wall_rates(const Levels *levels) {
    const Grid *grid = levels->nodes->grid;
    for (int32_t axis = 0; axis < 2; axis++)
        memset(levels->wall_rates[axis], 0,
               (size_t)levels->entries * (size_t)levels->populations * sizeof(double));
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        for (int32_t face = 0; face < MAX_FACES; face++) {
            const int32_t normal = face_axis(face), side = face_side(face);
            const Boundary *boundary = grid_boundary(grid, cell, normal, side);
            if (boundary->terminal < 0 && boundary->specularity < 1 &&
                grid_next_cell(grid, cell, normal, side) < 0)
                add_wall(levels, &(Wall){nodes_tile_edge(levels->nodes, grid->tile_of[cell],
                                                         1 - normal, side),
                                         normal, side == LOW ? 1 : -1, 1 - boundary->specularity});
        }
    }
}

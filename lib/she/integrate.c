/* The coefficients that follow from the band edge. This file has the collisions over each box. */
#include "she/levels.h"

#include <omp.h>
#include <string.h>

/* The node itself, and then a point in each of its tiles. */
typedef struct {
    int32_t count;
    TablePlace places[5];
    double volumes[5];
} BoxPoints;

static void add_point(const Levels *levels, double band_edge, double volume, BoxPoints *points) {
    points->places[points->count] = level_table_place(levels->table, levels->lowest - band_edge);
    points->volumes[points->count++] = volume;
}

static void list_box_points(const Levels *levels, BoxPoints *boxes) {
    const Nodes *nodes = levels->nodes;
    const Grid *grid = nodes->grid;
    const double *edges = levels->integrated;
    for (int32_t node = 0; node < nodes->count; node++)
        add_point(levels, edges[node], BOX_NODE_WEIGHT * nodes->volume[node], &boxes[node]);
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const int32_t tile = grid->tile_of[cell];
        const double volume =
            (1 - BOX_NODE_WEIGHT) * grid_area(grid, tile) / (2 * nodes->dimensions);
        int32_t corners[4];
        for (int32_t corner = 0; corner < 4; corner++)
            corners[corner] = nodal_corner(grid, tile, corner);
        for (int32_t own = 0; own < 4; own += nodes->dimensions == 2 ? 1 : 2)
            add_point(levels,
                      (4 * edges[corners[own]] +
                       2 * (edges[corners[own ^ 1]] + edges[corners[own ^ 2]]) +
                       edges[corners[own ^ 3]]) /
                          9,
                      volume, &boxes[corners[own]]);
    }
}

/* Puts the sum over a box's first `count` points into a node's place in the planes. */
SPECIALISED void sum_points(const Levels *levels, const Columns *columns, const BoxPoints *box,
                            int32_t count, bool by_volume, int32_t level, double *planes) {
    const double *rows[5];
    double weights[5][2];
    for (int32_t i = 0; i < count; i++) {
        const TablePlace *place = &box->places[i];
        const int64_t row = place->row + (int64_t)level * levels->table->divisions;
        rows[i] = level_table_row(levels->table, columns, row < 0 ? 0 : row);
        for (int32_t next = 0; next < 2; next++)
            weights[i][next] =
                row < 0 ? 0 : place->weights[next] * (by_volume ? box->volumes[i] : 1);
    }
    for (int32_t first = 0; first < columns->columns; first += QUAD) {
        Quad sum = {0};
        for (int32_t i = 0; i < count; i++)
            sum += weights[i][0] * QUAD_AT(rows[i] + first) +
                   weights[i][1] * QUAD_AT(rows[i] + columns->columns + first);
        UNROLLED (lane, QUAD)
            if (first + lane < columns->columns)
                planes[(first + lane) * levels->plane] = sum[lane];
    }
}

/* The carriers that ionisation leaves land on the level that holds their energy at the node. */
static void find_landings(const Levels *levels, int32_t level) {
    const CarrierPopulation *lowest = levels->table->carrier->populations;
    const double width = levels->table->width, *pairs = levels_in_box(levels, level, 0, BOX_PAIRS);
    for (int32_t node = levels->spans[level].first; node < levels->spans[level].end; node++) {
        int32_t *landing = &levels->landings[levels->bases[level] + node];
        const double band_edge = levels->integrated[node];
        *landing = level;
        if (pairs[node] == 0)
            continue;
        const double left = carrier_sample(lowest, lowest->offspring,
                                           levels_energy(levels, level) + width / 2 - band_edge);
        *landing = (int32_t)((band_edge + fmax(left, width / 8) - levels->lowest) / width);
    }
}

FOR_EACH_INSTRUCTION_SET
static void integrate_boxes(const Levels *levels, const BoxPoints *boxes, int32_t level) {
    const LevelTable *table = levels->table;
    double *at_node = levels_row(levels, levels->at_node, 0, level);
    double *in_box = levels_row(levels, levels->in_box, 0, level);
    for (int32_t node = levels->spans[level].first; node < levels->spans[level].end; node++) {
        if (!range_holds(levels->ranges[node], level))
            continue;
        sum_points(levels, &table->node, &boxes[node], 1, false, level, at_node + node);
        sum_points(levels, &table->box, &boxes[node], boxes[node].count, true, level,
                   in_box + node);
    }
    if (levels->landings)
        find_landings(levels, level);
}

FOR_EACH_INSTRUCTION_SET
static void sum_losses(const Levels *levels, int32_t level, int32_t p) {
    double *restrict loss = levels_row(levels, levels->loss, p, level);
    const double *pairs = levels_in_box(levels, level, p, BOX_PAIRS);
    for (int32_t node = levels->spans[level].first; node < levels->spans[level].end; node++)
        loss[node] = pairs[node];
    for (int32_t i = 0; i < levels->isotropic[p].count; i++) {
        const Inflow inflow = levels->isotropic[p].items[i];
        const Range span = levels_span_with(levels, level, inflow.offset);
        if (span.first >= span.end)
            continue;
        const double *flows =
            levels_row(levels, levels->in_box, inflow.column, inflow_upper(inflow, level));
        for (int32_t node = span.first; node < span.end; node++)
            loss[node] += inflow.way_out * flows[node];
    }
}

Status levels_integrate(const Levels *levels) {
    SCOPED_ARENA(scratch);
    const Nodes *nodes = levels->nodes;
    const int64_t work_size = 2 * (int64_t)nodes->count * levels->populations;
    BoxPoints *boxes = NULL;
    FlightPath *paths = NULL;
    double *work = NULL;
    ALLOCATE(&scratch, boxes, nodes->count);
    ALLOCATE(&scratch, paths, nodes->edge_count);
    ALLOCATE(&scratch, work, work_size * omp_get_max_threads());
    memcpy(levels->integrated, levels->setting->stage->band_edge,
           (size_t)nodes->count * sizeof(double));
    list_box_points(levels, boxes);
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        const double barrier = flight_barrier(levels->integrated[nodes_edge_start(nodes, edge)],
                                              levels->integrated[nodes_edge_end(nodes, edge)]);
        paths[edge] = (FlightPath){levels->table, &levels->setting->edge_rates, edge,
                                   nodes_edge_axis(nodes, edge),
                                   level_table_place(levels->table, levels->lowest - barrier)};
    }
#pragma omp parallel if (levels->threaded)
    {
#pragma omp for schedule(dynamic, 2)
        for (int32_t level = 0; level < levels->count; level++) {
            integrate_boxes(levels, boxes, level);
            if (levels->wall_rates[0])
                levels_set_wall_rates(levels, paths, level);
            levels_integrate_edges(levels, paths, level, work + work_size * omp_get_thread_num());
        }
#pragma omp for schedule(dynamic, 8)
        for (int32_t level = 0; level < levels->count; level++)
            for (int32_t p = 0; p < levels->populations; p++)
                sum_losses(levels, level, p);
    }
    return STATUS_OK;
}

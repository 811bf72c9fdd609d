/* The coefficients that follow from the band edge: collisions over each box, and flight along each
 * edge. */
#include "base/simd.h"
#include "she/levels.h"

#include <string.h>

typedef struct {
    double band_edge, volume;
} BoxPoint;

/* The node itself, and then a point in each of its tiles. Returns how many. */
static int32_t list_box_points(const Levels *levels, int32_t node, BoxPoint points[5]) {
    const Nodes *nodes = levels->nodes;
    const Grid *grid = nodes->grid;
    const double *edges = levels->setting->stage->band_edge;
    const int32_t tiles = 2 * nodes->dimensions;
    int32_t count = 0;
    points[count++] = (BoxPoint){edges[node], BOX_NODE_WEIGHT * nodes->volume[node]};
    for (int32_t which = 0; which < tiles; which++) {
        const int32_t own = nodes->dimensions == 2 ? which : 2 * which; /* its corner of the tile */
        const int32_t i = nodes_position(nodes, node, 0) - own / 2;
        const int32_t j = nodes_position(nodes, node, 1) - own % 2;
        const int32_t tile = i * grid->axes[1].cells + j;
        if (i < 0 || j < 0 || i == grid->axes[0].cells || j == grid->axes[1].cells ||
            grid->tiles[tile].cell < 0)
            continue;
        const double across = edges[nodal_corner(grid, tile, own ^ 1)];
        const double along = edges[nodal_corner(grid, tile, own ^ 2)];
        const double opposite = edges[nodal_corner(grid, tile, own ^ 3)];
        points[count++] = (BoxPoint){(4 * edges[node] + 2 * (across + along) + opposite) / 9,
                                     (1 - BOX_NODE_WEIGHT) * grid_area(grid, tile) / tiles};
    }
    return count;
}

static void sum_losses(const Levels *levels, int32_t node) {
    const LevelTable *table = levels->table;
    const int64_t count = levels->starts[node + 1] - levels->starts[node];
    const int64_t columns = table->box.columns, populations = levels->populations;
    const double *box = levels->in_box + levels->starts[node] * columns;
    double *loss = levels->loss + levels->starts[node] * populations;
    for (int64_t i = 0; i < count; i++)
        for (int64_t p = 0; p < populations; p++)
            loss[i * populations + p] = box[i * columns + p * BOX_COLUMNS + BOX_PAIRS];
    for (int32_t e = 0; e < table->isotropic.count; e++) {
        const Exchange own = table->isotropic.items[e];
        for (int64_t i = own.drop; i < count; i++) {
            loss[i * populations + own.from] += box[i * columns + own.column];
            loss[(i - own.drop) * populations + own.to] +=
                own.reverse * box[i * columns + own.column];
        }
    }
}

/* The carriers that ionisation leaves land on the level that holds their energy at the node. */
static void find_parents(const Levels *levels, int32_t node) {
    const CarrierPopulation *lowest = levels->table->carrier->populations;
    const double band_edge = levels->setting->stage->band_edge[node], width = levels->table->width;
    const Range own = levels_at(levels, node);
    for (int32_t level = own.first; level < own.end; level++)
        levels->parents[levels_entry(levels, node, level)] = (Range){0, 0};
    for (int32_t level = own.first; level < own.end; level++) {
        const int64_t entry = levels_entry(levels, node, level);
        if (levels->in_box[entry * levels->table->box.columns + BOX_PAIRS] == 0)
            continue;
        const double energy = levels_energy(levels, level) + width / 2 - band_edge;
        const double left = fmax(carrier_sample(lowest, lowest->offspring, energy), width / 8);
        const int32_t landing = (int32_t)((band_edge + left - levels->lowest) / width);
        Range *parents = &levels->parents[levels_entry(levels, node, landing)];
        *parents = (Range){parents->end > 0 ? parents->first : (int32_t)entry, (int32_t)entry + 1};
    }
}

FOR_EACH_INSTRUCTION_SET
static void integrate_box(const Levels *levels, int32_t node) {
    const LevelTable *table = levels->table;
    const Range own = levels_at(levels, node);
    const size_t count = (size_t)(own.end - own.first);
    BoxPoint points[5];
    TablePlace places[5];
    const int32_t point_count = list_box_points(levels, node, points);
    for (int32_t i = 0; i < point_count; i++)
        places[i] = level_table_place(table, levels->lowest - points[i].band_edge);
    double *at_node = levels->at_node + (int64_t)levels->starts[node] * table->node.columns;
    double *in_box = levels->in_box + (int64_t)levels->starts[node] * table->box.columns;
    memset(at_node, 0, count * (size_t)table->node.columns * sizeof *at_node);
    memset(in_box, 0, count * (size_t)table->box.columns * sizeof *in_box);
    for (int32_t level = own.first; level < own.end; level++) {
        level_table_add(table, &table->node, places[0], level, 1, at_node);
        for (int32_t i = 0; i < point_count; i++)
            level_table_add(table, &table->box, places[i], level, points[i].volume, in_box);
        at_node += table->node.columns;
        in_box += table->box.columns;
    }
    sum_losses(levels, node);
    if (levels->parents)
        find_parents(levels, node);
}

/* Rates add as resistances, 1/[g a²/ν]. The closure's is closure · |∂ ln A|/[g a]. Order 1 adds it
 * in quadrature, or it would slow the carriers in every strong field. */
SPECIALISED void fill_flight(const Levels *levels, int32_t degrees, const FlightSums *sums,
                             double length, double wall_rate, double *flight, double *odd_scales) {
    const double closing = levels->setting->expansion.closure * 4 * fabs(flight[0]) / length;
    UNROLLED (k, degrees) {
        double diffusion = sums->diffusion[k];
        if (wall_rate > 0)
            diffusion /= 1 + wall_rate * diffusion / sums->square;
        const double ratio = k + 1 == degrees ? closing * diffusion / sums->area : 0;
        diffusion /= degrees == 1 ? sqrt(1 + ratio * ratio) : 1 + ratio;
        flight[1 + k] = sqrt(diffusion) / length;
        if (odd_scales)
            odd_scales[k] = flight[1 + k] * length / sums->area;
    }
}

SPECIALISED void integrate_edge_with(const Levels *levels, int32_t degrees, int32_t edge) {
    const Nodes *nodes = levels->nodes;
    const LevelTable *table = levels->table;
    const double *edges = levels->setting->stage->band_edge;
    const int32_t axis = nodes_edge_axis(nodes, edge);
    const int32_t a = nodes_edge_start(nodes, edge), b = nodes_edge_end(nodes, edge);
    const FlightPath path = {
        table, &levels->setting->edge_rates, edge, axis,
        level_table_place(table, levels->lowest - flight_barrier(edges[a], edges[b]))};
    const Range shared = levels_along(levels, edge);
    for (int32_t level = shared.first; level < shared.end; level++) {
        for (int32_t p = 0; p < levels->populations; p++) {
            const int64_t slot = levels_slot(levels, a, level, p);
            double *flight = levels->flights[axis] + slot * (1 + degrees);
            double *odd_scales =
                levels->directed ? levels->odd_scales[axis] + slot * degrees : NULL;
            const FlightSums sums = flight_sums(&path, level, p, degrees);
            flight[0] = flight_bend(
                levels->at_node[slot * NODE_COLUMNS + NODE_AREA + axis],
                levels
                    ->at_node[levels_slot(levels, b, level, p) * NODE_COLUMNS + NODE_AREA + axis]);
            if (sums.square > 0) {
                fill_flight(levels, degrees, &sums, nodes->length[edge],
                            levels->wall_rates[axis] ? levels->wall_rates[axis][slot] : 0, flight,
                            odd_scales);
                continue;
            }
            UNROLLED (k, degrees) {
                flight[1 + k] = 0;
                if (odd_scales)
                    odd_scales[k] = 0;
            }
        }
        if (levels->directed) {
            double *row =
                levels->on_edge[axis] + levels_entry(levels, a, level) * table->edge.columns;
            memset(row, 0, (size_t)table->edge.columns * sizeof *row);
            level_table_add(table, &table->edge, path.place, level, 1, row);
        }
    }
}

FOR_EACH_INSTRUCTION_SET
static void integrate_edge(const Levels *levels, int32_t edge) {
    const int32_t degrees = levels->setting->expansion.odd_degrees;
    if (degrees == 1)
        integrate_edge_with(levels, 1, edge);
    else if (degrees == 2)
        integrate_edge_with(levels, 2, edge);
    else
        integrate_edge_with(levels, degrees == 3 ? 3 : 4, edge);
}

void levels_integrate(const Levels *levels) {
    const Nodes *nodes = levels->nodes;
    memcpy(levels->integrated, levels->setting->stage->band_edge,
           (size_t)nodes->count * sizeof *levels->integrated);
#pragma omp parallel for schedule(dynamic, 16)
    for (int32_t node = 0; node < nodes->count; node++)
        if (nodes->volume[node] > 0)
            integrate_box(levels, node);
    if (levels->wall_rates[0])
        levels_add_wall_rates(levels);
#pragma omp parallel for schedule(dynamic, 16)
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        if (nodes->side[edge] > 0)
            integrate_edge(levels, edge);
}

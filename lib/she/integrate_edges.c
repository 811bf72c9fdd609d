/* The coefficients of flight along each edge of a level. */
#include "she/levels.h"

/* µm: the length of an edge that is not there. */
static const double TINY = 1e-100;

/* In cells. A longer free path is cut to this, or round-off would decide a ballistic flow. Each
 * cell then adds a millionth of the ballistic resistance. */
static const double LONGEST_PATH = 1e6;

/* Leaves [g a²/ν] in place of each root, and [g a] and [g a²] in `work`, by population. */
SPECIALISED void sum_edges(const Levels *levels, int32_t degrees, const FlightPath *paths,
                           int32_t level, int32_t axis, double *work) {
    const LevelTable *table = levels->table;
    const Range span = levels_edge_span(levels, level, axis);
    const int64_t count = levels->nodes->count;
    double *flights = levels_row(levels, levels->flights[axis], 0, level);
    for (int32_t node = span.first; node < span.end; node++) {
        const int32_t edge = nodes_edge(levels->nodes, axis, node);
        FlightSums sums[MAX_POPULATIONS];
        if (!range_holds(levels_along(levels, edge), level))
            continue;
        flight_sums(&paths[edge], level, degrees, sums);
        for (int64_t p = 0; p < paths[edge].table->populations; p++) {
            work[2 * p * count + node] = sums[p].area;
            work[(2 * p + 1) * count + node] = sums[p].square;
            UNROLLED (k, degrees)
                flights[(p * (1 + degrees) + 1 + k) * levels->plane + node] = sums[p].diffusion[k];
        }
        const double *row = level_table_row(
            table, &table->edge, paths[edge].place.row + (int64_t)level * table->divisions);
        const double *weights = paths[edge].place.weights;
        for (int32_t c = 0; c < table->edge.columns; c++)
            levels_row(levels, levels->on_edge[axis], c, level)[node] =
                row ? weights[0] * row[c] + weights[1] * row[table->edge.columns + c] : 0;
    }
}

/* Rates add as resistances, 1/[g a²/ν]. The closure's is closure · |∂ ln A|/[g a]. Order 1 adds it
 * in quadrature, or it would slow the carriers in every strong field. Where nothing flies the roots
 * stay 0, whatever `areas` holds. */
SPECIALISED void take_roots(const Levels *levels, int32_t degrees, int32_t level, int32_t axis,
                            int32_t p, const double *areas, const double *squares) {
    const Range span = levels_edge_span(levels, level, axis);
    const double *crossing = levels_at_node(levels, level, p, NODE_AREA + axis);
    const double *lengths = levels->nodes->length + nodes_edge(levels->nodes, axis, 0);
    const int32_t offset = levels->nodes->lattice.offsets[axis];
    const double closure = 4 * levels->setting->expansion.closure;
    double *restrict bends = levels_bends(levels, level, p, axis);
    for (int32_t node = span.first; node < span.end; node++)
        bends[node] = flight_bend(crossing[node], crossing[node + offset]);
    UNROLLED (k, degrees) {
        double *restrict roots = levels_roots(levels, level, p, axis, 2 * k + 1);
        if (levels->wall_rates[axis]) {
            const double *rates = levels_row(levels, levels->wall_rates[axis], p, level);
            for (int32_t node = span.first; node < span.end; node++)
                roots[node] /= 1 + rates[node] * roots[node] / (squares[node] + DBL_MIN);
        }
        for (int32_t node = span.first; node < span.end; node++) {
            const double length = lengths[node] + TINY;
            const double path = roots[node] / (length * areas[node] + DBL_MIN);
            const double ratio = k + 1 < degrees ? 0 : closure * fabs(bends[node]) * path;
            const double slowing =
                (degrees == 1 ? sqrt(1 + ratio * ratio) : 1 + ratio) + path / LONGEST_PATH;
            roots[node] = sqrt(roots[node] / (length * length * slowing));
        }
        if (!levels->directed)
            continue;
        double *restrict scales =
            levels_row(levels, levels->odd_scales[axis], p * degrees + k, level);
        for (int32_t node = span.first; node < span.end; node++)
            scales[node] = roots[node] * lengths[node] / (areas[node] + DBL_MIN);
    }
}

SPECIALISED void integrate_with(const Levels *levels, int32_t degrees, const FlightPath *paths,
                                int32_t level, double *work) {
    const int64_t count = levels->nodes->count;
    for (int32_t axis = 0; axis < 2 && axis < levels->nodes->dimensions; axis++) {
        sum_edges(levels, degrees, paths, level, axis, work);
        for (int32_t p = 0; p < levels->populations; p++)
            take_roots(levels, degrees, level, axis, p, work + 2 * p * count,
                       work + (2 * p + 1) * count);
    }
}

FOR_EACH_INSTRUCTION_SET
void levels_integrate_edges(const Levels *levels, const FlightPath *paths, int32_t level,
                            double *work) {
    if (levels->degrees == 1)
        integrate_with(levels, 1, paths, level, work);
    else if (levels->degrees == 2)
        integrate_with(levels, 2, paths, level, work);
    else if (levels->degrees == 3)
        integrate_with(levels, 3, paths, level, work);
    else
        integrate_with(levels, 4, paths, level, work);
}

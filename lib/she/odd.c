#include "she/odd.h"

SPECIALISED void clear(Range span, double *values) {
    for (int32_t node = span.first; node < span.end; node++)
        values[node] = 0;
}

/* An edge's test functions meet one harmonic of its own w over its volume, and that of the edges
 * across it over a quarter of each cell that they share. This gives that sum for the edges along an
 * axis. `cells` is scratch. */
SPECIALISED void meet(const Levels *levels, int32_t level, int32_t axis, const double *own,
                      const double *across, double *restrict cells, double *restrict met) {
    const Nodes *nodes = levels->nodes;
    const Range span = levels_edge_span(levels, level, axis);
    const int32_t along = nodes->lattice.offsets[axis], beside = nodes->lattice.offsets[1 - axis];
    const double *sides = nodes->side + nodes_edge(nodes, axis, 0);
    const double *lengths = nodes->length + nodes_edge(nodes, axis, 0);
    for (int32_t node = span.first; node < span.end; node++)
        met[node] = sides[node] * lengths[node] * own[node];
    if (nodes->dimensions == 1 || levels->evens == 1)
        return;
    for (int32_t node = span.first; node < span.end - beside; node++) {
        cells[node] = levels->setting->quarters[node] * (across[node] + across[node + along]);
        met[node] += cells[node];
    }
    for (int32_t node = span.first; node < span.end - beside; node++)
        met[node + beside] += cells[node];
}

static inline double *odd_row(const Levels *levels, double *planes, int32_t level, int32_t p,
                              int32_t odd) {
    return levels_row(levels, planes, odd * levels->populations + p, level);
}

/* lag = Σ K w'/√(gν · gν'), over the levels that an exchange K comes from. */
SPECIALISED void set_lags(const Levels *levels, int32_t level, int32_t p, int32_t axis,
                          int32_t odd) {
    const int32_t degree = levels->setting->expansion.odd_degree[odd];
    const int32_t scale_plane = p * levels->degrees + degree / 2;
    const double *own = levels_row(levels, levels->odd_scales[axis], scale_plane, level);
    double *restrict lags = odd_row(levels, levels->lags[axis], level, p, odd);
    clear(levels->spans[level], lags);
    for (int32_t i = 0; i < levels->odd[p].count; i++) {
        const Inflow inflow = levels->odd[p].items[i];
        const Range span = levels_span_with(levels, level, inflow.offset);
        if (inflow.degree != degree || span.first >= span.end)
            continue;
        const double *other =
            levels_row(levels, levels->odd_scales[axis], scale_plane, level + inflow.offset);
        const double *flows =
            levels_row(levels, levels->on_edge[axis], inflow.column, inflow_upper(inflow, level));
        const double *w = odd_row(levels, levels->w[axis], level + inflow.offset, p, odd);
        for (int32_t node = span.first; node < span.end; node++)
            lags[node] += inflow.factor * own[node] * flows[node] * other[node] * w[node];
    }
}

/* right_side -= (root · (∓stream + bend · turn))ᵀ met, at the two ends of each edge */
SPECIALISED void test_with(const Levels *levels, int32_t level, int32_t p, int32_t axis,
                           int32_t odd, const double *met, double *right_side) {
    const Expansion *expansion = &levels->setting->expansion;
    const Range span = levels_edge_span(levels, level, axis);
    const double *bends = levels_bends(levels, level, p, axis);
    const double *roots = levels_roots(levels, level, p, axis, expansion->odd_degree[odd]);
    for (int32_t e = 0; e < levels->evens; e++) {
        const double turn = expansion->turn[axis][odd * levels->evens + e];
        const double stream = expansion->stream[axis][odd * levels->evens + e];
        for (int32_t end = 0; end < 2 && (turn != 0 || stream != 0); end++) {
            double *restrict side = right_side + (int64_t)e * levels->nodes->count +
                                    end * levels->nodes->lattice.offsets[axis];
            const double signed_stream = end ? stream : -stream;
            for (int32_t node = span.first; node < span.end; node++)
                side[node] -= met[node] * roots[node] * (bends[node] * turn + signed_stream);
        }
    }
}

FOR_EACH_INSTRUCTION_SET
void odd_add_lags(const Levels *levels, int32_t level, int32_t population, double *right_side,
                  double *work) {
    const int32_t last = levels->nodes->dimensions - 1;
    double *met = work + levels->nodes->count;
    for (int32_t odd = 0; odd < levels->odds; odd++) {
        for (int32_t axis = 0; axis < 2 && axis <= last; axis++)
            set_lags(levels, level, population, axis, odd);
        for (int32_t axis = 0; axis < 2 && axis <= last; axis++) {
            meet(levels, level, axis, odd_row(levels, levels->lags[axis], level, population, odd),
                 odd_row(levels, levels->lags[last - axis], level, population, odd), work, met);
            test_with(levels, level, population, axis, odd, met, right_side);
        }
    }
}

/* One harmonic of w: its lag, and what the even harmonics from `first` on give it. */
SPECIALISED void stream_into(const Levels *levels, int32_t level, int32_t p, int32_t axis,
                             int32_t odd, int32_t first, double *restrict w) {
    const Expansion *expansion = &levels->setting->expansion;
    const Range span = levels_edge_span(levels, level, axis);
    const int32_t offset = levels->nodes->lattice.offsets[axis];
    const double *bends = levels_bends(levels, level, p, axis);
    const double *roots = levels_roots(levels, level, p, axis, expansion->odd_degree[odd]);
    const double *lags =
        levels->directed ? odd_row(levels, levels->lags[axis], level, p, odd) : NULL;
    clear(levels->spans[level], w);
    for (int32_t node = span.first; lags && node < span.end; node++)
        w[node] = lags[node];
    for (int32_t e = first; e < levels->evens; e++) {
        const double turn = expansion->turn[axis][odd * levels->evens + e];
        const double stream = expansion->stream[axis][odd * levels->evens + e];
        const double *f = levels_f(levels, level, p, e);
        if (turn == 0 && stream == 0)
            continue;
        for (int32_t node = span.first; node < span.end; node++)
            w[node] += roots[node] * (stream * (f[node + offset] - f[node]) +
                                      bends[node] * turn * (f[node] + f[node + offset]));
    }
}

FOR_EACH_INSTRUCTION_SET
void odd_update(const Levels *levels, int32_t level, int32_t population) {
    for (int32_t axis = 0; axis < 2 && axis < levels->nodes->dimensions; axis++)
        for (int32_t odd = 0; odd < levels->odds; odd++)
            stream_into(levels, level, population, axis, odd, 0,
                        odd_row(levels, levels->w[axis], level, population, odd));
}

/* flow = -(root/√3) · the harmonic of degree 1 that points along the edge, as its test meets it */
FOR_EACH_INSTRUCTION_SET
void odd_measure_drifts(const Levels *levels, int32_t level, int32_t population, double *work) {
    const int64_t count = levels->nodes->count;
    const int32_t dimensions = levels->nodes->dimensions;
    for (int32_t axis = 0; axis < 2 && axis < dimensions; axis++) {
        const Range span = levels_edge_span(levels, level, axis);
        const double *roots = levels_roots(levels, level, population, axis, 1);
        double *restrict drifts = levels_row(levels, levels->drifts[axis], population, level);
        for (int32_t along = 0; along < 2 && along < dimensions; along++)
            stream_into(levels, level, population, along, axis, 1, work + (along != axis) * count);
        meet(levels, level, axis, work, work + count, work + 2 * count, drifts);
        for (int32_t node = span.first; node < span.end; node++)
            drifts[node] *= -roots[node] / sqrt(3);
    }
}

double odd_flow(const Levels *levels, int32_t edge, int32_t level, int32_t population) {
    const Nodes *nodes = levels->nodes;
    const int32_t axis = nodes_edge_axis(nodes, edge), node = nodes_edge_start(nodes, edge);
    const double root = levels_roots(levels, level, population, axis, 1)[node];
    const double *f = levels_f(levels, level, population, 0);
    return levels_edge_weight(nodes, edge) * root * root *
               (f[node] - f[nodes_edge_end(nodes, edge)]) +
           (levels->drifts[axis] ? levels_row(levels, levels->drifts[axis], population, level)[node]
                                 : 0);
}

#include "she/floor.h"

/* A beam along the edges has a third of that estimate, so only ringing goes under this share. */
static const double LEAST_SHARE = 0.1;

static inline double positive(double value) {
    return value > 0 ? value : 0;
}

SPECIALISED void add_edges(const Levels *levels, int32_t level, int32_t population, int32_t axis,
                           double *restrict in, double *restrict out) {
    const Range span = levels_edge_span(levels, level, axis);
    const int32_t first = nodes_edge(levels->nodes, axis, 0);
    const int32_t offset = levels->nodes->lattice.offsets[axis];
    const double *roots = levels_roots(levels, level, population, axis, 1);
    const double *f = levels_f(levels, level, population, 0);
    for (int32_t end = 0; end < 2; end++) {
        const int32_t own = end * offset, other = offset - own;
        for (int32_t node = span.first; node < span.end; node++) {
            const double conductance =
                levels_edge_weight(levels->nodes, first + node) * roots[node] * roots[node];
            in[node + own] += conductance * positive(f[node + other]);
            out[node + own] += conductance;
        }
    }
}

FOR_EACH_INSTRUCTION_SET
void floor_apply(const Levels *levels, int32_t level, int32_t population, const double *gains,
                 double *work) {
    const Setting *setting = levels->setting;
    const Range span = levels->spans[level];
    const double *loss = levels_row(levels, levels->loss, population, level);
    double *restrict in = work, *restrict out = work + levels->nodes->count;
    for (int32_t node = span.first; node < span.end; node++) {
        in[node] = positive(gains[node]);
        out[node] = loss[node];
    }
    for (int32_t axis = 0; axis < 2 && axis < levels->nodes->dimensions; axis++) {
        const double *areas = levels_at_node(levels, level, population, NODE_AREA + axis);
        add_edges(levels, level, population, axis, in, out);
        for (int32_t i = 0; i < setting->contact_count; i++) {
            const int32_t node = setting->contacts[i];
            if (range_holds(span, node))
                out[node] += levels->nodes->terminals[node].opening[axis] * areas[node] *
                             setting->expansion.crossing[axis][0];
        }
    }
    double *restrict f = levels_f(levels, level, population, 0);
    for (int32_t node = span.first; node < span.end; node++) {
        const double least = out[node] > 0 ? LEAST_SHARE * in[node] / (out[node] + DBL_MIN) : 0;
        f[node] = f[node] < least ? least : f[node];
    }
}

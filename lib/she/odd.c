/* An edge's test functions meet its own w over its volume, and those of the edges across it over a
 * quarter of each tile that they share. */
#include "she/odd.h"

#include "base/simd.h"

typedef struct {
    int32_t count;
    int32_t nodes[4]; /* that they start from */
    double areas[4];
} Crossings;

static Crossings find_crossings(const Nodes *nodes, int32_t edge) {
    const int32_t axis = nodes_edge_axis(nodes, edge), node = nodes_edge_start(nodes, edge);
    const Grid *grid = nodes->grid;
    Crossings found = {0};
    for (int32_t back = 0; nodes->dimensions == 2 && back < 2; back++) {
        int32_t place[] = {nodes_position(nodes, node, 0), nodes_position(nodes, node, 1)};
        place[1 - axis] -= back;
        const int32_t tile = place[0] * grid->axes[1].cells + place[1];
        if (place[1 - axis] < 0 || place[1 - axis] == grid->axes[1 - axis].cells ||
            grid->tiles[tile].cell < 0)
            continue;
        const int32_t corner = node - back * nodes->lattice.offsets[1 - axis];
        for (int32_t end = 0; end < 2; end++, found.count++) {
            found.nodes[found.count] = corner + end * nodes->lattice.offsets[axis];
            found.areas[found.count] =
                nodes->length[corner] * nodes->length[nodes->count + corner] / 4;
        }
    }
    return found;
}

/* lag = Σ K w'/√(gν · gν'), over the levels that an exchange K comes from. */
static void set_lags(const Levels *levels, int32_t edge, int32_t level, int32_t p) {
    const Expansion *expansion = &levels->setting->expansion;
    const int32_t axis = nodes_edge_axis(levels->nodes, edge), degrees = expansion->odd_degrees;
    const int64_t entry = levels_entry(levels, nodes_edge_start(levels->nodes, edge), level);
    const int64_t slot = entry * levels->populations + p;
    const Range shared = levels_along(levels, edge);
    double *lags = levels->lags[axis] + slot * levels->odds;
    for (int32_t o = 0; o < levels->odds; o++)
        lags[o] = 0;
    for (int32_t i = 0; range_holds(shared, level) && i < levels->odd[p].count; i++) {
        const Inflow *inflow = &levels->odd[p].items[i];
        if (!range_holds(shared, level + inflow->offset) || inflow->degree > expansion->order)
            continue;
        const int64_t other = slot + inflow->offset * levels->populations;
        const int64_t upper = entry + (inflow->offset > 0 ? inflow->offset : 0);
        const double *scales = levels->odd_scales[axis] + inflow->degree / 2;
        const double factor =
            inflow->factor * scales[slot * degrees] * scales[other * degrees] *
            levels->on_edge[axis][upper * levels->table->edge.columns + inflow->column];
        for (int32_t o = 0; o < levels->odds; o++)
            if (expansion->odd_degree[o] == inflow->degree)
                lags[o] += factor * levels->w[axis][other * levels->odds + o];
    }
}

static void add_edge_lags(const Levels *levels, int32_t edge, int32_t level, int32_t p,
                          double *right_side) {
    const Nodes *nodes = levels->nodes;
    const Expansion *expansion = &levels->setting->expansion;
    const double *flight = levels_flight(levels, edge, level, p);
    if (!flight)
        return;
    const int32_t axis = nodes_edge_axis(nodes, edge), evens = levels->evens, odds = levels->odds;
    const int32_t a = nodes_edge_start(nodes, edge), b = nodes_edge_end(nodes, edge);
    const Crossings crossings = find_crossings(nodes, edge);
    double met[MAX_ODDS];
    for (int32_t o = 0; o < odds; o++)
        met[o] = nodes->side[edge] * nodes->length[edge] *
                 levels->lags[axis][levels_slot(levels, a, level, p) * odds + o];
    for (int32_t i = 0; i < crossings.count; i++) {
        if (!levels_flight(levels, nodes_edge(nodes, 1 - axis, crossings.nodes[i]), level, p))
            continue;
        const double *lags =
            levels->lags[1 - axis] + levels_slot(levels, crossings.nodes[i], level, p) * odds;
        for (int32_t o = 0; o < odds; o++)
            met[o] += crossings.areas[i] * lags[o];
    }
    for (int32_t o = 0; o < odds; o++) {
        const double weight = met[o] * flight[1 + expansion->odd_degree[o] / 2];
        for (int32_t e = 0; e < evens; e++) {
            const double turning = flight[0] * expansion->turn[axis][o * evens + e];
            const double streaming = expansion->stream[axis][o * evens + e];
            right_side[(int64_t)a * evens + e] -= weight * (turning - streaming);
            right_side[(int64_t)b * evens + e] -= weight * (turning + streaming);
        }
    }
}

void odd_add_lags(const Levels *levels, int32_t level, int32_t population, double *right_side) {
    const Elimination *pattern = levels->systems[level * levels->populations + population].pattern;
    const Nodes *nodes = levels->nodes;
    for (int32_t k = 0; k < pattern->count; k++)
        for (int32_t axis = 0; axis < nodes->dimensions; axis++)
            set_lags(levels, nodes_edge(nodes, axis, pattern->nodes[k]), level, population);
    for (int32_t k = 0; k < pattern->count; k++)
        for (int32_t axis = 0; axis < nodes->dimensions; axis++)
            add_edge_lags(levels, nodes_edge(nodes, axis, pattern->nodes[k]), level, population,
                          right_side);
}

/* One harmonic of w, without its lag, from the even ones from `first` on. */
SPECIALISED double streamed(const Expansion *expansion, int32_t axis, int32_t odd, int32_t first,
                            const double *flight, const double *start, const double *end) {
    const int32_t evens = expansion->evens;
    const double *stream = expansion->stream[axis] + odd * evens;
    const double *turn = expansion->turn[axis] + odd * evens;
    double sum = 0;
    for (int32_t e = first;
         e < evens && expansion->even_degree[e] <= expansion->odd_degree[odd] + 1; e++)
        sum += stream[e] * (end[e] - start[e]) + flight[0] * turn[e] * (start[e] + end[e]);
    return flight[1 + expansion->odd_degree[odd] / 2] * sum;
}

void odd_update(const Levels *levels, int32_t level, int32_t population) {
    const Elimination *pattern = levels->systems[level * levels->populations + population].pattern;
    const Nodes *nodes = levels->nodes;
    for (int32_t k = 0; k < pattern->count; k++) {
        for (int32_t axis = 0; axis < nodes->dimensions; axis++) {
            const int32_t a = pattern->nodes[k], b = a + nodes->lattice.offsets[axis];
            const int64_t slot = levels_slot(levels, a, level, population);
            const double *flight =
                levels_flight(levels, nodes_edge(nodes, axis, a), level, population);
            for (int32_t o = 0; o < levels->odds; o++)
                levels->w[axis][slot * levels->odds + o] =
                    !flight ? 0
                            : levels->lags[axis][slot * levels->odds + o] +
                                  streamed(&levels->setting->expansion, axis, o, 0, flight,
                                           levels->f + slot * levels->evens,
                                           levels->f + levels_slot(levels, b, level, population) *
                                                           levels->evens);
        }
    }
}

/* The harmonics of degree 1 in w, but for f₀'s part: the one along the edge into the drifts, and
 * the one across it into `across`. */
static void measure_edge(const Levels *levels, int32_t edge, double *across) {
    const Nodes *nodes = levels->nodes;
    const Expansion *expansion = &levels->setting->expansion;
    const int32_t axis = nodes_edge_axis(nodes, edge);
    const Range shared = levels_along(levels, edge);
    if (shared.first >= shared.end)
        return;
    const int64_t a = levels_slot(levels, nodes_edge_start(nodes, edge), shared.first, 0);
    const int64_t b = levels_slot(levels, nodes_edge_end(nodes, edge), shared.first, 0);
    for (int64_t i = 0; i < (int64_t)(shared.end - shared.first) * levels->populations; i++) {
        const double *flight = levels->flights[axis] + (a + i) * (1 + expansion->odd_degrees);
        for (int32_t o = 0; o < 2 && o < nodes->dimensions; o++) {
            const double lag = levels->directed && flight[1] > 0
                                   ? levels->lags[axis][(a + i) * levels->odds + o]
                                   : 0;
            (o == axis ? levels->drifts[axis] : across)[a + i] =
                lag + streamed(expansion, axis, o, 1, flight, levels->f + (a + i) * levels->evens,
                               levels->f + (b + i) * levels->evens);
        }
    }
}

/* flow = -(root/√3) · the harmonic along the edge, over the volumes that it meets */
static void gather_edge(const Levels *levels, int32_t edge, const double *across) {
    const Nodes *nodes = levels->nodes;
    const int32_t axis = nodes_edge_axis(nodes, edge), node = nodes_edge_start(nodes, edge);
    const int32_t stride = 1 + levels->setting->expansion.odd_degrees;
    const Range shared = levels_along(levels, edge);
    if (shared.first >= shared.end)
        return;
    const Crossings crossings = levels->evens > 1 ? find_crossings(nodes, edge) : (Crossings){0};
    const int64_t first = levels_slot(levels, node, shared.first, 0);
    const int64_t end = levels_slot(levels, node, shared.end, 0);
    double *drifts = levels->drifts[axis];
    for (int64_t slot = first; slot < end; slot++)
        drifts[slot] *= nodes->side[edge] * nodes->length[edge];
    for (int32_t i = 0; i < crossings.count; i++) {
        const Range other = levels_along(levels, nodes_edge(nodes, 1 - axis, crossings.nodes[i]));
        const int32_t low = other.first > shared.first ? other.first : shared.first;
        const int32_t high = other.end < shared.end ? other.end : shared.end;
        const int64_t own = levels_slot(levels, node, low, 0);
        const int64_t theirs = levels_slot(levels, crossings.nodes[i], low, 0);
        for (int64_t k = 0; k < (int64_t)(high - low) * levels->populations; k++)
            drifts[own + k] += crossings.areas[i] * across[theirs + k];
    }
    for (int64_t slot = first; slot < end; slot++)
        drifts[slot] *= -levels->flights[axis][slot * stride + 1] / sqrt(3);
}

void odd_measure_drifts(const Levels *levels, double *work) {
    const Nodes *nodes = levels->nodes;
    const int64_t slots = levels->entries * levels->populations;
    if (levels->evens == 1 && !levels->directed)
        return;
#pragma omp parallel
    {
#pragma omp for schedule(dynamic, 32)
        for (int32_t edge = 0; edge < nodes->edge_count; edge++)
            measure_edge(levels, edge, work + nodes_edge_axis(nodes, edge) * slots);
#pragma omp for schedule(dynamic, 32)
        for (int32_t edge = 0; edge < nodes->edge_count; edge++)
            gather_edge(levels, edge, work + (1 - nodes_edge_axis(nodes, edge)) * slots);
    }
}

double odd_flow(const Levels *levels, int32_t edge, int32_t level, int32_t population) {
    const Nodes *nodes = levels->nodes;
    const double *flight = levels_flight(levels, edge, level, population);
    const int64_t a = levels_slot(levels, nodes_edge_start(nodes, edge), level, population);
    const int64_t b = levels_slot(levels, nodes_edge_end(nodes, edge), level, population);
    return !flight ? 0
                   : flight_conductance(nodes, edge, flight) *
                             (levels->f[a * levels->evens] - levels->f[b * levels->evens]) +
                         levels->drifts[nodes_edge_axis(nodes, edge)][a];
}

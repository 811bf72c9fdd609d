#include "she/measure.h"

#include "she/odd.h"
#include "she/spectrum.h"

double she_flux_at(const Levels *levels, int32_t node, int32_t axis, int32_t level,
                   int32_t population) {
    const Nodes *nodes = levels->nodes;
    const int32_t after = nodes_edge(nodes, axis, node);
    double flux = 0;
    int32_t count = 0;
    for (int32_t back = 0; back < 2 && back <= nodes_position(nodes, node, axis); back++) {
        const int32_t edge = after - back * nodes->lattice.offsets[axis];
        count += nodes->side[edge] > 0;
        if (range_holds(levels_along(levels, edge), level))
            flux += odd_flow(levels, edge, level, population) / nodes->side[edge];
    }
    return count == 2 ? flux / 2 : nodes->terminals[node].opening[axis] > 0 ? flux : 0;
}

/* The populations' flows are made to add up to the network's, which has all its digits. */
static void measure_edge(const Levels *levels, int32_t edge, double flow, const NodalState *state) {
    const Nodes *nodes = levels->nodes;
    const int32_t axis = nodes_edge_axis(nodes, edge);
    const int32_t a = nodes_edge_start(nodes, edge), b = nodes_edge_end(nodes, edge);
    const Range shared = levels_along(levels, edge);
    const double *density = levels->setting->stage->density;
    double flows[MAX_POPULATIONS] = {0}, total = 0, size = 0;
    for (int32_t p = 0; p < levels->populations; p++) {
        for (int32_t level = shared.first; level < shared.end; level++)
            flows[p] += odd_flow(levels, edge, level, p);
        total += flows[p];
        size += fabs(flows[p]);
    }
    /* Where they are nearly all round-off, the populations share the flow as they do the density.
     */
    const bool resolved = fabs(total - flow) < 0.01 * fabs(flow) && size < 1e3 * fabs(flow);
    for (int32_t p = 0; p < levels->populations; p++) {
        const NodalPopulation *own = &state->populations[p];
        const double share = (own->density[a] + own->density[b]) / (density[a] + density[b]);
        own->flux[axis][a] =
            (resolved ? flows[p] + share * (flow - total) : share * flow) / nodes->side[edge];
    }
}

static Status measure_populations(const Levels *levels, const Network *network, NodalState *state) {
    SCOPED_ARENA(scratch);
    const Nodes *nodes = levels->nodes;
    double *flows = NULL, *ones = NULL;
    ALLOCATE(&scratch, flows, nodes->edge_count);
    ALLOCATE(&scratch, ones, nodes->count);
    for (int32_t p = 0; p < levels->populations; p++) {
        NodalPopulation *own = &state->populations[p];
        own->name = levels->table->carrier->populations[p].name;
        spectrum_add(levels, p, NODE_STATES, own->density);
        spectrum_add(levels, p, NODE_ENERGY, own->energy);
        for (int32_t node = 0; node < nodes->count; node++) {
            own->energy[node] =
                own->density[node] != 0 ? own->energy[node] / own->density[node] : 0;
            ones[node] = 1;
        }
    }
    stage_edge_flows(network, ones, flows);
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        if (nodes->side[edge] > 0)
            measure_edge(levels, edge, flows[edge], state);
    return STATUS_OK;
}

/* Per volume. */
typedef struct {
    double all, negative, tail;
} Census;

static Census keep_spectrum(const Levels *levels, int32_t node, const NodalSpectra *spectra) {
    const double tail_start =
        levels->integrated[node] + 0.9 * carrier_reach(levels->table->carrier->populations);
    const Range own = levels->ranges[node];
    Census census = {0};
    for (int32_t level = own.first; level < own.end; level++) {
        for (int32_t p = 0; p < levels->populations; p++) {
            const int64_t slot =
                ((int64_t)spectra->starts[node] + level - own.first) * levels->populations + p;
            const double states = levels_at_node(levels, level, p, NODE_STATES)[node];
            const double f = states > 0 ? levels_f(levels, level, p, 0)[node] : 0;
            spectra->occupation[slot] = f;
            census.all += states * f;
            census.negative -= f < 0 ? states * f : 0;
            census.tail += levels_energy(levels, level) > tail_start ? states * f : 0;
            for (int32_t axis = 0; f > 0 && axis < 2 && axis < levels->nodes->dimensions; axis++) {
                const double cosine = she_flux_at(levels, node, axis, level, p) / f /
                                      levels_at_node(levels, level, p, NODE_AREA + axis)[node];
                spectra->cosine[axis][slot] = fmax(fmin(cosine, 1), -1);
            }
        }
    }
    return census;
}

static Status measure_spectra(const Levels *levels, NodalState *state) {
    Arena *arena = levels->setting->stage->course->arena;
    const Nodes *nodes = levels->nodes;
    NodalSpectra *spectra = &state->spectra;
    *spectra = (NodalSpectra){levels->count, levels->lowest, .width = levels->table->width};
    ALLOCATE(arena, spectra->bands, levels->populations);
    ALLOCATE(arena, spectra->first, nodes->count);
    ALLOCATE(arena, spectra->starts, nodes->count + 1);
    for (int32_t node = 0; node < nodes->count; node++) {
        spectra->first[node] = levels->ranges[node].first;
        spectra->starts[node + 1] =
            spectra->starts[node] + levels->ranges[node].end - levels->ranges[node].first;
    }
    const int64_t slots = (int64_t)spectra->starts[nodes->count] * levels->populations;
    ALLOCATE(arena, spectra->occupation, slots);
    for (int32_t axis = 0; axis < 2 && axis < nodes->dimensions; axis++)
        ALLOCATE(arena, spectra->cosine[axis], slots);
    for (int32_t p = 0; p < levels->populations; p++)
        spectra->bands[p] = levels->table->carrier->populations[p];
    double all = 0, negative = 0;
    for (int32_t node = 0; node < nodes->count; node++) {
        const Census census = keep_spectrum(levels, node, spectra);
        all += nodes->volume[node] * census.all;
        negative += nodes->volume[node] * census.negative;
        if (census.all > 0)
            state->tail_share = fmax(state->tail_share, census.tail / census.all);
    }
    state->negative_share = negative / all;
    return STATUS_OK;
}

Status she_measure(const Kinetic *kinetic, NodalState *state) {
    const Levels *levels = kinetic->levels;
    const Network *network = &kinetic->iteration.rebalance.whole;
    network_factor(network);
    TRY(stage_report(levels->setting->stage, network, levels->populations, state));
    state->round_off =
        LEAST_RESOLVED_FLOW * kinetic->iteration.rebalance.flows.gross[state->grid.measured];
    state->order = levels->setting->expansion.order;
    state->rounds = kinetic->rounds;
    state->sweeps = kinetic->sweeps;
    state->residual = kinetic->residual;
    TRY(measure_populations(levels, network, state));
    TRY(measure_spectra(levels, state));
    return she_measure_lines(levels, state);
}

#include "she/spectrum.h"

/* kT: a Maxwellian's tail down to SPECTRUM_DEPTH. */
static const double LEAST_REACH = 52;

/* exp of this is still far from the end of the numbers. */
static const double LARGEST_EXPONENT = 300;

double spectrum_sum(const Levels *levels, int32_t node, int32_t population, int32_t column) {
    double sum = 0;
    for (int64_t entry = levels->starts[node]; entry < levels->starts[node + 1]; entry++) {
        const int64_t slot = entry * levels->populations + population;
        sum += levels->at_node[slot * NODE_COLUMNS + column] * levels->f[slot * levels->evens];
    }
    return sum;
}

double spectrum_density(const Levels *levels, int32_t node) {
    double sum = 0;
    for (int32_t p = 0; p < levels->populations; p++)
        sum += spectrum_sum(levels, node, p, NODE_STATES);
    return sum;
}

static double *occupation(const Levels *levels, int32_t node, int32_t level, int32_t p) {
    return levels->f + levels_slot(levels, node, level, p) * levels->evens;
}

void spectrum_guess_thermal(const Levels *levels) {
    for (int32_t node = 0; node < levels->nodes->count; node++) {
        const Range own = levels_at(levels, node);
        for (int32_t level = own.first; level < own.end; level++) {
            const double rise = levels_energy(levels, level) - levels->laid_out[node];
            for (int32_t p = 0; p < levels->populations; p++)
                *occupation(levels, node, level, p) = exp(fmin(-rise, LARGEST_EXPONENT));
        }
    }
}

/* The levels of a population at a node that hold carriers, without a break. */
static Range filled_levels(const Levels *levels, int32_t node, int32_t p) {
    const Range own = levels_at(levels, node);
    Range filled = {own.first, own.first};
    while (filled.first < own.end &&
           !(*occupation(levels, node, filled.first, p) > 0 &&
             levels->at_node[levels_slot(levels, node, filled.first, p) * NODE_COLUMNS] > 0))
        filled.first++;
    for (filled.end = filled.first; filled.end < own.end; filled.end++)
        if (!(*occupation(levels, node, filled.end, p) > 0))
            break;
    return filled;
}

/* Geometric between the other's levels, and thermal beyond them. */
static void copy_shape(const Levels *levels, int32_t node, const Levels *other, int32_t source,
                       int32_t p, double scale) {
    const Range own = levels_at(levels, node), filled = filled_levels(other, source, p);
    const double shift = other->integrated[source] - levels->laid_out[node] - other->lowest;
    for (int32_t level = own.first; level < own.end && filled.end > filled.first; level++) {
        const double place = (levels_energy(levels, level) + shift) / other->table->width;
        const double inside = fmin(fmax(place, filled.first), filled.end - 1);
        const int32_t below = (int32_t)inside, above = below + (below + 1 < filled.end);
        const double low = *occupation(other, source, below, p);
        const double exponent = (inside - below) * log(*occupation(other, source, above, p) / low) +
                                (inside - place) * other->table->width;
        *occupation(levels, node, level, p) = scale * low * exp(fmin(exponent, LARGEST_EXPONENT));
    }
}

void spectrum_guess_from(const Levels *levels, const Levels *other) {
#pragma omp parallel for schedule(dynamic, 32)
    for (int32_t node = 0; node < levels->nodes->count; node++) {
        if (levels->nodes->volume[node] == 0)
            continue;
        const Stencil stencil = nodes_locate(levels->nodes, node, other->nodes);
        int32_t nearest = 0;
        for (int32_t corner = 1; corner < 4; corner++)
            nearest = stencil.weights[corner] > stencil.weights[nearest] ? corner : nearest;
        const int32_t source = stencil.nodes[nearest];
        const double scale = 1 / fmax(spectrum_density(other, source), LEAST_DENSITY);
        for (int32_t p = 0; p < levels->populations; p++)
            copy_shape(levels, node, other, source, p, scale);
    }
}

static void fit_node(const Levels *levels, int32_t node) {
    const Range own = levels_at(levels, node);
    const double step = exp(levels->table->width);
    for (int32_t p = 0; p < levels->populations; p++) {
        for (int32_t level = own.end - 1; level-- > own.first;) {
            double *f = occupation(levels, node, level, p);
            const int64_t entry = levels_entry(levels, node, level);
            if (levels->in_box[entry * levels->table->box.columns + p * BOX_COLUMNS] > 0 && *f == 0)
                *f = step * fmax(*occupation(levels, node, level + 1, p), 0);
        }
    }
    const double scale = levels->setting->stage->density[node] / spectrum_density(levels, node);
    const int64_t size = (int64_t)levels->populations * levels->evens;
    for (int64_t i = levels->starts[node] * size;
         scale > 0 && isfinite(scale) && i < levels->starts[node + 1] * size; i++)
        levels->f[i] *= scale;
}

void spectrum_fit_density(const Levels *levels) {
#pragma omp parallel for schedule(dynamic, 32)
    for (int32_t node = 0; node < levels->nodes->count; node++)
        if (levels->nodes->volume[node] > 0)
            fit_node(levels, node);
}

/* The kinetic energy above which a node has no level with this many carriers. */
static double end_of_tail(const Levels *levels, int32_t node, double least) {
    const Range own = levels_at(levels, node);
    int32_t level = own.end;
    for (double carriers = 0; level > own.first && !(carriers > least);) {
        const int64_t slot = levels_slot(levels, node, --level, 0);
        carriers = 0;
        for (int64_t i = slot; i < slot + levels->populations; i++)
            carriers +=
                levels->at_node[i * NODE_COLUMNS + NODE_STATES] * levels->f[i * levels->evens];
    }
    return level + 1 == own.end ? INFINITY
                                : levels_energy(levels, level + 1) - levels->integrated[node];
}

/* The few hot carriers of a small current must find room among many cold ones. So a node's tail is
 * measured against the density that would carry the flow, if that is less than its own. */
Status spectrum_set_reach(const Setting *setting, const Levels *other, double flow) {
    SCOPED_ARENA(scratch);
    const double speed = 0.1 /* µm/ps */, spare = 1.1;
    const Nodes *nodes = &setting->stage->nodes;
    const double carrying = flow > 0 ? flow / (speed * axis_end(&nodes->grid->axes[1])) : INFINITY;
    double *ends = NULL;
    ALLOCATE(&scratch, ends, other->nodes->count);
    for (int32_t node = 0; node < other->nodes->count; node++)
        if (other->nodes->volume[node] > 0)
            ends[node] = end_of_tail(
                other, node, SPECTRUM_DEPTH * fmin(spectrum_density(other, node), carrying));
    for (int32_t node = 0; node < nodes->count; node++) {
        const Stencil stencil = nodes_locate(nodes, node, other->nodes);
        double reach = LEAST_REACH;
        for (int32_t corner = 0; corner < 4; corner++)
            reach = fmax(reach, spare * ends[stencil.nodes[corner]]);
        setting->reach[node] = fmin(setting->reach[node], reach);
    }
    return STATUS_OK;
}

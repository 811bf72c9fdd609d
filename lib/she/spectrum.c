#include "she/spectrum.h"

#include <string.h>

/* exp of this is still far from the end of the numbers. */
static const double LARGEST_EXPONENT = 300;

FOR_EACH_INSTRUCTION_SET
void spectrum_add(const Levels *levels, int32_t population, int32_t column, double *restrict sums) {
    for (int32_t level = 0; level < levels->count; level++) {
        const Range span = levels->spans[level];
        const double *weights = levels_at_node(levels, level, population, column);
        const double *f = levels_f(levels, level, population, 0);
        for (int32_t node = span.first; node < span.end; node++)
            sums[node] += weights[node] * f[node];
    }
}

void spectrum_density(const Levels *levels, double *density) {
    memset(density, 0, (size_t)levels->nodes->count * sizeof *density);
    for (int32_t p = 0; p < levels->populations; p++)
        spectrum_add(levels, p, NODE_STATES, density);
}

void spectrum_guess_thermal(const Levels *levels) {
    for (int32_t node = 0; node < levels->nodes->count; node++) {
        for (int32_t level = levels->ranges[node].first; level < levels->ranges[node].end;
             level++) {
            const double f =
                exp(fmin(levels->laid_out[node] - levels_energy(levels, level), LARGEST_EXPONENT));
            for (int32_t p = 0; p < levels->populations; p++)
                levels_f(levels, level, p, 0)[node] = f;
        }
    }
}

/* The logarithms of a population's occupations at a node, on the levels that hold carriers without
 * a break. */
static Range take_logs(const Levels *levels, int32_t node, int32_t p, double *logs) {
    const Range own = levels->ranges[node];
    Range filled = {own.first, own.first};
    while (filled.first < own.end &&
           !(levels_f(levels, filled.first, p, 0)[node] > 0 &&
             levels_at_node(levels, filled.first, p, NODE_STATES)[node] > 0))
        filled.first++;
    for (filled.end = filled.first; filled.end < own.end; filled.end++) {
        const double f = levels_f(levels, filled.end, p, 0)[node];
        if (!(f > 0))
            break;
        levels_row(levels, logs, p, filled.end)[node] = log(f);
    }
    return filled;
}

/* Other levels' shapes. Each array is by node and population. */
typedef struct {
    const Levels *levels;
    double *logs; /* planes */
    Range *filled;
    double *density;  /* by node alone */
    int32_t *nearest; /* for each of the new nodes */
} Shapes;

/* Geometric between the other's levels, and thermal beyond them. */
static void copy_shapes(const Levels *levels, int32_t level, const Shapes *shapes) {
    const Levels *other = shapes->levels;
    const double width = other->table->width;
    for (int32_t node = levels->spans[level].first; node < levels->spans[level].end; node++) {
        if (!range_holds(levels->ranges[node], level))
            continue;
        const int32_t source = shapes->nearest[node];
        const double place = (levels_energy(levels, level) - levels->laid_out[node] +
                              other->integrated[source] - other->lowest) /
                             width;
        for (int32_t p = 0; p < levels->populations; p++) {
            const Range filled = shapes->filled[source * levels->populations + p];
            if (filled.first >= filled.end)
                continue;
            const double inside = place < filled.first     ? filled.first
                                  : place > filled.end - 1 ? filled.end - 1
                                                           : place;
            const int32_t below = (int32_t)inside, above = below + (below + 1 < filled.end);
            const double low = levels_row(other, shapes->logs, p, below)[source];
            const double exponent =
                low + (inside - below) * (levels_row(other, shapes->logs, p, above)[source] - low) +
                (inside - place) * width;
            levels_f(levels, level, p, 0)[node] =
                exp(exponent < LARGEST_EXPONENT ? exponent : LARGEST_EXPONENT) /
                shapes->density[source];
        }
    }
}

Status spectrum_guess_from(const Levels *levels, const Levels *other) {
    SCOPED_ARENA(scratch);
    Shapes shapes = {.levels = other};
    ALLOCATE(&scratch, shapes.logs, other->plane * other->populations);
    ALLOCATE(&scratch, shapes.filled, (int64_t)other->nodes->count * other->populations);
    ALLOCATE(&scratch, shapes.density, other->nodes->count);
    ALLOCATE(&scratch, shapes.nearest, levels->nodes->count);
    spectrum_density(other, shapes.density);
    for (int32_t node = 0; node < levels->nodes->count; node++) {
        const Stencil stencil = nodes_locate(levels->nodes, node, other->nodes);
        int32_t nearest = 0;
        for (int32_t corner = 1; corner < 4; corner++)
            nearest = stencil.weights[corner] > stencil.weights[nearest] ? corner : nearest;
        shapes.nearest[node] = stencil.nodes[nearest];
    }
#pragma omp parallel if (levels->threaded)
    {
#pragma omp for schedule(dynamic, 32)
        for (int32_t node = 0; node < other->nodes->count; node++) {
            shapes.density[node] = fmax(shapes.density[node], LEAST_DENSITY);
            for (int32_t p = 0; p < other->populations; p++)
                shapes.filled[node * other->populations + p] =
                    take_logs(other, node, p, shapes.logs);
        }
#pragma omp for schedule(dynamic, 4)
        for (int32_t level = 0; level < levels->count; level++)
            copy_shapes(levels, level, &shapes);
    }
    return STATUS_OK;
}

FOR_EACH_INSTRUCTION_SET
void spectrum_fit_density(const Levels *levels, double *work) {
    const double step = exp(levels->table->width);
    for (int32_t p = 0; p < levels->populations; p++) {
        for (int32_t level = levels->count - 1; level-- > 0;) {
            const Range span = levels_span_with(levels, level, 1);
            const double *states = levels_in_box(levels, level, p, BOX_STATES),
                         *above = levels_f(levels, level + 1, p, 0);
            double *restrict f = levels_f(levels, level, p, 0);
            for (int32_t node = span.first; node < span.end; node++) {
                const double thermal = step * above[node];
                f[node] = (states[node] > 0) & (f[node] == 0) & (thermal > 0) ? thermal : f[node];
            }
        }
    }
    spectrum_density(levels, work);
    for (int32_t node = 0; node < levels->nodes->count; node++) {
        const double scale = levels->setting->stage->density[node] / work[node];
        work[node] = scale > 0 && isfinite(scale) ? scale : 1;
    }
    for (int32_t plane = 0; plane < levels->evens * levels->populations; plane++) {
        for (int32_t level = 0; level < levels->count; level++) {
            const Range span = levels->spans[level];
            double *restrict f = levels_row(levels, levels->f, plane, level);
            for (int32_t node = span.first; node < span.end; node++)
                f[node] *= work[node];
        }
    }
}

/* The kinetic energy above which a node has no level with this many carriers. */
static double end_of_tail(const Levels *levels, int32_t node, double least) {
    const Range own = levels->ranges[node];
    int32_t level = own.end;
    for (double carriers = 0; level > own.first && !(carriers > least);) {
        level--;
        carriers = 0;
        for (int32_t p = 0; p < levels->populations; p++)
            carriers += levels_at_node(levels, level, p, NODE_STATES)[node] *
                        levels_f(levels, level, p, 0)[node];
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
    spectrum_density(other, ends);
    for (int32_t node = 0; node < other->nodes->count; node++)
        if (other->nodes->volume[node] > 0)
            ends[node] = end_of_tail(other, node, SPECTRUM_DEPTH * fmin(ends[node], carrying));
    for (int32_t node = 0; node < nodes->count; node++) {
        const Stencil stencil = nodes_locate(nodes, node, other->nodes);
        double reach = THERMAL_TAIL;
        for (int32_t corner = 0; corner < 4; corner++)
            reach = fmax(reach, spare * ends[stencil.nodes[corner]]);
        setting->reach[node] = fmin(setting->reach[node], reach);
    }
    return STATUS_OK;
}

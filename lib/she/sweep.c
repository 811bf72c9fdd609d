/* In 2D the systems are solved in batches, whose members do not wait for each other: all the
 * populations of a level, and two levels at once if the main phonon does not join them. The batches
 * do not depend on the threads, so neither does the result. */
#include "she/sweep.h"

#include "she/odd.h"

double sweep_offspring(const Levels *levels, int64_t entry, int32_t population) {
    const CarrierPopulation *all = levels->table->carrier->populations;
    const Range parents = levels->parents ? levels->parents[entry] : (Range){0, 0};
    if (parents.end == 0 || all[population].floor > 0)
        return 0;
    double pairs = 0, valleys = 0;
    for (int32_t parent = parents.first; parent < parents.end; parent++)
        pairs += sweep_pairs(levels, parent);
    for (int32_t p = 0; p < levels->populations; p++)
        valleys += all[p].floor == 0 ? all[p].valleys : 0;
    return 2 * pairs * all[population].valleys / valleys;
}

static void add_even_gains(const Levels *levels, int32_t node, int32_t level, int32_t p,
                           double *side) {
    const int64_t entry = levels_entry(levels, node, level);
    const Range own = levels_at(levels, node);
    for (int32_t i = 0; i < levels->even[p].count; i++) {
        const Inflow *inflow = &levels->even[p].items[i];
        if (!range_holds(own, level + inflow->offset))
            continue;
        const int64_t upper = entry + (inflow->offset > 0 ? inflow->offset : 0);
        const double factor =
            inflow->factor * levels->in_box[upper * levels->table->box.columns + inflow->column];
        const double *f =
            levels->f + ((entry + inflow->offset) * levels->populations + p) * levels->evens;
        for (int32_t e = 1; e < levels->evens; e++)
            if (levels->setting->expansion.even_degree[e] == inflow->degree)
                side[e] += factor * f[e];
    }
}

static void add_contact(const Levels *levels, int32_t node, int32_t level, int32_t p,
                        double *side) {
    const double *areas =
        levels->at_node + levels_slot(levels, node, level, p) * NODE_COLUMNS + NODE_AREA;
    const double supply = levels_supply(levels, node, level);
    for (int32_t axis = 0; axis < 2; axis++)
        for (int32_t e = 0; e < levels->evens; e++)
            side[e] += supply * areas[axis] * levels->nodes->terminals[node].opening[axis] *
                       levels->setting->expansion.crossing[axis][e];
}

static void gather_gains(const Levels *levels, int32_t level, int32_t p, double *vector) {
    const Elimination *pattern = levels->systems[level * levels->populations + p].pattern;
    const int64_t columns = levels->table->box.columns, evens = levels->evens;
    const Inflows inflows = levels->isotropic[p];
    for (int32_t k = 0; k < pattern->count; k++) {
        const int32_t node = pattern->nodes[k];
        const Range own = levels_at(levels, node);
        const int64_t entry = levels_entry(levels, node, level);
        const double *box = levels->in_box + entry * columns;
        const double *f = levels->f + entry * levels->populations * evens;
        double gain = levels->parents ? sweep_offspring(levels, entry, p) : 0;
        for (const Inflow *inflow = inflows.items; inflow < inflows.items + inflows.count; inflow++)
            if (range_holds(own, level + inflow->offset))
                gain += inflow->factor *
                        box[(inflow->offset > 0 ? inflow->offset : 0) * columns + inflow->column] *
                        f[(inflow->offset * levels->populations + inflow->population) * evens];
        double *side = vector + k * evens;
        side[0] = gain;
        for (int32_t e = 1; e < evens; e++)
            side[e] = 0;
        if (levels->even[p].count > 0)
            add_even_gains(levels, node, level, p, side);
        if (levels->setting->boundaries[node] && nodes_is_contact(levels->nodes, node))
            add_contact(levels, node, level, p, side);
    }
}

/* `by_node` is all zeros, and is left so. */
static void solve_system(const Levels *levels, int32_t level, int32_t p, double *vector,
                         double *by_node) {
    const BlockCholesky *system = &levels->systems[level * levels->populations + p];
    const int64_t evens = levels->evens;
    gather_gains(levels, level, p, vector);
    if (levels->directed) {
        odd_add_lags(levels, level, p, by_node);
        for (int32_t k = 0; k < system->pattern->count; k++) {
            for (int32_t e = 0; e < evens; e++) {
                vector[k * evens + e] += by_node[system->pattern->nodes[k] * evens + e];
                by_node[system->pattern->nodes[k] * evens + e] = 0;
            }
        }
    }
    block_cholesky_solve(system, vector);
}

static void keep_solution(const Levels *levels, int32_t level, int32_t p, const double *vector) {
    const Elimination *pattern = levels->systems[level * levels->populations + p].pattern;
    const int64_t evens = levels->evens;
    for (int32_t k = 0; k < pattern->count; k++) {
        double *f = levels->f + levels_slot(levels, pattern->nodes[k], level, p) * evens;
        for (int32_t e = 0; e < evens; e++)
            f[e] = vector[k * evens + e];
    }
    if (levels->directed)
        odd_update(levels, level, p);
}

Status levels_sweep(const Levels *levels, SweepSense sense) {
    SCOPED_ARENA(scratch);
    const int32_t populations = levels->populations, systems = levels->count * populations;
    const bool plane = levels->nodes->dimensions == 2;
    const int32_t batch = plane ? populations * (levels->table->ladders > 1 ? 2 : 1) : 1;
    const int64_t size = (int64_t)levels->nodes->count * levels->evens;
    double *vectors = NULL;
    ALLOCATE(&scratch, vectors, 2 * size * batch);
#pragma omp parallel if (batch > 1)
    for (int32_t done = 0; done < systems; done += batch) {
        const int32_t count = systems - done < batch ? systems - done : batch;
        const int32_t first = sense == SWEEP_UP ? done : systems - done - count;
#pragma omp for schedule(static, 1)
        for (int32_t i = 0; i < count; i++)
            solve_system(levels, (first + i) / populations, (first + i) % populations,
                         vectors + 2 * i * size, vectors + (2 * i + 1) * size);
#pragma omp for schedule(static, 1)
        for (int32_t i = 0; i < count; i++)
            keep_solution(levels, (first + i) / populations, (first + i) % populations,
                          vectors + 2 * i * size);
    }
    return STATUS_OK;
}

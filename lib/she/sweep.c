/* In 2D the systems are solved in batches, whose members do not wait for each other: all the
 * populations of a level, and two levels at once if the main phonon does not join them. The batches
 * do not depend on the threads, so neither does the result. */
#include "she/sweep.h"

#include "she/floor.h"
#include "she/odd.h"

#include <string.h>

double sweep_offspring_share(const Levels *levels, int32_t population) {
    const CarrierPopulation *all = levels->table->carrier->populations;
    double valleys = 0;
    for (int32_t p = 0; p < levels->populations; p++)
        valleys += all[p].floor == 0 ? all[p].valleys : 0;
    return all[population].floor == 0 ? all[population].valleys / valleys : 0;
}

void sweep_ionise(const Levels *levels, double *pairs) {
    memset(levels->offspring, 0, (size_t)levels->plane * sizeof *levels->offspring);
    memset(pairs, 0, (size_t)levels->nodes->count * sizeof *pairs);
#pragma omp parallel for schedule(dynamic) if (levels->threaded)
    for (int32_t piece = 0; piece < levels_pieces(levels); piece++) {
        for (int32_t level = 0; level < levels->count; level++) {
            const Range span = range_shared(levels->spans[level], levels_piece(levels, piece));
            const int32_t *landings = levels->landings + levels->bases[level];
            for (int32_t node = span.first; node < span.end; node++) {
                double made = 0;
                if (landings[node] == level)
                    continue;
                for (int32_t p = 0; p < levels->populations; p++)
                    made += levels_in_box(levels, level, p, BOX_PAIRS)[node] *
                            levels_f(levels, level, p, 0)[node];
                pairs[node] += made;
                levels_row(levels, levels->offspring, 0, landings[node])[node] += 2 * made;
            }
        }
    }
}

/* `sides` is [even][node]. */
SPECIALISED void add_gains(const Levels *levels, int32_t level, const Inflows *inflows,
                           double *sides) {
    for (const Inflow *inflow = inflows->items; inflow < inflows->items + inflows->count;
         inflow++) {
        const Range span = levels_span_with(levels, level, inflow->offset);
        for (int32_t e = 0; e < levels->evens && span.first < span.end; e++) {
            if (levels->setting->expansion.even_degree[e] != inflow->degree)
                continue;
            const double *flows =
                levels_row(levels, levels->in_box, inflow->column, inflow_upper(*inflow, level));
            const double *f = levels_f(levels, level + inflow->offset, inflow->population, e),
                         factor = inflow->factor;
            double *restrict side = sides + (int64_t)e * levels->nodes->count;
            for (int32_t node = span.first; node < span.end; node++)
                side[node] += factor * flows[node] * f[node];
        }
    }
}

static void add_contacts(const Levels *levels, int32_t level, int32_t p, double *sides) {
    const Setting *setting = levels->setting;
    double supply = 0;
    for (int32_t i = 0, last = -1; i < setting->contact_count; i++) {
        const int32_t node = setting->contacts[i];
        const NodeTerminal *own = &levels->nodes->terminals[node];
        if (!range_holds(levels->ranges[node], level))
            continue;
        supply = own->terminal == last ? supply : levels_supply(levels, node, level);
        last = own->terminal;
        for (int32_t axis = 0; axis < 2; axis++) {
            const double inflow = supply * own->opening[axis] *
                                  levels_at_node(levels, level, p, NODE_AREA + axis)[node];
            for (int64_t e = 0; e < levels->evens; e++)
                sides[e * levels->nodes->count + node] +=
                    inflow * setting->expansion.crossing[axis][e];
        }
    }
}

/* The scratch of one system. */
typedef struct {
    double *vector, *sides, *odd;
} Bench;

static int64_t bench_size(const Levels *levels) {
    return (int64_t)levels->nodes->count * (2 * levels->evens + ODD_WORK);
}

static Bench bench_at(const Levels *levels, double *work, int32_t index) {
    const int64_t size = (int64_t)levels->nodes->count * levels->evens;
    work += index * bench_size(levels);
    return (Bench){work, work + size, work + 2 * size};
}

FOR_EACH_INSTRUCTION_SET
static void solve_system(const Levels *levels, int32_t index, Bench bench) {
    const BlockCholesky *system = &levels->systems[index];
    const int32_t level = index / levels->populations, p = index % levels->populations;
    const int64_t evens = levels->evens, count = levels->nodes->count;
    const Range span = levels->spans[level];
    if (system->pattern->count == 0)
        return;
    for (int64_t e = 0; e < evens; e++)
        memset(bench.sides + e * count + span.first, 0,
               (size_t)(span.end - span.first) * sizeof(double));
    if (levels->offspring) {
        const double *offspring = levels_row(levels, levels->offspring, 0, level);
        const double share = sweep_offspring_share(levels, p);
        for (int32_t node = span.first; node < span.end; node++)
            bench.sides[node] = share * offspring[node];
    }
    add_gains(levels, level, &levels->isotropic[p], bench.sides);
    add_gains(levels, level, &levels->even[p], bench.sides);
    add_contacts(levels, level, p, bench.sides);
    if (levels->directed)
        odd_add_lags(levels, level, p, bench.sides, bench.odd);
    for (int64_t e = 0; e < evens; e++)
        for (int32_t k = 0; k < system->pattern->count; k++)
            bench.vector[k * evens + e] = bench.sides[e * count + system->pattern->nodes[k]];
    block_cholesky_solve(system, bench.vector);
}

static void keep_solution(const Levels *levels, int32_t index, bool last, Bench bench) {
    const Elimination *pattern = levels->systems[index].pattern;
    const int32_t level = index / levels->populations, p = index % levels->populations;
    if (pattern->count == 0)
        return;
    for (int32_t e = 0; e < levels->evens; e++) {
        double *f = levels_f(levels, level, p, e);
        for (int64_t k = 0; k < pattern->count; k++)
            f[pattern->nodes[k]] = bench.vector[k * levels->evens + e];
    }
    if (levels->drifts[0])
        floor_apply(levels, level, p, bench.sides, bench.odd);
    if (levels->directed)
        odd_update(levels, level, p);
    if (last && levels->drifts[0])
        odd_measure_drifts(levels, level, p, bench.odd);
}

static int32_t batch_size(const Levels *levels) {
    return levels->nodes->dimensions == 1
               ? 1
               : levels->populations * (levels->table->ladders > 1 ? 2 : 1);
}

int64_t sweep_work_size(const Levels *levels) {
    return batch_size(levels) * bench_size(levels);
}

void levels_sweep(const Levels *levels, SweepSense sense, bool last, double *work) {
    const int32_t systems = levels->count * levels->populations, batch = batch_size(levels);
#pragma omp parallel if (batch > 1 && levels->threaded)
    for (int32_t done = 0; done < systems; done += batch) {
        const int32_t count = systems - done < batch ? systems - done : batch;
        const int32_t first = sense == SWEEP_UP ? done : systems - done - count;
#pragma omp for schedule(static, 1)
        for (int32_t i = 0; i < count; i++)
            solve_system(levels, first + i, bench_at(levels, work, i));
#pragma omp for schedule(static, 1)
        for (int32_t i = 0; i < count; i++)
            keep_solution(levels, first + i, last, bench_at(levels, work, i));
    }
}

#include "she/iterate.h"

#include "she/spectrum.h"
#include "she/sweep.h"

#include <string.h>

enum { DEPTH = 5 };

/* Mixing may change an occupation by at most this factor, and so keeps it positive. */
static const double BOLDEST = 3;

/* Of the planes of f₀, which lead the solution. */
static int64_t isotropic_size(const Levels *levels) {
    return levels->plane * levels->populations;
}

Status iteration_new(Levels *levels, Iteration *iteration) {
    const int64_t size = isotropic_size(levels);
    *iteration = (Iteration){.levels = levels};
    TRY(rebalance_new(&levels->arena, levels, &iteration->rebalance));
    ALLOCATE(&levels->arena, iteration->before, size);
    ALLOCATE(&levels->arena, iteration->work, sweep_work_size(levels));
    /* Only exchanges that remember the direction carry more than f₀ from one sweep to the next. */
    return anderson_new(&levels->arena, levels->directed ? levels->solution_size : size, size,
                        DEPTH, &iteration->anderson);
}

void iteration_restart(Iteration *iteration) {
    anderson_restart(&iteration->anderson);
    iteration->change = (Change){INFINITY, INFINITY};
}

/* Leaves the next f₀ in `before` too. */
FOR_EACH_INSTRUCTION_SET
static void mix(Iteration *iteration) {
    const int64_t size = isotropic_size(iteration->levels);
    double *restrict f = iteration->levels->f, *restrict before = iteration->before;
    memcpy(before, f, (size_t)size * sizeof *f);
    if (!isfinite(iteration->change.body))
        return;
    anderson_mix(&iteration->anderson, f);
    for (int64_t i = 0; i < size; i++) {
        const double plain = before[i], least = plain * (1 / BOLDEST), most = plain * BOLDEST;
        const double raised = f[i] < least ? least : f[i], bounded = raised > most ? most : raised;
        before[i] = f[i] = plain > 0 ? bounded : plain;
    }
}

/* Anderson's residual is each level's relative change. Its weight, the eighth root of the level's
 * share, lets the body lead and the tail follow. `sums` has three arrays over the nodes: the
 * inverse density, and room for each node's two changes. */
FOR_EACH_INSTRUCTION_SET
static void compare_piece(const Iteration *iteration, Range piece, double *sums) {
    const Levels *levels = iteration->levels;
    double *restrict body = sums + levels->nodes->count, *restrict tail =
                                                             body + levels->nodes->count;
    for (int32_t node = piece.first; node < piece.end; node++)
        body[node] = tail[node] = 0;
    for (int32_t level = 0; level < levels->count; level++) {
        const Range span = range_shared(piece, levels->spans[level]);
        for (int32_t p = 0; p < levels->populations; p++) {
            const double *now = levels_f(levels, level, p, 0),
                         *before = levels_row(levels, iteration->before, p, level);
            const double *states = levels_at_node(levels, level, p, NODE_STATES);
            double *restrict residual =
                levels_row(levels, anderson_residual(&iteration->anderson), p, level);
#pragma omp simd
            for (int32_t node = span.first; node < span.end; node++) {
                const double size = (fabs(now[node]) + fabs(before[node])) / 2;
                const double share = size * states[node] * sums[node];
                const double any = (now[node] - before[node]) / (size + DBL_MIN);
                const double relative = share < SPECTRUM_DEPTH ? 0 : any;
                residual[node] = relative * sqrtf(sqrtf(sqrtf((float)(share < 1 ? share : 1))));
                body[node] += share * fabs(relative);
                tail[node] = fabs(relative) > tail[node] ? fabs(relative) : tail[node];
            }
        }
    }
}

/* A flow is measured against the largest, or against the least that is resolved if all are less. */
static double compare_flows(const TerminalFlows *before, const TerminalFlows *now) {

    double largest = 0, change = 0;
    for (int32_t terminal = 0; terminal < CASE_MAX_TERMINALS; terminal++) {
        largest = fmax(largest,
                       fmax(fabs(now->net[terminal]), LEAST_RESOLVED_FLOW * now->gross[terminal]));
        change = fmax(change, fabs(now->net[terminal] - before->net[terminal]));
    }
    return largest > 0 ? change / largest : 0;
}

/* A node's spectrum counts for the body as far as its carriers bend the field. */
static Change compare(const Iteration *iteration, const TerminalFlows *flows) {
    const Levels *levels = iteration->levels;
    const int32_t count = levels->nodes->count;
    double *sums = iteration->work;
    spectrum_density(levels, sums);
    for (int32_t node = 0; node < count; node++)
        sums[node] = 1 / fmax(fabs(sums[node]), LEAST_DENSITY);
#pragma omp parallel for schedule(static) if (levels->threaded)
    for (int32_t piece = 0; piece < levels_pieces(levels); piece++)
        compare_piece(iteration, levels_piece(levels, piece), sums);
    Change change = {compare_flows(flows, &iteration->rebalance.flows), 0};
    for (int32_t node = 0; node < count; node++) {
        const double bending = levels->nodes->volume[node] /
                               (sums[node] * levels->setting->stage->field.stiffness[node]);
        if (!isfinite(sums[count + node]))
            return (Change){NAN, NAN};
        change.body = fmax(change.body, sums[count + node] * fmin(bending, 1));
        change.tail = fmax(change.tail, sums[2 * count + node]);
    }
    return change;
}

static void sweep(const Iteration *iteration, SweepSense sense) {
    if (iteration->levels->offspring)
        sweep_ionise(iteration->levels, iteration->rebalance.whole.source);
    levels_sweep(iteration->levels, sense, sense == SWEEP_DOWN, iteration->work);
}

void iteration_run(Iteration *iteration, Change wanted, int32_t most, int32_t *sweeps) {
    const Levels *levels = iteration->levels;
    for (int32_t done = 0; done < most && !iteration_is_within(iteration, wanted); done++) {
        const TerminalFlows flows = iteration->rebalance.flows;
        mix(iteration);
        /* Only the far tail needs the pass up, without which it would gain a phonon a sweep. */
        if (isfinite(wanted.tail)) {
            sweep(iteration, SWEEP_UP);
            ++*sweeps;
        }
        sweep(iteration, SWEEP_DOWN);
        ++*sweeps;
        if (levels->offspring)
            sweep_ionise(levels, iteration->rebalance.whole.source);
        rebalance_apply(levels, &iteration->rebalance);
        iteration->change = compare(iteration, &flows);
        if (isnan(iteration->change.body))
            break;
    }
}

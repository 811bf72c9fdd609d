#include "she/iterate.h"

#include "she/spectrum.h"
#include "she/sweep.h"

enum { DEPTH = 6 };

/* Mixing may change an occupation by at most this factor, and so keeps it positive. */
static const double BOLDEST = 3;

Status iteration_new(Levels *levels, Iteration *iteration) {
    const int64_t slots = levels->entries * levels->populations;
    *iteration = (Iteration){.levels = levels};
    TRY(rebalance_new(&levels->arena, levels, &iteration->rebalance));
    ALLOCATE(&levels->arena, iteration->before, slots);
    ALLOCATE(&levels->arena, iteration->kept, slots);
    /* Only exchanges that remember the direction carry more than f₀ from one sweep to the next. */
    return anderson_new(&levels->arena, levels->directed ? levels->solution_size : slots, slots,
                        DEPTH, &iteration->anderson);
}

void iteration_restart(Iteration *iteration) {
    anderson_restart(&iteration->anderson);
    iteration->change = (Change){INFINITY, INFINITY};
}

static void mix(Iteration *iteration) {
    const Levels *levels = iteration->levels;
    const int64_t slots = levels->entries * levels->populations, evens = levels->evens;
    for (int64_t slot = 0; slot < slots; slot++)
        iteration->before[slot] = iteration->kept[slot] = levels->f[slot * evens];
    anderson_mix(&iteration->anderson, levels->directed ? levels->f : iteration->before);
    for (int64_t slot = 0; slot < slots; slot++) {
        const double plain = iteration->kept[slot];
        const double mixed = levels->directed ? levels->f[slot * evens] : iteration->before[slot];
        const double least = plain / BOLDEST, most = plain * BOLDEST;
        levels->f[slot * evens] = !(plain > 0)    ? plain
                                  : mixed < least ? least
                                  : mixed > most  ? most
                                                  : mixed;
    }
}

/* Anderson's residual is each level's relative change. Its weight, the eighth root of the level's
 * share, lets the body lead and the tail follow. */
static Change compare_node(const Iteration *iteration, int32_t node, double *residual) {
    const Levels *levels = iteration->levels;
    const double per_carrier = 1 / fmax(fabs(spectrum_density(levels, node)), LEAST_DENSITY);
    Change change = {0, 0};
    for (int64_t slot = (int64_t)levels->starts[node] * levels->populations;
         slot < (int64_t)levels->starts[node + 1] * levels->populations; slot++) {
        const double now = levels->f[slot * levels->evens], before = iteration->before[slot];
        const double size = (fabs(now) + fabs(before)) / 2;
        const double share =
            size * levels->at_node[slot * NODE_COLUMNS + NODE_STATES] * per_carrier;
        residual[slot] = 0;
        if (share < SPECTRUM_DEPTH)
            continue;
        const double relative = (now - before) / size;
        residual[slot] = relative * sqrtf(sqrtf(sqrtf((float)fmin(share, 1))));
        change.body += share * fabs(relative);
        change.tail = fabs(relative) > change.tail ? fabs(relative) : change.tail;
    }
    return change;
}

/* A flow is measured against the largest, or against round-off if all are less. */
static double compare_flows(const TerminalFlows *before, const TerminalFlows *now) {
    const double resolved = 1e-7;
    double largest = 0, change = 0;
    for (int32_t terminal = 0; terminal < CASE_MAX_TERMINALS; terminal++) {
        largest = fmax(largest, fmax(fabs(now->net[terminal]), resolved * now->gross[terminal]));
        change = fmax(change, fabs(now->net[terminal] - before->net[terminal]));
    }
    return largest > 0 ? change / largest : 0;
}

static Change compare(const Iteration *iteration, const TerminalFlows *flows) {
    double *residual = anderson_residual(&iteration->anderson);
    double body = 0, tail = 0;
    bool finite = true;
#pragma omp parallel for schedule(dynamic, 32) reduction(max : body, tail) reduction(&& : finite)
    for (int32_t node = 0; node < iteration->levels->nodes->count; node++) {
        const Change own = compare_node(iteration, node, residual);
        finite = finite && isfinite(own.body);
        body = fmax(body, own.body);
        tail = fmax(tail, own.tail);
    }
    return (Change){finite ? fmax(body, compare_flows(flows, &iteration->rebalance.flows)) : NAN,
                    tail};
}

Status iteration_run(Iteration *iteration, Change wanted, int32_t most, int32_t *sweeps) {
    const Levels *levels = iteration->levels;
    const int64_t slots = levels->entries * levels->populations;
    for (int32_t done = 0; done < most && !iteration_is_within(iteration, wanted); done++) {
        const TerminalFlows flows = iteration->rebalance.flows;
        if (isfinite(iteration->change.body))
            mix(iteration);
        for (int64_t slot = 0; slot < slots; slot++)
            iteration->before[slot] = levels->f[slot * levels->evens];
        TRY(levels_sweep(levels, SWEEP_UP));
        ++*sweeps;
        TRY(levels_sweep(levels, SWEEP_DOWN));
        ++*sweeps;
        rebalance_apply(levels, &iteration->rebalance);
        iteration->change = compare(iteration, &flows);
        if (isnan(iteration->change.body))
            break;
    }
    return STATUS_OK;
}

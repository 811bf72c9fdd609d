/* kernel CASE REFINE: times explicit stages, and prints one CSV row. The plain kernel and the
 * machine's limits are measured afterwards, so that they do not count in the memory. */
#include "dg/kinetic/rate.h"
#include "dg/solver/explicit.h"
#include "io/options.h"
#include "numeric/vector.h"
#include "parallel/ranks.h"
#include "support/machine.h"
#include "support/plain_rate.h"
#include "support/rig.h"

#include <gsl/gsl_statistics_double.h>
#include <omp.h>
#include <sys/resource.h>

/* The fastest and the median of many steps. On a shared machine they differ. */
static Status time_stage(Arena *arena, State *state, double *best, double *median) {
    const size_t steps = (size_t)fmax(3e8 / rig_cells(state), 30);
    Waveform bias;
    Stepper *stepper = NULL;
    double *times = NULL;
    ALLOCATE(arena, times, steps);
    TRY(waveform_parse(arena, NULL, state->voltages[state->swept], &bias));
    TRY(explicit_new(arena, state, &bias, 2, false, &stepper));
    for (size_t step = 0; step < steps; step++) {
        const double start = omp_get_wtime();
        TRY(stepper->advance(stepper, 1e3, false));
        times[step] = (omp_get_wtime() - start) / 2;
    }
    *best = ranks_max(gsl_stats_min(times, 1, steps));
    *median = ranks_max(gsl_stats_median(times, 1, steps));
    return STATUS_OK;
}

/* The row kernel's arithmetic for one stage, counted from its terms. */
static double count_flops(const State *state) {
    const double n = state->kinetics.components - 1;
    const double per_term = 2 * n * n + 2 * n, per_run = 4 * n + 4, per_row = 10 * n + 16;
    double flops = 0;
    for (int32_t cell = state->kinetics.partition.owned.first;
         cell < state->kinetics.partition.owned.end; cell++) {
        for (int32_t angle = 0; angle < state->operators.ray_count; angle++) {
            Row row;
            row_start(&row, cell, angle);
            rate_terms(&state->kinetics, &state->field, NULL, &row);
            double sum = per_row;
            for (int32_t t = 0; t < row.count; t++) {
                const RadialFactor *factor = row.terms[t].factor;
                if (factor->offset == 0) /* an inflow shares its flow's weight */
                    sum += per_term;
                if (t == 0 || factor != row.terms[t - 1].factor)
                    sum += per_run;
            }
            flops += sum * state->operators.r.cells;
        }
    }
    return flops;
}

static void share_halo(const State *state) {
    partition_share(&state->kinetics.partition, state->kinetics.cell_size, state->values);
}

static void solve_poisson(const State *state) {
    poisson_solve(&state->kinetics.poisson, state->field.poisson);
}

static double time_part(void (*part)(const State *), const State *state) {
    double times[56];
    for (size_t repeat = 0; repeat < COUNT_OF(times); repeat++) {
        const double start = omp_get_wtime();
        part(state);
        times[repeat] = ranks_max(omp_get_wtime() - start);
    }
    return gsl_stats_median(times, 1, COUNT_OF(times));
}

static Status run(int argc, char **argv) {
    if (argc != 3)
        return INVALID("give CASE and REFINE");
    const char *case_path = argv[1], *refine = argv[2];
    SCOPED_ARENA(arena);
    State *state = NULL;
    double stage = 0, best = 0, plain = NAN, *rate = NULL;
    struct rusage usage;
    TRY(rig_state(&arena, case_path, (RigOptions){.refine = refine, .bias = 0.5}, &state));
    TRY(time_stage(&arena, state, &best, &stage));
    getrusage(RUSAGE_SELF, &usage);
    const double megabytes = ranks_max((double)usage.ru_maxrss / 1024),
                 halo = time_part(share_halo, state), poisson = time_part(solve_poisson, state);
    TRY(vector_new(&arena, state->kinetics.size, &rate));
    if (ranks_count() == 1) {
        const double start = omp_get_wtime();
        plain_rate(&state->kinetics, &state->field, rate);
        plain = omp_get_wtime() - start;
    }
    /* An RK2 stage reads one and a half distributions, on average, and writes one. */
    const double bytes = 2.5 * 8 * (double)state->kinetics.size, cells = rig_cells(state);
    const double flops = machine_flops(),
                 bandwidth = machine_bandwidth(state->kinetics.size, state->values, rate);
    if (ranks_self() == 0)
        printf("cells,ns_per_cell,best_ns_per_cell,plain_ns_per_cell,memory_MB,flop_share,"
               "bandwidth_share,peak_GFLOP_s,peak_GB_s,stage_ms,halo_ms,poisson_ms\n"
               "%.0f,%.3g,%.3g,%.3g,%.3g,%.2f,%.2f,%.0f,%.0f,%.4g,%.3g,%.3g\n",
               cells, 1e9 * stage / cells, 1e9 * best / cells, 1e9 * plain / cells, megabytes,
               count_flops(state) / stage / flops, bytes / stage / bandwidth, 1e-9 * flops,
               1e-9 * bandwidth, 1e3 * stage, 1e3 * halo, 1e3 * poisson);
    return STATUS_OK;
}

int main(int argc, char **argv) {
    ranks_start();
    const Status status = run(argc, argv);
    const int code = tool_finish("kernel", status);
    ranks_finish(status);
    return code;
}

/* lines STATE: times the full band's rate of change on a stored state, and prints one CSV row. */
#include "dg/kinetic/rate.h"
#include "dg/state/state_file.h"
#include "io/options.h"
#include "numeric/vector.h"
#include "support/machine.h"

#include <gsl/gsl_statistics_double.h>
#include <omp.h>

enum { REPEATS = 41 };

/* The arithmetic for one segment, counted from full_rate.c and full_band.c. */
enum {
    FLOPS_GAIN = 6,
    FLOPS_STREAM = 20, /* its own, and again its neighbour's */
    FLOPS_PUSH = 29,   /* for each sense in which the cell's force acts */
    FLOPS_COMBINE = 16,
    FLOPS_IMAGE = 12,
};

static double count_flops(const State *state) {
    double flops = 0;
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        const bool *pushes = state->field.forces[cell].pushes[0];
        flops += FLOPS_GAIN + 2 * FLOPS_STREAM + FLOPS_COMBINE + FLOPS_IMAGE +
                 FLOPS_PUSH * (pushes[FORWARD] + pushes[BACKWARD]);
    }
    return flops * state->operators.segments->count;
}

static double time_rate(const State *state, double *rate) {
    double times[REPEATS];
    for (size_t repeat = 0; repeat < REPEATS; repeat++) {
        const double start = omp_get_wtime();
        rate_apply(&state->kinetics, &state->field, NULL, RATE_ALONE, rate);
        times[repeat] = omp_get_wtime() - start;
    }
    return gsl_stats_median(times, 1, REPEATS);
}

static Status run(int argc, char **argv) {
    SCOPED_ARENA(arena);
    State *state = NULL;
    double *rate = NULL;
    if (argc != 2)
        return INVALID("give STATE");
    TRY(state_load(&arena, argv[1], &state));
    if (!state->operators.segments)
        return INVALID("%s has no lines; give a state of epm-full", argv[1]);
    TRY(vector_new(&arena, state->kinetics.size, &rate));
    const double seconds = time_rate(state, rate);
    const double segments = (double)state->grid.cell_count * state->operators.segments->count;
    const double bytes = 2 * 8 * (double)state->kinetics.size; /* one read, and one written */
    const double flops = machine_flops();
    const double bandwidth = machine_bandwidth(state->kinetics.size, state->values, rate);
    printf("segments,ns_per_segment,flop_share,bandwidth_share,peak_GFLOP_s,peak_GB_s\n"
           "%.0f,%.3g,%.2f,%.2f,%.0f,%.0f\n",
           segments, 1e9 * seconds / segments, count_flops(state) / seconds / flops,
           bytes / seconds / bandwidth, 1e-9 * flops, 1e-9 * bandwidth);
    return STATUS_OK;
}

int main(int argc, char **argv) {
    return tool_finish("lines", run(argc, argv));
}

/* What the user asks of step, and the plan that it becomes once its files are read. */
#ifndef HOTBAND_RUN_REQUEST_H
#define HOTBAND_RUN_REQUEST_H

#include "dg/solver/steady.h"
#include "dg/solver/transient.h"

/* Absent texts are NULL, and absent numbers NaN. */
typedef struct {
    const char *case_path, *operators_path, *mesh_path, *from_path;
    const char *output_path, *history_path, *checkpoint_path;
    const char *sweep, *hold, *drive, *admittance;
    double bias, field, doping, until, snapshots, tolerance, checkpoint_seconds;
    int32_t method; /* a Method */
    int32_t max_steps;
    bool steady, limiter, verbose;
} Request;

#define REQUEST_DEFAULTS                                                                           \
    {                                                                                              \
        .bias = NAN, .field = NAN, .doping = NAN, .until = NAN, .snapshots = NAN,                  \
        .tolerance = NAN, .checkpoint_seconds = 30, .max_steps = STEADY_MAX_STEPS                  \
    }

/* Refuses options that do not go together on so many ranks, and numbers that are out of range. */
Status request_check(const Request *request, int32_t ranks);

/* Never METHOD_AUTO. */
Method request_method(const Request *request, int32_t ranks);

/* Sets the voltages of the terminals that a --hold names. */
Status request_hold(const char *text, const Case *device, int32_t swept, double *voltages);

/* Those of --admittance. Without it, the results are left alone. */
Status request_frequencies(Arena *arena, const Request *request, double **values, size_t *count);

typedef struct {
    Operators operators;
    Grid grid;
    const State *from; /* NULL for a cold start */
    double voltages[CASE_MAX_TERMINALS];
    int32_t swept;
    bool has_steady, has_transient; /* a driven run has both, in that order */
    SteadyOptions steady;
    Transient transient;
    double *frequencies;
    size_t frequency_count;
    /* Canonical text of all that the result depends on. It has no paths, so that equal runs give
     * equal states, and it tells whether a checkpoint is this run's. */
    const char *description;
} Plan;

Status request_plan(Arena *arena, const Request *request, Plan *plan);

#endif

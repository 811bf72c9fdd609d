/* What the user asks of step. */
#ifndef HOTBAND_REQUEST_REQUEST_H
#define HOTBAND_REQUEST_REQUEST_H

#include "model/case.h"
#include "request/method.h"

/* A depletion layer that has to cross a device cell by cell can take over a hundred. */
enum { STEADY_MAX_STEPS = 400 };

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

#endif

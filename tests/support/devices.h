/* Small devices for tests, as states. These assert, and live in the scratch folder and arena. */
#ifndef HOTBAND_TESTS_SUPPORT_DEVICES_H
#define HOTBAND_TESTS_SUPPORT_DEVICES_H

#include "support/rig.h"
#include "support/scratch.h"

State *device_from(const char *case_text, RigOptions options);

/* Case texts. `settings` are further lines of [device]. */

/* Three unequal layers, on a mesh whose μ = 0 and junctions lie inside cells. */
const char *uneven_diode(const char *settings);

/* A gated body with a notch of oxide in it, so that it has walls that face every way. */
const char *notched_transistor(const char *settings);

/* The same case in another material. */
const char *device_in(const char *material, const char *case_text);

/* A distribution's worth of zeros. */
double *device_vector(const State *state);

/* The largest difference of two distributions, over the largest magnitude in the second. */
double device_distance(const State *state, const double *values, const double *expected);

/* The state as the results see it now. */
const Solution *solution_of(const State *state);

#endif

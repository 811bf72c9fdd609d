#include "support/random_device.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdio.h>

static double between(const gsl_rng *random, double low, double high) {
    return low + (high - low) * fmin(fmax(1.25 * gsl_rng_uniform(random) - 0.125, 0), 1);
}

static double log_between(const gsl_rng *random, double low, double high) {
    return exp(between(random, log(low), log(high)));
}

RandomDevice random_device(uint32_t seed) {
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    gsl_rng_set(random, seed);
    RandomDevice device = {.bias = round(between(random, -300, 300)) / 100};
    if (gsl_rng_uniform_int(random, 10) == 0)
        device.bias = 0;
    const char *material = gsl_rng_uniform_int(random, 2) ? "silicon" : "silicon-full";
    const char *contacts = gsl_rng_uniform_int(random, 2) ? "thermal" : "neutral";
    size_t length =
        (size_t)snprintf(device.text, sizeof device.text,
                         "[device]\nmaterial = %s\ncontacts = %s\ntemperature = %.0f K\n", material,
                         contacts, between(random, 77, 500));
    const int32_t layers = gsl_rng_uniform_int(random, 2) ? 3 : 5;
    for (int32_t i = 0; i < layers; i++) {
        const double thickness =
            i % 2 ? log_between(random, 10, 5000) : log_between(random, 50, 500);
        const double doping =
            i % 2 ? log_between(random, 1e14, 1e17) : log_between(random, 1e17, 1e20);
        length += (size_t)snprintf(device.text + length, sizeof device.text - length,
                                   "layer = %.0f nm %.2e cm-3\n", thickness, doping);
    }
    gsl_rng_free(random);
    return device;
}

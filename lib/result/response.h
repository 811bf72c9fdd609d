/* The two tables of a steady state's small-signal response. */
#ifndef HOTBAND_RESULT_RESPONSE_H
#define HOTBAND_RESULT_RESPONSE_H

#include "io/series.h"

#include <math.h>

/* Of one terminal, over its area, per volt of exp(iωt) on the swept one: the admittance is
 * conductance + iω · capacitance. */
typedef struct {
    double conductance, capacitance; /* S/cm² and ps S/cm² */
} Port;

typedef struct {
    Port measured, swept;
} Ports;

/* rad/ps, of a frequency in GHz. */
static inline double response_angular(double frequency) {
    return 2 * M_PI * 1e-3 * frequency;
}

/* Adds a row to each table, and gives empty ones their headers. */
Status response_add(Arena *arena, double bias, double frequency, Ports ports, Series *admittance,
                    Series *cv);

#endif

/* The small-signal response of a steady state of drift and diffusion. */
#ifndef HOTBAND_DRIFT_ADMITTANCE_H
#define HOTBAND_DRIFT_ADMITTANCE_H

#include "drift/stage.h"

/* Gives the state its two tables, with a row for each frequency in GHz. */
Status drift_admittance(const Stage *stage, const double *frequencies, size_t count,
                        NodalState *state);

#endif

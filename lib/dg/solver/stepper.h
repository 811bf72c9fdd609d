/* A method of stepping through time. */
#ifndef HOTBAND_DG_SOLVER_STEPPER_H
#define HOTBAND_DG_SOLVER_STEPPER_H

#include "dg/state/state.h"
#include "waveform/waveform.h"

#include <math.h>

/* Embed one as the first member of the method's own object. */
typedef struct Stepper {
    State *state;
    const Waveform *bias;
    /* One step that ends no later than `stop`, before which the bias has no corner. It takes and
     * leaves a refreshed state. `restart` marks the first step, and one after a jump of the bias.
     */
    Status (*advance)(struct Stepper *self, double stop, bool restart);
    double *spare; /* a distribution's worth of memory that is free between steps */
} Stepper;

/* The end of the first of as few equal steps to `stop` as are no longer than `longest`. */
static inline double stepper_next_time(double time, double stop, double longest) {
    const double steps = ceil((stop - time) / longest * (1 - 1e-12));
    return steps <= 1 ? stop : time + (stop - time) / steps;
}

#endif

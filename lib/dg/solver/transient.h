/* A run through time, which lands exactly on its output times and records the history. */
#ifndef HOTBAND_DG_SOLVER_TRANSIENT_H
#define HOTBAND_DG_SOLVER_TRANSIENT_H

#include "dg/solver/monitor.h"
#include "request/method.h"
#include "waveform/waveform.h"

typedef struct {
    Method method; /* not METHOD_AUTO */
    bool limited;
    double tolerance;
    Waveform bias;
    double until;     /* ps */
    double snapshots; /* ps between them; 0 for none */
} Transient;

/* Takes a refreshed state on from its own time. */
Status transient_run(State *state, const Transient *transient, Monitor *monitor);

#endif

/* A run through time, which lands exactly on its output times and records the history. */
#ifndef HOTBAND_DG_SOLVER_TRANSIENT_H
#define HOTBAND_DG_SOLVER_TRANSIENT_H

#include "dg/solver/monitor.h"
#include "waveform/waveform.h"

typedef enum { METHOD_AUTO, METHOD_IMPLICIT, METHOD_IMPLICIT4, METHOD_RK2, METHOD_RK3 } Method;

static inline bool method_is_implicit(Method method) {
    return method == METHOD_IMPLICIT || method == METHOD_IMPLICIT4;
}

/* NULL-terminated, in the enum's order. */
extern const char *const METHOD_NAMES[6];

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

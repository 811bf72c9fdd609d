/* What a small voltage on the swept terminal does at once, before any electron has moved. */
#ifndef HOTBAND_DG_SOLVER_FORCING_H
#define HOTBAND_DG_SOLVER_FORCING_H

#include "dg/state/state.h"

/* Each is per volt. */
typedef struct {
    double *rate;                       /* a distribution's worth */
    double flows[CASE_MAX_TERMINALS];   /* as observe_terminal_flows */
    double charges[CASE_MAX_TERMINALS]; /* as observe_terminal_charges */
} Forcing;

/* Of a refreshed state. */
Status forcing_new(Arena *arena, const State *state, Forcing *forcing);

#endif

/* A state of DG as the results see it. */
#ifndef HOTBAND_DG_VIEW_VIEW_H
#define HOTBAND_DG_VIEW_VIEW_H

#include "dg/state/state.h"

/* Of a refreshed state as it is now. The state must outlive the view. */
Status view_new(Arena *arena, const State *state, const Solution **solution);

/* The state behind a view, or NULL if the solution is another scheme's. */
const State *view_state(const Solution *solution);

/* Appends a row to the state's history. `rate` is the mean field of the state's rate of change,
 * which gives the displacement currents. */
Status view_record_history(State *state, const MeanField *rate);

/* Appends its profile to the state's snapshots. */
Status view_record_snapshot(State *state);

#endif

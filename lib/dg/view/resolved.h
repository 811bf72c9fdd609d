/* How far up in energy the spectrum can be trusted. */
#ifndef HOTBAND_DG_VIEW_RESOLVED_H
#define HOTBAND_DG_VIEW_RESOLVED_H

#include "dg/state/state.h"
#include "result/spectrum.h"

/* The state must be refreshed. */
Status resolved_find(Arena *arena, const State *state, const Track *track, Resolved *resolved);

#endif

/* A state's spectra along its lines: a point for each cell, as far up as that is resolved. */
#ifndef HOTBAND_DG_VIEW_LINE_SPECTRA_H
#define HOTBAND_DG_VIEW_LINE_SPECTRA_H

#include "dg/state/state.h"
#include "result/lines.h"

/* Of a refreshed 2D state. */
Status line_spectra_measure(Arena *arena, const State *state, LineSpectra *lines);

#endif

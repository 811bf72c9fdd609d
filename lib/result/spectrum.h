/* Electrons against position and kinetic energy, along the way that the current takes. */
#ifndef HOTBAND_RESULT_SPECTRUM_H
#define HOTBAND_RESULT_SPECTRUM_H

#include "dg/state/state.h"

/* CSV: the means over each cell of the track. */
Status spectrum_write(FILE *stream, const State *state);

#endif

/* A state's spectra, on a ladder of energies that spans its mesh. */
#ifndef HOTBAND_DG_VIEW_SPECTRA_H
#define HOTBAND_DG_VIEW_SPECTRA_H

#include "dg/state/state.h"
#include "result/spectrum.h"

/* Of a refreshed state, which must outlive them. */
Status spectra_new(Arena *arena, const State *state, const Track *track, Spectra **spectra);

#endif

/* The operations of a view on nodes that read its levels. */
#ifndef HOTBAND_DRIFT_NODAL_VIEW_SPECTRA_H
#define HOTBAND_DRIFT_NODAL_VIEW_SPECTRA_H

#include "drift/nodal_view.h"

Status nodal_view_spectra(Arena *arena, const Solution *solution, const Track *track,
                          Spectra **spectra);
Status nodal_view_lines(Arena *arena, const Solution *solution, LineSpectra *lines);
Status nodal_view_distribution(Arena *arena, const Solution *solution, const Spot *spot,
                               Series *series);

#endif

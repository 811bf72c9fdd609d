/* The distribution function in the plane kz = 0, which holds the device's axes. */
#ifndef HOTBAND_RESULT_DISTRIBUTION_H
#define HOTBAND_RESULT_DISTRIBUTION_H

#include "dg/state/state.h"

/* Electrons per cm³ and per nm⁻³ of k-space, on a square grid that spans the r mesh, at a position
 * in µm. On a face it is the mean of the two sides. For the full band the grid is the zone's
 * cut, in the lowest band. */
Status distribution_measure(Arena *arena, const State *state, const double position[2],
                            Series *series);

#endif

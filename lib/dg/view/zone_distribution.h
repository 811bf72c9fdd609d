/* The full band's distribution over the cut of its zone. */
#ifndef HOTBAND_DG_VIEW_ZONE_DISTRIBUTION_H
#define HOTBAND_DG_VIEW_ZONE_DISTRIBUTION_H

#include "dg/view/place.h"

/* Adds a row for each point of the cut: k along x and across it, in 1/nm from Γ, and the lowest
 * band's electrons per cm³ and per nm⁻³ of k-space, as a mean over the places. It is 0 above the
 * last shell. */
Status zone_distribution_append(Arena *arena, const State *state, const Place *places,
                                int32_t count, Series *series);

#endif

/* The profile inside the tiles, from their linear functions: what maps are drawn from. */
#ifndef HOTBAND_DG_VIEW_INSIDE_H
#define HOTBAND_DG_VIEW_INSIDE_H

#include "dg/view/place.h"
#include "result/inside.h"

/* Of a refreshed state, which must outlive it. */
Status inside_new(Arena *arena, const State *state, const Inside **inside);

/* At a position in µm that lies in this tile. */
double inside_potential(const State *state, int32_t tile, const double position[2]);

#endif

/* The way of the strongest current through a device. */
#ifndef HOTBAND_RESULT_TRACK_H
#define HOTBAND_RESULT_TRACK_H

#include "result/solution.h"

/* The axis along which more current flows, and one cell in each slice across it that has
 * semiconductor. In one dimension, all the cells. */
struct Track {
    int32_t axis, count;
    int32_t *cells;
    int32_t hottest; /* the index among them of the one with the highest mean energy */
};

Status track_find(Arena *arena, const Solution *solution, Track *track);

/* µm. */
static inline double track_centre(const Grid *grid, int32_t cell, int32_t axis) {
    return axis_centre(&grid->axes[axis], grid_position(grid, grid->tile_of[cell], axis));
}

#endif

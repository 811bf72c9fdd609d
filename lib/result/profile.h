/* Density, velocity, energy, field, potential and current in each tile, in the units of the CSV. */
#ifndef HOTBAND_RESULT_PROFILE_H
#define HOTBAND_RESULT_PROFILE_H

#include "result/solution.h"

/* Means over the tile. Velocity and energy are per electron; all but the field and the potential
 * are zero in oxide. */
typedef struct {
    double density, velocity[2], energy, field[2], potential, current[2];
    double holes, acceptors; /* zero in a device without holes */
} TileProfile;

/* Over all ranks. */
Status profile_measure(Arena *arena, const Solution *solution, TileProfile **tiles);

/* Appends a row for each tile, led by the time if `timed`. An empty series gets its header. */
Status profile_append(Arena *arena, const Solution *solution, bool timed, Series *series);

#endif

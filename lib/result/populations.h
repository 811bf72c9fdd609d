/* Each population's share of the electrons, and its own mean velocity and energy. */
#ifndef HOTBAND_RESULT_POPULATIONS_H
#define HOTBAND_RESULT_POPULATIONS_H

#include "result/solution.h"

/* Means over a tile, in the units of the CSV. The energy counts from the population's own floor.
 * All are zero where it has no electrons. */
typedef struct {
    double share, velocity[2], energy;
} PopulationProfile;

typedef struct {
    int32_t count; /* 0 if one isotropic band stands for all valleys */
    int32_t dimensions;
    PopulationProfile *profiles; /* [tile][population] */
} Populations;

enum { MOST_POPULATION_COLUMNS = 4 * MAX_POPULATIONS };

/* Over all ranks. */
Status populations_measure(Arena *arena, const Solution *solution, Populations *populations);

/* Extends a header with every share_NAME, then every valley_NAME_velocity_cm_s (in 2D, velocity_x
 * and velocity_y), then every valley_NAME_energy_eV. */
Status populations_name_columns(Arena *arena, const Solution *solution, const char **header);

/* A tile's values for those columns. */
void populations_fill_row(const Populations *populations, int32_t tile, double *row);

#endif

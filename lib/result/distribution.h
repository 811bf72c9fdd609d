/* The distribution function in the plane kz = 0, which holds the device's axes. */
#ifndef HOTBAND_RESULT_DISTRIBUTION_H
#define HOTBAND_RESULT_DISTRIBUTION_H

#include "result/solution.h"

/* Electrons per cm³ and per nm⁻³ of k-space, on a square grid that spans the electrons, at a
 * position in µm. On a face it is the mean of the two sides. For the full band the grid is the
 * zone's cut, in the lowest band. */
Status distribution_measure(Arena *arena, const Solution *solution, const double position[2],
                            Series *series);

/* For the schemes: adds the rows of a square grid out to `reach` in 1/nm, with f left at 0. */
Status distribution_add_square(Arena *arena, double reach, Series *series);

enum { DISTRIBUTION_KX, DISTRIBUTION_KY, DISTRIBUTION_F, DISTRIBUTION_COLUMNS };

#endif

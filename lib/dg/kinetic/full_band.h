/* The full band's electrons in one cell: the unknowns, and their image.
 *
 * After a cell's rows come three arrays over the segments: the means, the slopes in x and the
 * slopes in r. Those are the unknowns. The rows are their image: the averaged band's distribution
 * that has the same density, energy and current in each population and shell. Whatever writes
 * segments renews the image, and since that is linear, sums of distributions keep it. So the field,
 * the collisions, the coarse problem and all that is measured read rows, as for any other band. */
#ifndef HOTBAND_DG_KINETIC_FULL_BAND_H
#define HOTBAND_DG_KINETIC_FULL_BAND_H

#include "dg/kinetic/kinetics.h"

/* The components of a segment, in the order of a moment's. */
enum { FULL_MEAN, FULL_IN_X, FULL_IN_R, FULL_COMPONENTS };

/* Where a cell's segments start in a distribution. */
static inline int64_t full_band_start(const Kinetics *kinetics, int32_t cell) {
    return kinetics_row(kinetics, cell, kinetics->operators->ray_count);
}

/* `rows` are a cell's, with its segments after them. */
void full_band_renew_image(const Kinetics *kinetics, double *rows);

/* Adds what the coarse rows stand for to the segments, and renews the image. */
void full_band_add_coarse(const Kinetics *kinetics, const double *coarse_rows, double *rows);

/* The lattice's Maxwellian, with the moments (mean, x-slope) in space. */
void full_band_fill(const Kinetics *kinetics, const double *moments, double *rows);

/* Turns the populations' isotropic moments into those of the smooth band at the same occupation. */
void full_band_smooth(const Kinetics *kinetics, double *isotropic);

/* The sum of the negative means, as a positive number. */
double full_band_negative(const Kinetics *kinetics, const double *values, int32_t cell);

#endif

/* The spectrum at a node: its sums, and a first guess of it. */
#ifndef HOTBAND_SHE_SPECTRUM_H
#define HOTBAND_SHE_SPECTRUM_H

#include "she/levels.h"

/* The share of a node's carriers down to which the tail is solved for. */
#define SPECTRUM_DEPTH 1e-21

/* sums[node] += a column of the table's `node`, summed over a population's levels. It is taken at
 * the node's own band edge: the mean over a box is not monotone in that, and the field would not
 * converge. */
void spectrum_add(const Levels *levels, int32_t population, int32_t column, double *sums);

/* Of all populations, at each node. */
void spectrum_density(const Levels *levels, double *density);

/* Maxwellians, of any density. */
void spectrum_guess_thermal(const Levels *levels);

/* The shapes at the nearest nodes of other levels, against kinetic energy. */
Status spectrum_guess_from(const Levels *levels, const Levels *other);

/* Fills levels that have just come to have states, and scales each node to the stage's density.
 * `work` is over the nodes. */
void spectrum_fit_density(const Levels *levels, double *work);

/* Sets a setting's reach from where the tail ends on other levels that carry this flow. */
Status spectrum_set_reach(const Setting *setting, const Levels *other, double flow);

#endif

/* The balanced scheme's basis follows the terminals: its weight is the equilibrium at their present
 * voltages. The test functions span 1, s and t under every weight, so the true unknowns are the
 * moments of those, and a change of basis keeps them exactly. */
#ifndef HOTBAND_DG_KINETIC_REBASE_H
#define HOTBAND_DG_KINETIC_REBASE_H

#include "dg/kinetic/kinetics.h"

/* How far, in V, these voltages would move the rest state. It is 0 if the basis is theirs, or does
 * not depend on the terminals that differ. */
double rebase_distance(const Kinetics *kinetics, const double *voltages);

/* Rewrites a distribution, or a rate of change, from one basis of the device in another. */
void rebase_vector(const Kinetics *kinetics, const SpaceCell *from, const SpaceCell *to,
                   double *values);

/* Gives the kinetics the basis of these voltages, and rewrites the vectors in it. Whatever was
 * derived from the old basis, such as a mean field, is then out of date. */
Status rebase_kinetics(Kinetics *kinetics, const double *voltages, double *const *vectors,
                       int32_t count);

#endif

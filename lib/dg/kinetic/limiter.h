/* Zhang and Shu's positivity limiter. */
#ifndef HOTBAND_DG_KINETIC_LIMITER_H
#define HOTBAND_DG_KINETIC_LIMITER_H

#include "dg/kinetic/kinetics.h"

/* Shrinks the slopes, by one factor in each phase-space cell, until the distribution is nowhere
 * negative. Means are untouched, so electrons are conserved; and a forward Euler step of a stable
 * length then keeps them non-negative. A positive distribution is left as it is. */
void limiter_apply(const Kinetics *kinetics, int32_t cell, double *values);

#endif

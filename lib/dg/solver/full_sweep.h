/* The sweep on the full band's segments. It keeps no factors: each segment's three
 * equations are solved as they come, which costs less than reading them from memory. */
#ifndef HOTBAND_DG_SOLVER_FULL_SWEEP_H
#define HOTBAND_DG_SOLVER_FULL_SWEEP_H

#include "dg/kinetic/force.h"

/* `first` is the sense of motion that goes first: the one against the overall force. */
void full_sweep_apply(const Kinetics *kinetics, const Force *forces, double shift, Sense first,
                      const double *right_side, double *result);

#endif

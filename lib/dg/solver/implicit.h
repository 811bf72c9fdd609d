/* L-stable implicit time steps, as long as their estimated error allows. */
#ifndef HOTBAND_DG_SOLVER_IMPLICIT_H
#define HOTBAND_DG_SOLVER_IMPLICIT_H

#include "dg/solver/stepper.h"

/* The error allowed in one step's current, relative to the largest change of the current so far. */
#define IMPLICIT_TOLERANCE 1e-4

/* `order` is 2 or 4. */
Status implicit_new(Arena *arena, State *state, const Waveform *bias, int32_t order,
                    double tolerance, Stepper **stepper);

#endif

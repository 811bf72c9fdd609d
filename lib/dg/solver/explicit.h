/* Strong-stability-preserving Runge–Kutta steps, as long as stability allows. A step depends on the
 * state alone, so a resumed run repeats an unbroken one bit for bit. */
#ifndef HOTBAND_DG_SOLVER_EXPLICIT_H
#define HOTBAND_DG_SOLVER_EXPLICIT_H

#include "dg/solver/stepper.h"

/* `order` is 2 or 3. */
Status explicit_new(Arena *arena, State *state, const Waveform *bias, int32_t order, bool limited,
                    Stepper **stepper);

#endif

/* From solved levels to a state. */
#ifndef HOTBAND_SHE_MEASURE_H
#define HOTBAND_SHE_MEASURE_H

#include "she/rounds.h"

/* The state lives in the stage's arena. */
Status she_measure(const Kinetic *kinetic, NodalState *state);

/* Its part along the case's lines. */
Status she_measure_lines(const Levels *levels, NodalState *state);

/* The net flux along an axis at a node, on one level: the mean of its edges'. At a wall it is 0. */
double she_flux_at(const Levels *levels, int32_t node, int32_t axis, int32_t level,
                   int32_t population);

#endif

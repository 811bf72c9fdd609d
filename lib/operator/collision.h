/* The collision matrices. */
#ifndef HOTBAND_OPERATOR_COLLISION_H
#define HOTBAND_OPERATOR_COLLISION_H

#include "operator/operators.h"

/* Fills the loss, the gain and the impurity model. Transitions past r_max are dropped. */
Status collision_build(Arena *arena, const Material *material, Operators *operators);

/* Adds the impurity rate at a doping in cm⁻³. Being elastic, it is both a loss and a gain. */
void collision_add_impurities(const Operators *operators, double doping, const RadialFactor *rate);

#endif

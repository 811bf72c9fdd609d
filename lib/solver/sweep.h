/* The preconditioner's first part: one block Gauss–Seidel pass along the flow, with the field held
 * fixed and without the collisions' gain. It all but solves the ballistic problem. */
#ifndef HOTBAND_SOLVER_SWEEP_H
#define HOTBAND_SOLVER_SWEEP_H

#include "kinetic/mean_field.h"

typedef struct Sweep Sweep;

Status sweep_new(Arena *arena, const Kinetics *kinetics, Sweep **sweep);

/* For the matrix shift - Jacobian. Keeps what it needs of the field. */
void sweep_factor(Sweep *sweep, const MeanField *field, double shift);

void sweep_apply(const Sweep *sweep, const double *right_side, double *result);

#endif

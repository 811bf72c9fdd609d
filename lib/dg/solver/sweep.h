/* The preconditioner's first part: one block Gauss–Seidel sweep along the flow, with the field held
 * fixed and without the collisions' gain. It all but solves the ballistic problem. */
#ifndef HOTBAND_DG_SOLVER_SWEEP_H
#define HOTBAND_DG_SOLVER_SWEEP_H

#include "dg/kinetic/mean_field.h"

typedef struct Sweep Sweep;

Status sweep_new(Arena *arena, const Kinetics *kinetics, Sweep **sweep);

/* For the matrix shift - Jacobian. Keeps what it needs of the field. */
void sweep_factor(Sweep *sweep, const MeanField *field, double shift);

void sweep_apply(const Sweep *sweep, const double *right_side, double *result);

/* The transport that the sweep left out of a row, because its sources came later. `solved` holds
 * the sweep's result and its sums. Returns false, and writes nothing, if there is none. */
bool sweep_omitted(const Sweep *sweep, const MeanField *solved, int32_t cell, int32_t ray,
                   double *row);

#endif

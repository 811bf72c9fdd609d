/* The preconditioner's first part: one block Gauss–Seidel pass along the flow, with the field held
 * fixed and without the collisions' gain. It all but solves the ballistic problem. */
#ifndef HOTBAND_DG_SOLVER_DOWNWIND_H
#define HOTBAND_DG_SOLVER_DOWNWIND_H

#include "dg/kinetic/mean_field.h"

typedef struct Downwind Downwind;

Status downwind_new(Arena *arena, const Kinetics *kinetics, Downwind **pass);

/* For the matrix shift - Jacobian. Keeps what it needs of the field. */
void downwind_factor(Downwind *pass, const MeanField *field, double shift);

void downwind_apply(const Downwind *pass, const double *right_side, double *result);

/* The transport that the pass left out of a row, because its sources came later. `solved` holds the
 * pass's result and its sums. Returns false, and writes nothing, if there is none. */
bool downwind_omitted(const Downwind *pass, const MeanField *solved, int32_t cell, int32_t ray,
                      double *row);

#endif

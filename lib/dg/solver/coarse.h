/* Synthetic acceleration, the preconditioner's second part: a Galerkin correction from the coarse
 * problem. That has collisions, contacts and Poisson's equation all coupled in, and is solved
 * directly. */
#ifndef HOTBAND_DG_SOLVER_COARSE_H
#define HOTBAND_DG_SOLVER_COARSE_H

#include "dg/kinetic/mean_field.h"
#include "dg/solver/coarse_space.h"

typedef struct Coarse Coarse;

Status coarse_new(Arena *arena, const Kinetics *kinetics, CoarseDetail detail, Coarse **coarse);

/* For the matrix shift - Jacobian. `densities` has each cell's scale, which must be positive. */
Status coarse_factor(const Coarse *coarse, const MeanField *field, double shift,
                     const double *densities);

/* A correction is three steps. First each cell's residual is restricted: into the coarse rows that
 * this returns, cleared, by the functions of coarse_space.h. Cells may take turns or run at once.
 */
const CoarseSpace *coarse_space(const Coarse *coarse);
double *coarse_start_cell(const Coarse *coarse, int32_t cell);
double *coarse_spare_row(const Coarse *coarse, int32_t cell); /* scratch for one fine row */

/* Then the cell is loaded. With `change`, what a change of the field does to the cell's electrons
 * is added to its residual. */
void coarse_load_cell(const Coarse *coarse, int32_t cell, const MeanField *change);

/* Last, this solves and adds the correction. */
void coarse_correct(const Coarse *coarse, double *result);

/* For the coarse problem's own modes. A packed vector is each cell's coarse vector over its
 * density. */
int64_t coarse_packed_size(const Coarse *coarse);

/* In place: the inverse of shift - Jacobian, within the coarse space. */
void coarse_resolve(const Coarse *coarse, double *packed);

/* Adds it to a distribution. */
void coarse_prolong_packed(const Coarse *coarse, const double *packed, double *result);

#endif

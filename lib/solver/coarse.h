/* The preconditioner's second part: a Galerkin correction on the coarse space, with collisions,
 * contacts and Poisson's equation all coupled in, solved directly. */
#ifndef HOTBAND_SOLVER_COARSE_H
#define HOTBAND_SOLVER_COARSE_H

#include "kinetic/mean_field.h"

typedef struct Coarse Coarse;

Status coarse_new(Arena *arena, const Kinetics *kinetics, Coarse **coarse);

/* For the matrix shift - Jacobian. `densities` has each cell's scale, which must be positive, and
 * `work` is a distribution's worth of scratch. */
Status coarse_factor(const Coarse *coarse, const MeanField *field, double shift,
                     const double *densities, double *work);

/* Adds the correction for a residual. */
void coarse_correct(const Coarse *coarse, const double *residual, double *result);

#endif

/* Making the levels and the field agree. In each round the levels are solved in the present field,
 * drift and diffusion are matched to their flows, and Newton's method solves those with Poisson's
 * equation for the next field. */
#ifndef HOTBAND_SHE_ROUNDS_H
#define HOTBAND_SHE_ROUNDS_H

#include "she/iterate.h"

typedef struct {
    Levels *levels; /* NULL before the first rounds; then one of the two below */
    Levels storage[2];
    Iteration iteration;
    int32_t rounds, sweeps; /* in all */
    double residual;        /* kT: the largest change that the last round asked of the band edge */
} Kinetic;

void kinetic_free(Kinetic *kinetic);

typedef struct {
    double field; /* kT */
    double tail;  /* relative; infinite if the tail is of no interest yet */
    int32_t most_rounds;
} RoundsGoal;

/* Starts from the stage's band edge and density, and from the shapes of the last spectra. It leaves
 * the stage with the levels' own band edge and density, and its drift and diffusion matched. */
Status kinetic_solve(Kinetic *kinetic, const Setting *setting, RoundsGoal goal, bool *converged);

#endif

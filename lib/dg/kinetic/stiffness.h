/* An estimate from above of the spectral radius of the rate of change, for explicit time steps. */
#ifndef HOTBAND_DG_KINETIC_STIFFNESS_H
#define HOTBAND_DG_KINETIC_STIFFNESS_H

#include "dg/kinetic/mean_field.h"

/* Arrays are over shells. */
typedef struct {
    double *velocity, *radial, *turn;
    double turning[2]; /* [axis]: of the stiffest angle */
} PopulationStiffness;

/* The parts that do not depend on the electrons. */
typedef struct {
    PopulationStiffness populations[MAX_POPULATIONS];
} Stiffness;

Status stiffness_new(Arena *arena, const Kinetics *kinetics, Stiffness *stiffness);

/* In 1/ps, over all ranks. */
double stiffness_of(const Stiffness *stiffness, const Kinetics *kinetics, const MeanField *field);

#endif

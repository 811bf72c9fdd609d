/* Thermal equilibrium: the Poisson–Boltzmann equation, n = N exp(qV/kT). */
#ifndef HOTBAND_DEVICE_EQUILIBRIUM_H
#define HOTBAND_DEVICE_EQUILIBRIUM_H

#include "device/poisson.h"

typedef struct {
    double *poisson;   /* the solved Poisson vector */
    double *electrons; /* each cell's coefficients, in cm⁻³ */
} Equilibrium;

/* Every contact is at 0 V, and the gates keep their voltages relative to the lowest contact's. N
 * is the first contact's doping. */
Status equilibrium_solve(Arena *arena, const Poisson *poisson, double thermal_voltage,
                         const double *voltages, Equilibrium *equilibrium);

#endif

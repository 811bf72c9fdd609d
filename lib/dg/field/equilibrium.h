/* The state of rest: the Poisson–Boltzmann equation, with the electrons at the source's Fermi level
 * and the holes at their own contacts'. At equal voltages it is thermal equilibrium. */
#ifndef HOTBAND_DG_FIELD_EQUILIBRIUM_H
#define HOTBAND_DG_FIELD_EQUILIBRIUM_H

#include "dg/field/poisson.h"

typedef struct {
    double *poisson;   /* the solved Poisson vector, with the source at 0 V */
    double *electrons; /* each cell's coefficients, in cm⁻³ */
} Equilibrium;

/* Where each terminal sits in the state of rest. The contacts that supply electrons are all at the
 * source's voltage, and gates at their own. So are Schottky and body contacts, short of a forward
 * bias that would bring more electrons to them than their material has dopants. */
void equilibrium_voltages(const Grid *grid, double thermal_voltage, const double *voltages,
                          double *resting);

/* `start` is NULL, or one at nearby voltages. */
Status equilibrium_solve(Arena *arena, const Poisson *poisson, double thermal_voltage,
                         const double *voltages, const Equilibrium *start,
                         Equilibrium *equilibrium);

#endif

/* Poisson's equation in two dimensions, by the local discontinuous Galerkin method. */
#ifndef HOTBAND_DEVICE_POISSON_LDG_H
#define HOTBAND_DEVICE_POISSON_LDG_H

#include "device/poisson.h"

/* Fills the equations, the traces and the terminal charges. */
void poisson_ldg_assemble(Poisson *poisson);

#endif

/* Poisson's equation in two dimensions, by the local discontinuous Galerkin method. */
#ifndef HOTBAND_DG_FIELD_POISSON_LDG_H
#define HOTBAND_DG_FIELD_POISSON_LDG_H

#include "dg/field/poisson.h"

/* Fills the equations, the traces and the terminal charges. */
void poisson_ldg_assemble(Poisson *poisson);

#endif

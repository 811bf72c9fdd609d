/* Poisson's equation in one dimension: the exact solution, projected on linear functions. */
#ifndef HOTBAND_DG_FIELD_POISSON_LINE_H
#define HOTBAND_DG_FIELD_POISSON_LINE_H

#include "dg/field/poisson.h"

/* The integral formula. */
void poisson_line_integrate(const Poisson *poisson, double *vector);

/* The same solution as local equations, with its traces and terminal charges. */
void poisson_line_assemble(Poisson *poisson);

#endif

/* The force on one cell's electrons. With it goes the only other coefficient of the cell's equation
 * that depends on the electrons: how many a neutral contact sends in. */
#ifndef HOTBAND_DG_KINETIC_FORCE_H
#define HOTBAND_DG_KINETIC_FORCE_H

#include "dg/kinetic/kinetics.h"

typedef struct {
    Block part[2][2];     /* [axis][sense]: the size of that signed part, in kT/µm */
    bool pushes[2][2];    /* whether it is there at all */
    uint64_t backward[2]; /* [axis]: a bit for each quadrature point where the force is negative */
    double density;       /* the cell's mean */
    double neutral[2][2]; /* [axis][side]: the factor on the copy that a neutral contact sends in */
} Force;

/* `field` points at the tile's field coefficients in a Poisson vector. */
void force_set(const Kinetics *kinetics, int32_t cell, const double *field, double density,
               Force *force);

/* The change of `base` for small changes of the field and the density. */
void force_set_change(const Kinetics *kinetics, int32_t cell, const Force *base,
                      const double *field, double density, Force *change);

#endif

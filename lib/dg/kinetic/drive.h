/* The coefficients of one cell's equation that depend on the electrons: the force, and the density
 * that flows in from a contact. */
#ifndef HOTBAND_DG_KINETIC_DRIVE_H
#define HOTBAND_DG_KINETIC_DRIVE_H

#include "dg/kinetic/kinetics.h"

typedef struct {
    Block force[2][2];    /* [axis][sense]: the size of that signed part, in kT/µm */
    bool pushes[2][2];    /* whether it is there at all */
    uint64_t backward[2]; /* [axis]: a bit for each quadrature point where the force is negative */
    double density;       /* the cell's mean */
    double neutral[2][2]; /* [axis][side]: the factor on the copy that a neutral contact sends in */
} Drive;

/* `field` points at the tile's field coefficients in a Poisson vector. */
void drive_set(const Kinetics *kinetics, int32_t cell, const double *field, double density,
               Drive *drive);

/* The change of `base` for small changes of the field and the density. */
void drive_set_change(const Kinetics *kinetics, int32_t cell, const Drive *base,
                      const double *field, double density, Drive *change);

#endif

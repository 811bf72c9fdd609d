/* The part of transport that acts in space: each cell's basis, and its streaming factors.
 *
 * The paper's scheme has plain linear functions. The balanced scheme weights them by the
 * equilibrium's density, and takes the equilibrium's force to be whatever cancels the streaming of
 * that weight, so that the equilibrium is at rest to round-off on any mesh. */
#ifndef HOTBAND_DG_KINETIC_SPACE_H
#define HOTBAND_DG_KINETIC_SPACE_H

#include "dg/field/equilibrium.h"
#include "dg/field/span.h"
#include "dg/operator/angles.h"

/* Blocks are over the basis (1, x-slope, y-slope), in 1/µm. */
typedef struct {
    Span spans[2];
    int32_t next[2][2]; /* [axis][side]: as grid_next_cell */
    bool at_contact;
    Block stream[2][2];  /* [axis][sense]: the flow inside the cell and out of it */
    Block outflow[2][2]; /* [axis][side] */
    /* [axis][side]: from the neighbouring cell. At a contact, from a uniform unit density. */
    Block inflow[2][2];
    /* [axis], kT/µm: what the balanced scheme adds to the force from Poisson's equation. */
    double force_offset[2][3];
    /* [axis][point in x][point in y]: and the quadratic part of that, at the spans' points. */
    double force_bend[2][SPAN_POINTS][SPAN_POINTS];
} SpaceCell;

/* `equilibrium` is NULL for plain linear functions. */
Status space_build(Arena *arena, const Poisson *poisson, double thermal_voltage,
                   const Equilibrium *equilibrium, SpaceCell **cells);

/* From the Poisson vector's coefficients of a field component in V/µm, to those of the force on an
 * electron in the cell's basis, in kT/µm. */
void space_force(const SpaceCell *cell, int32_t dimensions, double thermal_voltage,
                 const double *field, double force[3]);

/* A density's coefficients of (1, s, t) from its moments in the cell's basis, and the reverse. */
void space_density(const SpaceCell *cell, int32_t dimensions, const double *moments,
                   double *density);
void space_moments(const SpaceCell *cell, int32_t dimensions, const double *density,
                   double *moments);

#endif

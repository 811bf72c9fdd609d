/* Everything that acts on momentum. It depends on the material, the temperature, the band, the
 * scheme and the momentum mesh, and on no geometry or bias. Rates are in 1/ps. */
#ifndef HOTBAND_OPERATOR_OPERATORS_H
#define HOTBAND_OPERATOR_OPERATORS_H

#include "model/case.h"
#include "operator/angles.h"
#include "operator/radial_factor.h"
#include "operator/scattering.h"
#include "operator/shell.h"

/* The radial factors of transport; those of the force are for one kT per µm. */
typedef enum {
    RADIAL_VELOCITY,    /* µm/ps */
    RADIAL_TURN,        /* how fast a force turns the direction */
    RADIAL_RISE,        /* a push outwards: the flow inside a shell and out of it */
    RADIAL_RISE_INFLOW, /* and in from the shell below */
    RADIAL_FALL,        /* a push inwards, likewise */
    RADIAL_FALL_INFLOW,
    RADIAL_KINDS
} RadialKind;

typedef struct {
    const char *inputs; /* operators_write_inputs of the case that they were made from */
    Scheme scheme;
    int32_t dimensions;
    Scales scales;
    Axis r, mu, phi;
    Shell *shells;
    int64_t stride; /* r.cells, padded to whole SIMD vectors: the length of every array over r */
    AngleCell *angles;
    int32_t angle_count;

    RadialFactor transport[RADIAL_KINDS];

    /* Phonons: what leaves each state, and what arrives from the average over directions. */
    RadialFactor loss;
    RadialFactor *gain;
    int32_t gain_count;
    Impurities impurities;

    /* [0 for the mean, 1 for the slope][shell] */
    double *maxwellian[2]; /* the coefficients of one electron at the lattice's temperature */
    double *energy[2];     /* what each coefficient contributes to the energy, in kT */

    double *basis_ends[2]; /* [low or high face][shell]: the slope's basis function there */
} Operators;

/* The case must have its momentum axes. */
Status operators_build(Arena *arena, const Case *device, const Band *band, Operators *operators);

/* Canonical text of all that they depend on besides the band. */
void operators_write_inputs(FILE *stream, const Case *device);

/* Refuses operators made for another material, temperature, dimension or momentum mesh. The case
 * takes their scheme, and their momentum axes where it has none. */
Status operators_fit(const Operators *operators, Case *device);

/* Whether both describe the same band in the same basis, so that a state carries over. */
bool operators_share_basis(const Operators *a, const Operators *b);

/* For builders and readers: allocates and derives what follows from the scheme, the dimensions,
 * the axes and `band`, which holds each shell's four coefficients. Leaves the matrices zero. */
Status operators_lay_out(Arena *arena, const double *band, Operators *operators);

#endif

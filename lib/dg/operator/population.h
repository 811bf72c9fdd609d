/* The electrons of a set of equivalent valleys: their shells, directions and transport factors.
 * Each population counts r and its energy from its own floor, and all use the same faces in r. */
#ifndef HOTBAND_DG_OPERATOR_POPULATION_H
#define HOTBAND_DG_OPERATOR_POPULATION_H

#include "dg/operator/angles.h"
#include "dg/operator/harmonics.h"
#include "dg/operator/radial_factor.h"
#include "dg/operator/shell.h"
#include "scattering/medium.h"

/* The radial factors of transport; those of the force are for one kT per µm. */
typedef enum {
    RADIAL_VELOCITY,    /* µm/ps */
    RADIAL_TURN,        /* how fast a force turns the direction */
    RADIAL_RISE,        /* a push outwards: the flow inside a shell and out of it */
    RADIAL_RISE_INFLOW, /* and in from the shell below */
    RADIAL_FALL,        /* a push inwards, likewise */
    RADIAL_FALL_INFLOW,
    RADIAL_TURN_BACK, /* where the surfaces shrink as the energy rises, it turns them away */
    RADIAL_KINDS
} RadialKind;

typedef struct {
    /* These define it, with each shell's band. */
    const char *name; /* empty when one isotropic band stands for all valleys */
    int32_t valleys;
    double floor; /* kT above the lowest population's */
    Scales scales;
    double anisotropy[2]; /* [axis]: the factor on the speed and on the force along it */
    Axis mu, phi;
    bool tabulated; /* its speeds come from a table of states, and differ between the axes */
    int32_t degree; /* of the highest spherical harmonic that its collisions tell apart */

    Shell *shells;
    RadialFactor *transport[2]; /* [axis][kind]; the same array unless the band is tabulated */
    bool turns_back;            /* whether any RADIAL_TURN_BACK is not zero */
    AngleCell *angles;
    int32_t angle_count;
    Harmonics harmonics;
    int32_t first_ray, first_harmonic; /* among those of all populations */

    /* [RADIAL_MEAN or RADIAL_SLOPE][shell] */
    double *maxwellian[2]; /* its part of one electron at the lattice's temperature */
    double *energy[2];     /* what each coefficient contributes to the energy, in kT */

    double *basis_ends[2]; /* [low or high face][shell]: the slope's basis function there */
} Population;

/* A shell's band is four numbers: see Shell. */
enum { BAND_COEFFICIENTS = 4 };

/* Allocates the shells and angles of a defined population, and leaves its transport factors zero.
 * Its Maxwellian is left as the states that it fills, for the caller to scale to one electron. */
Status population_lay_out(Arena *arena, Scheme scheme, bool tail, int32_t dimensions, const Axis *r,
                          const double *band, Population *population);

/* How many of transport[] are distinct. */
static inline int32_t population_transport_axes(const Population *population) {
    return population->transport[0] == population->transport[1] ? 1 : 2;
}

/* Fills the transport factors of the medium's population `index`, which must be zero, and for a
 * tabulated band its anisotropy. Nothing flows through r_max. */
Status population_build_transport(const Medium *medium, int32_t index, int32_t shells,
                                  Population *population);

#endif

/* What a case and a band's table make together: each population's valleys, band and scales.
 * Operators and automatic meshes are built from this. */
#ifndef HOTBAND_SCATTERING_MEDIUM_H
#define HOTBAND_SCATTERING_MEDIUM_H

#include "band/band.h"
#include "model/case.h"
#include "model/valley_sets.h"

typedef struct {
    double thermal_energy; /* kT in eV, and kT/q in V */
    double r_unit;         /* k² in 1/nm² at r = 1 */
    /* µm/ps: the group velocity is 2 · speed · √r · d energy/dr, and a potential gradient of one
     * kT/q per µm moves √r at `speed` per ps. */
    double speed;
    /* The density-of-states mass over the band's own mass at its floor. */
    double states_mass_ratio;
} Scales;

typedef struct {
    const Material *material;
    ValleySets valleys;
    /* [population] */
    const Band *bands[MAX_POPULATIONS];
    Scales scales[MAX_POPULATIONS];
    double floors[MAX_POPULATIONS]; /* kT above the lowest */
} Medium;

/* Refuses a band that does not suit the material. */
Status medium_of(const Case *device, const Band *band, Medium *medium);

/* The largest r that every population's band reaches. */
double medium_reach(const Medium *medium);

/* A point of a population's band. */
typedef struct {
    double r, energy, derivative; /* the energy is in kT from its floor; d energy/dr */
} BandPoint;

/* r is 0 for an energy outside the band's table. */
BandPoint medium_point(const Medium *medium, int32_t population, double energy);

/* For a band that has a table of states: how much its surface at r carries along an axis. For an
 * isotropic band that would be r itself. */
double medium_opening(const Medium *medium, int32_t population, int32_t axis, double r);

/* µm/ps: the root of three times the mean square of the velocity along an axis. */
double medium_speed(const Medium *medium, int32_t population, int32_t axis, BandPoint point);

/* 1/m at r = 1, on the density-of-states mass. */
double scales_wave_number(const Scales *scales);

/* Integrates a kernel K δ(ε' - ε ± ħω), in SI units, over one valley's final k. The rate in 1/ps is
 * this strength times √r / (d energy/dr) at the final state. */
double scales_strength(const Scales *scales, double kernel);

#endif

/* Scattering rates in 1/ps, and the scales that a material, a temperature and a band set. Every
 * mechanism is isotropic. */
#ifndef HOTBAND_OPERATOR_SCATTERING_H
#define HOTBAND_OPERATOR_SCATTERING_H

#include "band/band.h"
#include "model/material.h"

typedef struct {
    double thermal_energy; /* kT in eV, and kT/q in V */
    double r_unit;         /* k² in 1/nm² at r = 1 */
    /* µm/ps: the group velocity is 2 · speed · √r · d energy/dr, and a potential gradient of one
     * kT/q per µm moves √r at `speed` per ps. */
    double speed;
    /* The density-of-states mass over the band's own mass at its floor. */
    double states_mass_ratio;
} Scales;

/* An ellipsoidal valley is made a sphere by Herring and Vogt's scaling: drift takes the
 * conductivity mass and rates take the density-of-states mass, whatever the band's own mass. */
Scales scales_of(const Material *material, double temperature, const Band *band);

/* A rate is a strength times √r / (d energy/dr) at the final state. */
typedef struct {
    double energy; /* kT */
    double absorption, emission;
} PhononStrength;

double acoustic_strength(const Material *material, const Scales *scales);
PhononStrength phonon_strength(const Material *material, const Scales *scales, int32_t phonon);

/* Brooks–Herring scattering by donors, screened by as many electrons. */
typedef struct {
    double strength;  /* 0 when the material has none */
    double screening; /* (2 k L_D)² = screening · r / doping */
    const ImpurityFit *fit;
    int32_t fit_count;
} Impurities;

Impurities impurities_of(const Material *material, const Scales *scales);

/* The momentum relaxation rate, at a doping in cm⁻³ and a band slope d energy/dr. */
double impurity_rate(const Impurities *impurities, double doping, double r, double slope);

/* CSV: each rate against energy, up to r_max. */
void scattering_write_rates(FILE *stream, const Material *material, const Scales *scales,
                            const Band *band, double r_max, double doping);

#endif

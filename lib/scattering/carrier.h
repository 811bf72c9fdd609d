/* One kind of carrier in a material at one temperature: its populations' bands and its scattering,
 * tabulated against kinetic energy and free of any mesh. Energies are in kT, densities in cm⁻³,
 * lengths in µm and times in ps. */
#ifndef HOTBAND_SCATTERING_CARRIER_H
#define HOTBAND_SCATTERING_CARRIER_H

#include "io/artefact.h"
#include "scattering/medium.h"
#include "scattering/site.h"

/* The highest degree of spherical harmonics whose scattering is kept. */
enum { CARRIER_MAX_DEGREE = 7 };

/* Every table of a population has this many samples, at the kinetic energies (i · root_step)². */
enum { CARRIER_SAMPLES = 1024 };

typedef struct {
    const char *name; /* empty when one isotropic band stands for all valleys */
    int32_t valleys;
    int32_t family; /* populations of one family differ only in `states` and `speed` */
    double floor;   /* above the lowest population's */
    double root_step;
    const double *states;   /* g: per kT and cm³, of all its valleys and both spins */
    const double *speed[2]; /* [axis]: a, where a² is 3 times the mean square along that axis */
    const double *radius;   /* k in 1/nm */
    /* The rate of impact ionisation, and the energy above the lowest floor at which it leaves each
     * of two carriers. Both NULL if there is none. */
    const double *ionisation, *offspring;
} CarrierPopulation;

/* One way of giving the energy `step`, which may be 0, to the lattice. From the kinetic energy ε it
 * leads to ε' = ε + floor[from] - floor[to] - step, and the rate times the mean of Pₗ(cos θ) is
 *
 *     strength · moments[l](ε') · states[to](ε').
 *
 * The way back is not listed unless step is 0: by detailed balance it has exp(-step) times the
 * strength. */
typedef struct {
    int32_t from, to;
    double step, strength;
    /* [degree][sample of `to`], up to CARRIER_MAX_DEGREE. NULL if the direction is forgotten: then
     * moments[0] is 1 and the others are 0. Otherwise from = to. */
    const double *moments;
} CarrierChannel;

typedef struct {
    double thermal_energy; /* kT in eV */
    const CarrierPopulation *populations;
    int32_t population_count;
    const CarrierChannel *channels;
    int32_t channel_count;
    const struct CarrierLocal *local; /* what carrier_local_rates needs */
} Carrier;

/* A table of this population at a kinetic energy: linear in √ε, and constant beyond its ends. */
static inline double carrier_sample(const CarrierPopulation *population, const double *table,
                                    double energy) {
    const double place = energy > 0 ? sqrt(energy) / population->root_step : 0;
    if (place >= CARRIER_SAMPLES - 1)
        return table[CARRIER_SAMPLES - 1];
    const int32_t below = (int32_t)place;
    return table[below] + (place - below) * (table[below + 1] - table[below]);
}

/* The kinetic energy at which its tables end. */
static inline double carrier_reach(const CarrierPopulation *population) {
    const double root = (CARRIER_SAMPLES - 1) * population->root_step;
    return root * root;
}

/* The electrons of a medium. The tables end with the band's, or at 16 eV. */
Status carrier_build(Arena *arena, const Medium *medium, Carrier *carrier);

/* Σ ∫ g exp(-floor - ε) dε: the density at which the Fermi level meets the lowest floor. */
double carrier_effective_states(const Carrier *carrier);

/* Whether the rates below can be other than 0, and whether they can differ between degrees. */
bool carrier_has_local_rates(const Carrier *carrier);
bool carrier_local_rates_are_directed(const Carrier *carrier);

/* The elastic scattering that depends on the place: rates[(l - 1) · count + i] is the rate at which
 * it relaxes the harmonics of degree l = 1 … last, at energies[i] > 0. Thread-safe. */
void carrier_local_rates(const Carrier *carrier, int32_t population, Site site, int32_t count,
                         const double *energies, int32_t last, double *rates);

Status carrier_put(ArtefactWriter *writer, const Carrier *carrier);
Status carrier_get(ArtefactReader *reader, Arena *arena, Carrier *carrier);

#endif

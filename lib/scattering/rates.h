/* The rate of each way of scattering at one energy, for people and for automatic meshes. */
#ifndef HOTBAND_SCATTERING_RATES_H
#define HOTBAND_SCATTERING_RATES_H

#include "scattering/process.h"

typedef struct {
    char name[48];
    double rate; /* 1/ps; of a process that depends on the place, that at which momentum relaxes */
    double loss; /* kT that the lattice takes each time */
} Rate;

/* Two for each phonon, and room for the other kinds. */
enum { MAX_RATES = 2 * MATERIAL_MAX_PHONONS + 4 * PROCESS_KIND_COUNT };

typedef struct {
    Rate rates[MAX_RATES];
    int32_t count;
} Rates;

/* At an energy in kT above the population's floor. The same ones are listed at every energy and in
 * every population. */
Status rates_list(const Medium *medium, int32_t population, double energy, Site site, Rates *rates);

/* CSV: each rate against energy, up to r_max. */
Status rates_write(FILE *stream, const Medium *medium, double r_max, Site site);

#endif

/* Transport by carriers at the lattice's temperature, straight from the band and its rates. */
#ifndef HOTBAND_DRIFT_MAXWELLIAN_H
#define HOTBAND_DRIFT_MAXWELLIAN_H

#include "scattering/carrier.h"

enum { MAXWELLIAN_POINTS = 24 };

typedef struct {
    const Carrier *carrier;
    double energies[MAXWELLIAN_POINTS];
    /* [population][point]: its share of the carriers times a²/3, as a mean over the axes; and the
     * rate at which the lattice relaxes its momentum */
    double squares[MAX_POPULATIONS][MAXWELLIAN_POINTS], rates[MAX_POPULATIONS][MAXWELLIAN_POINTS];
    double emission[2]; /* [axis]: Richardson's velocity, the flux one way over the density */
} Maxwellian;

void maxwellian_init(const Carrier *carrier, int32_t dimensions, Maxwellian *maxwellian);

/* µm²/ps: D = ⟨a²/3ν⟩. That is exact unless an inelastic process remembers the direction. */
double maxwellian_diffusivity(const Maxwellian *maxwellian, Site site);

#endif

/* What a carrier's channels add up to. */
#ifndef HOTBAND_SCATTERING_CARRIER_RATES_H
#define HOTBAND_SCATTERING_CARRIER_RATES_H

#include "scattering/carrier.h"

/* A channel's moments[degree], at a kinetic energy of the population that it leads to. */
double carrier_moment(const Carrier *carrier, const CarrierChannel *channel, int32_t degree,
                      double energy);

/* The rate of all collisions but the local ones, times the mean of Pₗ(cos θ): for degree 0 the
 * total rate, and for degree 1 the part of it that keeps the direction. */
double carrier_lattice_rate(const Carrier *carrier, int32_t population, int32_t degree,
                            double energy);

static inline bool carrier_ionises(const Carrier *carrier) {
    return carrier->populations[0].ionisation != NULL;
}

/* kT: the step of the channel that takes most energy from warm carriers of the lowest population,
 * or 0 if none takes any. */
double carrier_main_step(const Carrier *carrier);

#endif

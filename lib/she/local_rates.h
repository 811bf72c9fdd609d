/* The rates of the elastic scattering that depends on the place, for a list of sites, at energies
 * that are evenly spaced in their logarithm. */
#ifndef HOTBAND_SHE_LOCAL_RATES_H
#define HOTBAND_SHE_LOCAL_RATES_H

#include "scattering/carrier.h"

enum { LOCAL_POINTS = 40 };

typedef struct {
    int32_t degrees; /* that are kept: 1 if all relax alike */
    int32_t families;
    int32_t family_of[MAX_POPULATIONS];
    const double **tables; /* [site]: [family][degree - 1][point] */
} LocalRates;

/* For harmonics up to `order`. Sites that have no impurities get rates of 0. */
Status local_rates_new(Arena *arena, const Carrier *carrier, const Site *sites, int32_t count,
                       int32_t order, LocalRates *rates);

/* Where a kinetic energy lies among the points: from 0 to short of the last. */
double local_rates_place(double energy);

static inline double local_rate(const LocalRates *rates, int32_t site, int32_t population,
                                int32_t degree, double place) {
    const int32_t below = (int32_t)place, own = rates->degrees > 1 ? degree - 1 : 0;
    const double *table = rates->tables[site] +
                          (rates->family_of[population] * rates->degrees + own) * LOCAL_POINTS +
                          below;
    return table[0] + (place - below) * (table[1] - table[0]);
}

#endif

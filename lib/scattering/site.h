/* What a place in a device is to the processes that scatter there. */
#ifndef HOTBAND_SCATTERING_SITE_H
#define HOTBAND_SCATTERING_SITE_H

#include <math.h>
#include <stdbool.h>

#include "base/constants.h"

typedef struct {
    double impurities; /* cm⁻³ of donors and acceptors together */
    double carriers;   /* cm⁻³ that screen them */
    bool bulk;         /* one electron is followed, so their number must not grow */
} Site;

/* The majority carriers screen. Where compensation leaves too few, an ion's field still ends at the
 * next ion: the Debye length √(ε kT/q² n) is then their spacing N^(-1/3). kT is in eV. */
static inline Site site_of_doping(double impurities, double net, double permittivity,
                                  double thermal_energy) {
    const double um2_per_cm2 = 1e8;
    const double at_spacing = permittivity * thermal_energy / (POISSON_CHARGE_SCALE * um2_per_cm2) *
                              pow(impurities, 2.0 / 3);
    return (Site){.impurities = impurities,
                  .carriers = fmax(fabs(net), fmin(at_spacing, impurities))};
}

/* Whether two sites scatter alike, to 1e-4. */
static inline bool site_is_near(Site a, Site b) {
    return fabs(a.impurities - b.impurities) <= 1e-4 * a.impurities &&
           fabs(a.carriers - b.carriers) <= 1e-4 * a.carriers;
}

#endif

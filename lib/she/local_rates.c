#include "she/local_rates.h"

/* kT. Below the first there are next to no carriers, and above the last no such scattering. */
static const double FIRST_ENERGY = 0.02, LAST_ENERGY = 400;

static double log_step(void) {
    return log(LAST_ENERGY / FIRST_ENERGY) / (LOCAL_POINTS - 1);
}

double local_rates_place(double energy) {
    return fmin(log(fmax(energy / FIRST_ENERGY, 1)) / log_step(), LOCAL_POINTS - 1.001);
}

/* Straight lines between the points lie above a convex rate by a twelfth of its second difference
 * in the mean, which is 1% here. So that is taken off the points. */
static void remove_bias(double *table) {
    double before = table[0];
    for (int32_t i = 1; i + 1 < LOCAL_POINTS; i++) {
        const double own = table[i];
        table[i] -= (before - 2 * own + table[i + 1]) / 12;
        before = own;
    }
}

static void fill_site(const Carrier *carrier, const LocalRates *rates, Site site,
                      const double *energies, double *table) {
    for (int32_t p = 0; p < carrier->population_count; p++)
        if (p == 0 || rates->family_of[p] != rates->family_of[p - 1])
            carrier_local_rates(carrier, p, site, LOCAL_POINTS, energies, rates->degrees,
                                table + rates->family_of[p] * rates->degrees * LOCAL_POINTS);
    for (int32_t i = 0; i < rates->families * rates->degrees; i++)
        remove_bias(table + i * LOCAL_POINTS);
}

Status local_rates_new(Arena *arena, const Carrier *carrier, const Site *sites, int32_t count,
                       int32_t order, LocalRates *rates) {
    *rates = (LocalRates){carrier_local_rates_are_directed(carrier) ? order : 1, .families = 1};
    for (int32_t p = 1; p < carrier->population_count; p++) {
        rates->families += carrier->populations[p].family != carrier->populations[p - 1].family;
        rates->family_of[p] = rates->families - 1;
    }
    const int64_t size = (int64_t)rates->families * rates->degrees * LOCAL_POINTS;
    const bool scatters = carrier_has_local_rates(carrier);
    double energies[LOCAL_POINTS], *none = NULL;
    for (int32_t i = 0; i < LOCAL_POINTS; i++)
        energies[i] = FIRST_ENERGY * exp(i * log_step());
    ALLOCATE(arena, rates->tables, count);
    ALLOCATE(arena, none, size * (1 + (scatters ? count : 0)));
    double *next = none + size;
    for (int32_t site = 0, last = -1; site < count; site++) {
        if (!scatters || sites[site].impurities == 0) {
            rates->tables[site] = none;
        } else if (last >= 0 && site_is_near(sites[site], sites[last])) {
            rates->tables[site] = rates->tables[last];
        } else {
            fill_site(carrier, rates, sites[site], energies, next);
            rates->tables[site] = next;
            next += size;
            last = site;
        }
    }
    return STATUS_OK;
}

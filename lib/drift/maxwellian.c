#include "drift/maxwellian.h"

#include "scattering/carrier_rates.h"

/* The points are the middles of equal steps in √ε, up to this √ε. */
static const double LAST_ROOT = 3.8;

/* kT: a population this high holds too few carriers for its impurities to matter. */
static const double HIGH_FLOOR = 8;

void maxwellian_init(const Carrier *carrier, int32_t dimensions, Maxwellian *maxwellian) {
    const double step = LAST_ROOT / MAXWELLIAN_POINTS, total = carrier_effective_states(carrier);
    *maxwellian = (Maxwellian){.carrier = carrier};
    for (int32_t i = 0; i < MAXWELLIAN_POINTS; i++) {
        const double root = (i + 0.5) * step, energy = root * root;
        maxwellian->energies[i] = energy;
        for (int32_t p = 0; p < carrier->population_count; p++) {
            const CarrierPopulation *own = &carrier->populations[p];
            const double share = 2 * root * step * carrier_sample(own, own->states, energy) *
                                 exp(-own->floor - energy) / total;
            for (int32_t axis = 0; axis < 2 && axis < dimensions; axis++) {
                const double speed = carrier_sample(own, own->speed[axis], energy);
                maxwellian->squares[p][i] += share * speed * speed / (3 * dimensions);
                maxwellian->emission[axis] += share * speed / 4;
            }
            maxwellian->rates[p][i] = carrier_lattice_rate(carrier, p, 0, energy) -
                                      carrier_lattice_rate(carrier, p, 1, energy);
        }
    }
}

double maxwellian_diffusivity(const Maxwellian *maxwellian, Site site) {
    const Carrier *carrier = maxwellian->carrier;
    double local[MAXWELLIAN_POINTS] = {0}, sum = 0;
    for (int32_t p = 0; p < carrier->population_count; p++) {
        const CarrierPopulation *own = &carrier->populations[p];
        if (carrier_has_local_rates(carrier) && own->floor < HIGH_FLOOR &&
            (p == 0 || own->family != own[-1].family))
            carrier_local_rates(carrier, p, site, MAXWELLIAN_POINTS, maxwellian->energies, 1,
                                local);
        for (int32_t i = 0; i < MAXWELLIAN_POINTS; i++)
            sum += maxwellian->squares[p][i] / (maxwellian->rates[p][i] + local[i]);
    }
    return sum;
}

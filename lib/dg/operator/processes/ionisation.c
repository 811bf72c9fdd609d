/* Impact ionisation, at a rate that depends only on the energy ε above the conduction floor. The
 * electron, the new one and the hole each leave with (ε - gap)/3, the electrons in any of the
 * lowest valleys and in any direction. There is no Auger recombination to balance it. In bulk
 * material the pair is counted, and the new electron is not followed. */
#include "dg/operator/process.h"

#include <math.h>

enum { GAP, START, THRESHOLD, STRENGTH, POWER, CONSTANT_COUNT }; /* all but the gap are by piece */

static bool acts_in(const Material *material) {
    return material->ionisation.on;
}

static Status set_constants(Arena *arena, const Medium *medium, Constants *constants) {
    const Ionisation *ionisation = &medium->material->ionisation;
    for (int32_t i = 0; i < CONSTANT_COUNT; i++) {
        constants[i].count = i == GAP ? 1 : (size_t)ionisation->piece_count;
        ALLOCATE(arena, constants[i].values, constants[i].count);
    }
    constants[GAP].values[0] = ionisation->gap;
    for (int32_t i = 0; i < ionisation->piece_count; i++) {
        constants[START].values[i] = ionisation->pieces[i].start;
        constants[THRESHOLD].values[i] = ionisation->pieces[i].threshold;
        constants[STRENGTH].values[i] = ionisation->factor * ionisation->pieces[i].strength;
        constants[POWER].values[i] = ionisation->pieces[i].power;
    }
    return STATUS_OK;
}

static bool accepts_constants(const Constants *constants, int32_t populations) {
    (void)populations;
    const size_t pieces = constants[START].count;
    return constants[GAP].count == 1 && constants[THRESHOLD].count == pieces &&
           constants[STRENGTH].count == pieces && constants[POWER].count == pieces;
}

/* In 1/ps, at an energy in eV. */
static double rate_at(const Constants *constants, double energy) {
    for (size_t i = constants[START].count; i-- > 0;)
        if (energy > constants[START].values[i])
            return constants[STRENGTH].values[i] *
                   pow(energy - constants[THRESHOLD].values[i], constants[POWER].values[i]);
    return 0;
}

static Level level_at(const CollisionsBuilder *builder, int32_t population, double energy) {
    const Shell *shells = builder->populations[population].shells;
    int32_t k = 0;
    while (k + 1 < builder->shells && shell_energy(&shells[k], shells[k].high) < energy)
        k++;
    return (Level){population, k, shell_radius(&shells[k], energy)};
}

static Status add_level(const Constants *constants, Site site, const CollisionsBuilder *builder,
                        Level from, double weight) {
    const Population *populations = builder->populations, *own = &populations[from.population];
    const double thermal = own->scales.thermal_energy;
    const double energy = thermal * (own->floor + shell_energy(&own->shells[from.shell], from.r));
    const double rate = weight * rate_at(constants, energy);
    const double final = (energy - constants[GAP].values[0]) / (3 * thermal);
    double valleys = 0;
    for (int32_t p = 0; p < builder->population_count; p++)
        valleys += populations[p].floor == 0 ? populations[p].valleys : 0;
    for (int32_t p = 0; rate > 0 && p < builder->population_count; p++)
        if (populations[p].floor == 0)
            TRY(collisions_add_ionisation(builder, from, level_at(builder, p, final),
                                          rate * populations[p].valleys / valleys,
                                          site.bulk ? 1 : 2));
    return STATUS_OK;
}

static Status add_local(const Constants *constants, Site site, const CollisionsBuilder *builder) {
    for (int32_t p = 0; p < builder->population_count; p++) {
        for (int32_t k = 0; k < builder->shells; k++) {
            const Shell *shell = &builder->populations[p].shells[k];
            const Quadrature rule = shell_quadrature(shell->low, shell->high);
            for (int32_t i = 0; i < rule.count; i++)
                TRY(add_level(constants, site, builder, (Level){p, k, rule.point[i]},
                              rule.weight[i]));
        }
    }
    return STATUS_OK;
}

/* Its loss is left out of the automatic mesh's estimate, which keeps the tail that it thins. */
static Status list_rates(const Medium *medium, int32_t population, double energy, Site site,
                         Rates *rates) {
    SCOPED_ARENA(scratch);
    (void)site;
    if (!acts_in(medium->material))
        return STATUS_OK;
    Constants constants[PROCESS_MAX_CONSTANTS];
    TRY(set_constants(&scratch, medium, constants));
    const double total =
        (energy + medium->floors[population]) * medium->scales[population].thermal_energy;
    rates_add(rates, "ionisation", 0, rate_at(constants, total), 0);
    return STATUS_OK;
}

const ProcessKind IMPACT_IONISATION = {
    .name = "impact_ionisation",
    .constant_names = {"gap_eV", "start_eV", "threshold_eV", "strength_per_ps", "power"},
    .makes_pairs = true,
    .acts_in = acts_in,
    .set_constants = set_constants,
    .accepts_constants = accepts_constants,
    .add_local = add_local,
    .list_rates = list_rates,
};

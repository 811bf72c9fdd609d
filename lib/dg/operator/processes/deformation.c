/* Optical and intervalley phonons of one energy ħω, which couple by a deformation potential D. An
 * electron forgets its direction, with the kernel Z D²/(8π²ρω) · (n or n + 1) · δ(ε' - ε ∓ ħω) for
 * Z final valleys. */
#include "base/constants.h"
#include "dg/operator/inelastic.h"
#include "dg/operator/process.h"

static double strength(const Medium *medium, const Phonon *phonon, int32_t from, int32_t to) {
    const ValleySet *sets = medium->valleys.sets;
    const double coupling = phonon->coupling * ELEMENTARY_CHARGE;
    const double frequency = phonon->energy * ELEMENTARY_CHARGE / HBAR;
    return scales_strength(&medium->scales[to],
                           valley_sets_finals(phonon, &sets[from], &sets[to]) * coupling *
                               coupling /
                               (8 * M_PI * M_PI * medium->material->mass_density * frequency));
}

/* Absorption from the first population into the second, and emission back. */
static Status add_exchange(const Medium *medium, const CollisionsBuilder *builder,
                           const Phonon *phonon, int32_t first, int32_t second) {
    SCOPED_ARENA(scratch);
    const double energy = phonon->energy / medium->scales[first].thermal_energy;
    const double absorption = strength(medium, phonon, first, second) * phonon_occupation(energy);
    const double emission =
        strength(medium, phonon, second, first) * (phonon_occupation(energy) + 1);
    if (emission == 0)
        return STATUS_OK;
    LevelPairs list;
    TRY(level_pairs(&scratch, builder, first, second,
                    energy + medium->floors[first] - medium->floors[second], &list));
    for (const LevelPair *pair = list.pairs; pair < list.pairs + list.count; pair++) {
        TRY(collisions_add_isotropic(builder, pair->first, pair->second,
                                     pair->measure * absorption * sqrt(pair->second.r)));
        TRY(collisions_add_isotropic(builder, pair->second, pair->first,
                                     pair->measure * emission * sqrt(pair->first.r)));
    }
    return STATUS_OK;
}

static Status add_uniform(const Medium *medium, const CollisionsBuilder *builder) {
    for (int32_t i = 0; i < medium->material->phonon_count; i++)
        for (int32_t first = 0; first < builder->population_count; first++)
            for (int32_t second = 0; second < builder->population_count; second++)
                TRY(add_exchange(medium, builder, &medium->material->phonons[i], first, second));
    return STATUS_OK;
}

/* Into all populations, at a final energy counted from the lowest floor. */
static double final_states(const Medium *medium, const Phonon *phonon, int32_t from, double total) {
    double sum = 0;
    for (int32_t to = 0; to < medium->valleys.count; to++) {
        const BandPoint final = medium_point(medium, to, total - medium->floors[to]);
        sum += strength(medium, phonon, from, to) * sqrt(final.r) / final.derivative;
    }
    return sum;
}

static Status list_rates(const Medium *medium, int32_t population, double energy, Site site,
                         Rates *rates) {
    (void)site;
    const double total = energy + medium->floors[population];
    for (int32_t i = 0; i < medium->material->phonon_count; i++) {
        const Phonon *phonon = &medium->material->phonons[i];
        const double quantum = phonon->energy / medium->scales[population].thermal_energy;
        const double occupation = phonon_occupation(quantum);
        rates_add(rates, "absorption", i + 1,
                  occupation * final_states(medium, phonon, population, total + quantum), -quantum);
        rates_add(rates, "emission", i + 1,
                  (occupation + 1) * final_states(medium, phonon, population, total - quantum),
                  quantum);
    }
    return STATUS_OK;
}

const ProcessKind DEFORMATION_PHONONS = {
    .name = "deformation_phonons", .add_uniform = add_uniform, .list_rates = list_rates};

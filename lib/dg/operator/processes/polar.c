/* Polar optical phonons, unscreened (Fröhlich). An electron stays in its valley, with the kernel
 *
 *     q²ω (1/ε∞ - 1/εs)/(8π²ε₀) · I²/|k' - k|² · (n or n + 1) · δ(ε' - ε ∓ ħω),
 *     I² = (√((1 + αε)(1 + αε')) + α √(εε') cos θ)² / ((1 + 2αε)(1 + 2αε')).
 *
 * In an ellipsoidal valley, k and θ are those of the sphere that it is scaled to. */
#include "base/constants.h"
#include "dg/operator/inelastic.h"
#include "dg/operator/process.h"
#include "numeric/legendre.h"

static bool acts_in(const Material *material) {
    return material->polar_phonon > 0;
}

/* With |k' - k|² in units of its value at r = 1. */
static double strength(const Medium *medium, int32_t population) {
    const Material *material = medium->material;
    const Scales *scales = &medium->scales[population];
    const double frequency = material->polar_phonon * ELEMENTARY_CHARGE / HBAR;
    const double ionic = 1 / material->high_frequency_permittivity - 1 / material->permittivity;
    return scales_strength(
        scales, ELEMENTARY_CHARGE * ELEMENTARY_CHARGE * frequency * ionic /
                    (8 * M_PI * M_PI * VACUUM_PERMITTIVITY * pow(scales_wave_number(scales), 2)));
}

/* moments[l] = the mean over cos θ = c of Pₗ(c) I²/|k' - k|², for l up to `last`. As |k' - k|² is
 * 2√(rr') (z - c), the means of Pₗ/(z - c) times 1, c and c² are needed. They are Qₗ(z), then
 * z Qₗ - δₗ₀, then z times that less δₗ₁/3. */
static void angular_moments(const Medium *medium, int32_t population, const BandPoint ends[2],
                            int32_t last, double *moments) {
    const double alpha =
        medium->scales[population].thermal_energy *
        medium->material->families[medium->valleys.sets[population].family].nonparabolicity;
    /* The paper's scheme lets the lowest shell's energy start just off zero. */
    const double e[2] = {alpha * fmax(ends[0].energy, 0), alpha * fmax(ends[1].energy, 0)};
    const double a = sqrt((1 + e[0]) * (1 + e[1])), b = sqrt(e[0] * e[1]);
    const double product = 2 * sqrt(ends[0].r * ends[1].r);
    const double excess = pow(sqrt(ends[0].r) - sqrt(ends[1].r), 2) / product, z = 1 + excess;
    legendre_second_kind(excess, last, moments);
    for (int32_t l = 0; l <= last; l++) {
        const double once = z * moments[l] - (l == 0), twice = z * once - (l == 1) / 3.0;
        moments[l] = (a * a * moments[l] + 2 * a * b * once + b * b * twice) /
                     (product * (1 + 2 * e[0]) * (1 + 2 * e[1]));
    }
}

static Status add_pair(const Medium *medium, const CollisionsBuilder *builder,
                       const LevelPair *pair, double absorption, double emission) {
    const int32_t p = pair->first.population, last = builder->populations[p].degree + 1;
    const Shell *shells = builder->populations[p].shells;
    const BandPoint ends[2] = {
        {.r = pair->first.r, .energy = shell_energy(&shells[pair->first.shell], pair->first.r)},
        {.r = pair->second.r, .energy = shell_energy(&shells[pair->second.shell], pair->second.r)}};
    double up[HARMONICS_MAX_DEGREE + 2], down[HARMONICS_MAX_DEGREE + 2];
    if (!(ends[0].r > 0 && ends[1].r > ends[0].r)) /* a sliver that round-off has closed */
        return STATUS_OK;
    angular_moments(medium, p, ends, last, up);
    for (int32_t l = 0; l <= last; l++) {
        down[l] = up[l] * pair->measure * emission * sqrt(pair->first.r);
        up[l] *= pair->measure * absorption * sqrt(pair->second.r);
    }
    TRY(collisions_add_directed(builder, pair->first, pair->second, up));
    return collisions_add_directed(builder, pair->second, pair->first, down);
}

static Status add_uniform(const Medium *medium, const CollisionsBuilder *builder) {
    SCOPED_ARENA(scratch);
    const double quantum = medium->material->polar_phonon / medium->scales[0].thermal_energy;
    const double occupation = phonon_occupation(quantum);
    for (int32_t p = 0; p < builder->population_count; p++) {
        const double size = strength(medium, p);
        LevelPairs list;
        TRY(level_pairs(&scratch, builder, p, p, quantum, &list));
        for (size_t i = 0; i < list.count; i++)
            TRY(add_pair(medium, builder, &list.pairs[i], size * occupation,
                         size * (occupation + 1)));
    }
    return STATUS_OK;
}

static double rate_per_phonon(const Medium *medium, int32_t population, double energy,
                              double final_energy) {
    const BandPoint ends[2] = {medium_point(medium, population, energy),
                               medium_point(medium, population, final_energy)};
    double mean = 0;
    if (ends[0].r > 0 && ends[1].r > 0)
        angular_moments(medium, population, ends, 0, &mean);
    return strength(medium, population) * mean * sqrt(ends[1].r) / ends[1].derivative;
}

static Status list_rates(const Medium *medium, int32_t population, double energy, Site site,
                         Rates *rates) {
    (void)site;
    if (!acts_in(medium->material))
        return STATUS_OK;
    const double quantum = medium->material->polar_phonon / medium->scales[0].thermal_energy;
    const double occupation = phonon_occupation(quantum);
    rates_add(rates, "polar_absorption", 0,
              occupation * rate_per_phonon(medium, population, energy, energy + quantum), -quantum);
    rates_add(rates, "polar_emission", 0,
              (occupation + 1) * rate_per_phonon(medium, population, energy, energy - quantum),
              quantum);
    return STATUS_OK;
}

const ProcessKind POLAR_PHONONS = {.name = "polar_phonons",
                                   .acts_in = acts_in,
                                   .is_directed = acts_in,
                                   .add_uniform = add_uniform,
                                   .list_rates = list_rates};

/* Acoustic phonons, taken as elastic and in equipartition. An electron stays in its valley and
 * forgets its direction, with the kernel kT Ξ²/(4π²ħρu²) · δ(ε' - ε). */
#include "base/constants.h"
#include "dg/operator/process.h"

#include <math.h>

static double strength(const Medium *medium, int32_t population) {
    const Material *material = medium->material;
    const Scales *scales = &medium->scales[population];
    const double potential =
        ELEMENTARY_CHARGE *
        material->families[medium->valleys.sets[population].family].acoustic_potential;
    const double stiffness = material->mass_density * material->sound_speed * material->sound_speed;
    return scales_strength(scales, scales->thermal_energy * ELEMENTARY_CHARGE * potential *
                                       potential / (4 * M_PI * M_PI * HBAR * stiffness));
}

static Status add_uniform(const Medium *medium, const CollisionsBuilder *builder) {
    for (int32_t p = 0; p < builder->population_count; p++) {
        const double size = strength(medium, p);
        for (int32_t k = 0; k < builder->shells; k++) {
            const Shell *shell = &builder->populations[p].shells[k];
            const Quadrature rule = shell_quadrature(shell->low, shell->high);
            for (int32_t i = 0; i < rule.count; i++) {
                const Level level = {p, k, rule.point[i]};
                const double rate = size * sqrt(level.r) / shell_derivative(shell, level.r);
                TRY(collisions_add_isotropic(builder, level, level, rule.weight[i] * rate));
            }
        }
    }
    return STATUS_OK;
}

static Status list_rates(const Medium *medium, int32_t population, double energy, Site site,
                         Rates *rates) {
    (void)site;
    const BandPoint final = medium_point(medium, population, energy);
    rates_add(rates, "acoustic", 0, strength(medium, population) * sqrt(final.r) / final.derivative,
              0);
    return STATUS_OK;
}

const ProcessKind ACOUSTIC_PHONONS = {
    .name = "acoustic_phonons", .add_uniform = add_uniform, .list_rates = list_rates};

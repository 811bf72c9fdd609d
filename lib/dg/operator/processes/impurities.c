/* N ionised donors and acceptors, after Brooks and Herring: elastic, screened at the lattice's
 * temperature by n carriers, with no overlap factor. With b = (2 k L_D)², the harmonics of degree l
 * relax at
 *
 *     strength · N · cutoffₗ(b) / (r^(3/2) dε/dr),
 *     cutoffₗ = ∫ (1 - Pₗ(c))/(1 + 2/b - c)² dc,    cutoff₁ = ln(1 + b) - b/(1 + b).
 *
 * Without its true angles, an electron forgets its direction at the rate of degree 1, which is that
 * of its momentum. */
#include "base/constants.h"
#include "dg/operator/process.h"
#include "numeric/legendre.h"

#include <math.h>

enum {
    STRENGTH,    /* [population] */
    SCREENING,   /* [population]: b = screening · r / n */
    TRUE_ANGLES, /* 1 or 0 */
    FIT_DOPING,  /* [point], rising */
    FIT_FACTOR,
};

static bool acts_in(const Material *material) {
    return material->impurity_scattering;
}

static bool is_directed(const Material *material) {
    return material->true_impurity_angles;
}

static Status set_constants(Arena *arena, const Medium *medium, Constants *constants) {
    const Material *material = medium->material;
    const int32_t populations = medium->valleys.count, points = material->impurity_fit_count;
    const int32_t counts[] = {populations, populations, 1, points, points};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        constants[i].count = (size_t)counts[i];
        ALLOCATE(arena, constants[i].values, counts[i]);
    }
    const double permittivity = material->permittivity * VACUUM_PERMITTIVITY;
    const double charge = ELEMENTARY_CHARGE, per_cm3 = 1e6;
    for (int32_t p = 0; p < populations; p++) {
        const double k = scales_wave_number(&medium->scales[p]);
        const double thermal = medium->scales[p].thermal_energy;
        constants[STRENGTH].values[p] = per_cm3 * charge * charge * charge * PICOSECOND /
                                        (16 * M_PI * HBAR * permittivity * permittivity * k) /
                                        thermal;
        constants[SCREENING].values[p] = 4 * k * k * permittivity * thermal / (charge * per_cm3);
    }
    constants[TRUE_ANGLES].values[0] = material->true_impurity_angles;
    for (int32_t i = 0; i < points; i++) {
        constants[FIT_DOPING].values[i] = material->impurity_fit[i].doping;
        constants[FIT_FACTOR].values[i] = material->impurity_fit[i].factor;
    }
    return STATUS_OK;
}

static bool accepts_constants(const Constants *constants, int32_t populations) {
    return constants[STRENGTH].count == (size_t)populations &&
           constants[SCREENING].count == (size_t)populations && constants[TRUE_ANGLES].count == 1 &&
           constants[FIT_DOPING].count == constants[FIT_FACTOR].count;
}

/* Linear between the fit's points on logarithmic axes, and constant beyond them. */
static double fitted_factor(const Constants *constants, double doping) {
    const double *dopings = constants[FIT_DOPING].values, *factors = constants[FIT_FACTOR].values;
    const size_t count = constants[FIT_DOPING].count;
    if (count == 0)
        return 1;
    if (doping <= dopings[0])
        return factors[0];
    if (doping >= dopings[count - 1])
        return factors[count - 1];
    size_t i = 0;
    while (i + 2 < count && dopings[i + 1] < doping)
        i++;
    const double fraction = log(doping / dopings[i]) / log(dopings[i + 1] / dopings[i]);
    return factors[i] * pow(factors[i + 1] / factors[i], fraction);
}

/* rates[l] for l up to `last` ≥ 1, by cutoffₗ₊₁ = cutoffₗ₋₁ + 2 (2l + 1) Qₗ(1 + 2/b). */
static void relaxation_rates(const Constants *constants, int32_t population, Site site,
                             BandPoint point, int32_t last, double *rates) {
    const double b = constants[SCREENING].values[population] * point.r / site.carriers;
    const double scale = fitted_factor(constants, site.impurities) *
                         constants[STRENGTH].values[population] * site.impurities /
                         (point.r * sqrt(point.r) * point.derivative);
    double second_kind[HARMONICS_MAX_DEGREE + 1];
    if (last > 1)
        legendre_second_kind(2 / b, last - 1, second_kind);
    rates[0] = 0;
    rates[1] = scale * (b < 1e-5 ? 0.5 * b * b : log1p(b) - b / (1 + b)); /* round-off below that */
    for (int32_t l = 1; l < last; l++)
        rates[l + 1] = rates[l - 1] + scale * 2 * (2 * l + 1) * second_kind[l];
}

static Status add_level(const Constants *constants, Site site, const CollisionsBuilder *builder,
                        Level level, double weight) {
    const Population *population = &builder->populations[level.population];
    const bool directed = constants[TRUE_ANGLES].values[0] != 0;
    const int32_t last = directed ? population->degree + 1 : 1;
    const BandPoint point = {
        .r = level.r, .derivative = shell_derivative(&population->shells[level.shell], level.r)};
    double rates[HARMONICS_MAX_DEGREE + 2], moments[HARMONICS_MAX_DEGREE + 2];
    relaxation_rates(constants, level.population, site, point, last, rates);
    if (!directed)
        return collisions_add_isotropic(builder, level, level, weight * rates[1]);
    /* Being elastic, it is unchanged by a constant added to all moments: so the huge rate of
     * collisions that barely turn an electron never enters. */
    for (int32_t l = 0; l <= last; l++)
        moments[l] = weight * (rates[last] - rates[l]);
    return collisions_add_directed(builder, level, level, moments);
}

static Status add_local(const Constants *constants, Site site, const CollisionsBuilder *builder) {
    for (int32_t p = 0; site.impurities > 0 && p < builder->population_count; p++) {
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

/* The momentum relaxation rate, whatever the angles. */
static Status list_rates(const Medium *medium, int32_t population, double energy, Site site,
                         Rates *rates) {
    SCOPED_ARENA(scratch);
    const BandPoint point = medium_point(medium, population, energy);
    double relaxation[2] = {0};
    if (acts_in(medium->material) && site.impurities > 0 && point.r > 0) {
        Constants constants[PROCESS_MAX_CONSTANTS];
        TRY(set_constants(&scratch, medium, constants));
        relaxation_rates(constants, population, site, point, 1, relaxation);
    }
    rates_add(rates, "impurity", 0, relaxation[1], 0);
    return STATUS_OK;
}

const ProcessKind IONISED_IMPURITIES = {
    .name = "ionised_impurities",
    .constant_names = {"strength", "screening", "true_angles", "fit_doping_cm3", "fit_factor"},
    .acts_in = acts_in,
    .is_directed = is_directed,
    .set_constants = set_constants,
    .accepts_constants = accepts_constants,
    .add_local = add_local,
    .list_rates = list_rates,
};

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
#include "numeric/legendre.h"
#include "scattering/process.h"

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
    const double *dopings = constants[FIT_DOPING].values;
    bool possible = constants[STRENGTH].count == (size_t)populations &&
                    constants[SCREENING].count == (size_t)populations &&
                    constants[TRUE_ANGLES].count == 1 &&
                    constants[FIT_DOPING].count == constants[FIT_FACTOR].count;
    for (int32_t p = 0; possible && p < populations; p++)
        possible = constants[STRENGTH].values[p] >= 0 && constants[SCREENING].values[p] > 0;
    for (size_t i = 0; possible && i < constants[FIT_DOPING].count; i++)
        possible = dopings[i] > (i > 0 ? dopings[i - 1] : 0) && constants[FIT_FACTOR].values[i] > 0;
    return possible;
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

/* cutoffs[l] for l up to `last` ≥ 1, by cutoffₗ₊₁ = cutoffₗ₋₁ + 2 (2l + 1) Qₗ(1 + 2/b). */
static void list_cutoffs(double b, int32_t last, double *cutoffs) {
    double second_kind[PROCESS_MAX_DEGREE];
    if (last > 1)
        legendre_second_kind(2 / b, last - 1, second_kind);
    cutoffs[0] = 0;
    cutoffs[1] = b < 1e-5 ? 0.5 * b * b : log1p(b) - b / (1 + b); /* round-off below that */
    for (int32_t l = 1; l < last; l++)
        cutoffs[l + 1] = cutoffs[l - 1] + 2 * (2 * l + 1) * second_kind[l];
}

static void add_local_rates(const Constants *constants, int32_t population, Site site,
                            int32_t count, const BandPoint *points, int32_t last, double *rates) {
    if (!(site.impurities > 0))
        return;
    const int32_t distinct = constants[TRUE_ANGLES].values[0] != 0 ? last : 1;
    const double screening = constants[SCREENING].values[population] / site.carriers;
    const double strength = fitted_factor(constants, site.impurities) *
                            constants[STRENGTH].values[population] * site.impurities;
    for (int32_t i = 0; i < count; i++) {
        const double r = points[i].r, scale = strength / (r * sqrt(r) * points[i].derivative);
        double cutoffs[PROCESS_MAX_DEGREE + 1];
        list_cutoffs(screening * r, distinct, cutoffs);
        for (int32_t l = 1; l <= last; l++)
            rates[(int64_t)(l - 1) * count + i] += scale * cutoffs[l < distinct ? l : distinct];
    }
}

const ProcessKind IONISED_IMPURITIES = {
    .name = "ionised_impurities",
    .label = "impurity",
    .always_listed = true,
    .acts_in = acts_in,
    .constant_names = {"strength", "screening", "true_angles", "fit_doping_cm3", "fit_factor"},
    .set_constants = set_constants,
    .accepts_constants = accepts_constants,
    .add_local_rates = add_local_rates,
    .local_rates_are_directed = is_directed,
};

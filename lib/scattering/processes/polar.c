/* Polar optical phonons, unscreened (Fröhlich). An electron that emits one stays in its valley,
 * with the kernel
 *
 *     q²ω (1/ε∞ - 1/εs)/(8π²ε₀) · I²/|k' - k|² · (n + 1) · δ(ε' - ε + ħω),
 *     I² = (√((1 + αε)(1 + αε')) + α √(εε') cos θ)² / ((1 + 2αε)(1 + 2αε')).
 *
 * In an ellipsoidal valley, k and θ are those of the sphere that it is scaled to. */
#include "base/constants.h"
#include "numeric/legendre.h"
#include "scattering/process.h"

static bool acts_in(const Material *material) {
    return material->polar_phonon > 0;
}

/* The shape is I²/|k' - k|², with k in units of its value at r = 1. */
static Channel channel(const Medium *medium, int32_t mode, int32_t from, int32_t to) {
    (void)mode;
    if (from != to)
        return (Channel){0};
    const Material *material = medium->material;
    const Scales *scales = &medium->scales[from];
    const double step = material->polar_phonon / scales->thermal_energy;
    const double frequency = material->polar_phonon * ELEMENTARY_CHARGE / HBAR;
    const double ionic = 1 / material->high_frequency_permittivity - 1 / material->permittivity;
    const double per_phonon =
        ELEMENTARY_CHARGE * ELEMENTARY_CHARGE * frequency * ionic /
        (8 * M_PI * M_PI * VACUUM_PERMITTIVITY * pow(scales_wave_number(scales), 2));
    return (Channel){step, per_phonon * (phonon_occupation(step) + 1)};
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
    const double overlap_scale = (1 + 2 * e[0]) * (1 + 2 * e[1]);
    if (ends[0].r == 0 || ends[1].r == 0) { /* |k' - k| is then the same in all directions */
        for (int32_t l = 0; l <= last; l++)
            moments[l] = l == 0 ? a * a / ((ends[0].r + ends[1].r) * overlap_scale) : 0;
        return;
    }
    const double product = 2 * sqrt(ends[0].r * ends[1].r);
    const double excess = pow(sqrt(ends[0].r) - sqrt(ends[1].r), 2) / product, z = 1 + excess;
    legendre_second_kind(excess, last, moments);
    for (int32_t l = 0; l <= last; l++) {
        const double once = z * moments[l] - (l == 0), twice = z * once - (l == 1) / 3.0;
        moments[l] =
            (a * a * moments[l] + 2 * a * b * once + b * b * twice) / (product * overlap_scale);
    }
}

const ProcessKind POLAR_PHONONS = {
    .name = "polar_phonons",
    .label = "polar",
    .acts_in = acts_in,
    .channel = channel,
    .moments = angular_moments,
};

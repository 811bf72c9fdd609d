/* Acoustic phonons, taken as elastic and in equipartition. An electron stays in its valley and
 * forgets its direction, with the kernel kT Ξ²/(4π²ħρu²) · δ(ε' - ε). */
#include "base/constants.h"
#include "scattering/process.h"

static Channel channel(const Medium *medium, int32_t mode, int32_t from, int32_t to) {
    (void)mode;
    if (from != to)
        return (Channel){0};
    const Material *material = medium->material;
    const double thermal = ELEMENTARY_CHARGE * medium->scales[from].thermal_energy;
    const double potential =
        ELEMENTARY_CHARGE *
        material->families[medium->valleys.sets[from].family].acoustic_potential;
    const double stiffness = material->mass_density * material->sound_speed * material->sound_speed;
    return (Channel){.kernel =
                         thermal * potential * potential / (4 * M_PI * M_PI * HBAR * stiffness)};
}

const ProcessKind ACOUSTIC_PHONONS = {
    .name = "acoustic_phonons", .label = "acoustic", .channel = channel};

/* Optical and intervalley phonons of one energy ħω, which couple by a deformation potential D. An
 * electron that emits one forgets its direction, with the kernel
 *
 *     Z D²/(8π²ρω) · (n + 1) · δ(ε' - ε + ħω)
 *
 * for Z final valleys. Each of the material's phonons is a mode. */
#include "base/constants.h"
#include "scattering/process.h"

static int32_t mode_count(const Material *material) {
    return material->phonon_count;
}

static Channel channel(const Medium *medium, int32_t mode, int32_t from, int32_t to) {
    const Phonon *phonon = &medium->material->phonons[mode];
    const ValleySet *sets = medium->valleys.sets;
    const double step = phonon->energy / medium->scales[from].thermal_energy;
    const double coupling = phonon->coupling * ELEMENTARY_CHARGE;
    const double frequency = phonon->energy * ELEMENTARY_CHARGE / HBAR;
    const double per_phonon = valley_sets_finals(phonon, &sets[from], &sets[to]) * coupling *
                              coupling /
                              (8 * M_PI * M_PI * medium->material->mass_density * frequency);
    return (Channel){step, per_phonon * (phonon_occupation(step) + 1)};
}

const ProcessKind DEFORMATION_PHONONS = {
    .name = "deformation_phonons", .label = "", .mode_count = mode_count, .channel = channel};

/* Impact ionisation, at a rate that depends only on the energy ε above the conduction floor. The
 * electron, the new one and the hole each leave with (ε - gap)/3, the electrons in any of the
 * lowest valleys and in any direction. There is no Auger recombination to balance it. */
#include "scattering/process.h"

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
    bool possible = constants[GAP].count == 1 && constants[THRESHOLD].count == pieces &&
                    constants[STRENGTH].count == pieces && constants[POWER].count == pieces;
    for (size_t i = 0; possible && i < pieces; i++)
        possible = constants[STRENGTH].values[i] >= 0;
    return possible;
}

static double rate_at(const Constants *constants, double energy) {
    for (size_t i = constants[START].count; i-- > 0;)
        if (energy > constants[START].values[i])
            return constants[STRENGTH].values[i] *
                   pow(energy - constants[THRESHOLD].values[i], constants[POWER].values[i]);
    return 0;
}

static Impact impact(const Constants *constants, double energy) {
    return (Impact){rate_at(constants, energy), fmax(energy - constants[GAP].values[0], 0) / 3};
}

const ProcessKind IMPACT_IONISATION = {
    .name = "impact_ionisation",
    .label = "ionisation",
    .acts_in = acts_in,
    .constant_names = {"gap_eV", "start_eV", "threshold_eV", "strength_per_ps", "power"},
    .set_constants = set_constants,
    .accepts_constants = accepts_constants,
    .impact = impact,
};

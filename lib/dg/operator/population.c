#include "dg/operator/population.h"

#include <math.h>
#include <string.h>

/* kT. Above this the lattice's Maxwellian is below 1e-13, and the balanced scheme drops it from
 * the weight so that wide shells can hold hot electrons. A mesh for the tail has no wide shells,
 * and keeps it. */
static const double MAXWELLIAN_REACH = 30;

static ShellWeight weight_of(Scheme scheme, bool tail, double lowest_energy) {
    if (scheme == SCHEME_PAPER)
        return SHELL_FLAT;
    return tail || lowest_energy < MAXWELLIAN_REACH ? SHELL_MAXWELLIAN : SHELL_STATES;
}

/* At rest, the electrons per unit r go as valleys · k₁³ · √r · exp(-floor - energy). */
static void project_equilibrium(const Population *population, int32_t k) {
    const Shell *shell = &population->shells[k];
    const Scales *scales = &population->scales;
    const double states = population->valleys * exp(-population->floor) *
                          pow(scales->states_mass_ratio * scales->r_unit, 1.5);
    const Quadrature rule = shell_quadrature(shell->low, shell->high);
    for (int32_t i = 0; i < rule.count; i++) {
        const double r = rule.point[i], energy = shell_energy(shell, r);
        const double electrons = states * rule.weight[i] * sqrt(r) * exp(-energy);
        const double share = rule.weight[i] * shell_weight(shell, r) * energy;
        population->maxwellian[RADIAL_MEAN][k] += electrons;
        population->maxwellian[RADIAL_SLOPE][k] += electrons * shell_basis(shell, r);
        population->energy[RADIAL_MEAN][k] += share;
        population->energy[RADIAL_SLOPE][k] += share * shell_basis(shell, r);
    }
}

Status population_lay_out(Arena *arena, Scheme scheme, bool tail, int32_t dimensions, const Axis *r,
                          const double *band, Population *population) {
    const int64_t stride = radial_stride(r->cells);
    ALLOCATE(arena, population->shells, r->cells);
    for (int32_t part = 0; part < 2; part++) {
        ALLOCATE(arena, population->maxwellian[part], stride);
        ALLOCATE(arena, population->energy[part], stride);
        ALLOCATE(arena, population->basis_ends[part], stride);
    }
    for (int32_t k = 0; k < r->cells; k++) {
        Shell *shell = &population->shells[k];
        *shell = (Shell){.low = r->faces[k], .high = r->faces[k + 1]};
        memcpy(shell->band, band + (int64_t)BAND_COEFFICIENTS * k, sizeof shell->band);
        shell->weight = weight_of(scheme, tail, shell->band[0]);
        shell_normalise(shell);
        for (int32_t end = 0; end < 2; end++)
            population->basis_ends[end][k] = shell_basis(shell, r->faces[k + end]);
        project_equilibrium(population, k);
    }
    const int32_t axes = population->tabulated ? dimensions : 1;
    ALLOCATE(arena, population->transport[0], axes * RADIAL_KINDS);
    population->transport[1] = population->transport[0] + (axes - 1) * RADIAL_KINDS;
    for (int32_t i = 0; i < axes * RADIAL_KINDS; i++) {
        const int32_t kind = i % RADIAL_KINDS;
        const int32_t offset = (kind == RADIAL_FALL_INFLOW) - (kind == RADIAL_RISE_INFLOW);
        TRY(radial_factor_new(arena, stride, offset, &population->transport[0][i]));
    }
    population->angle_count = population->mu.cells * population->phi.cells;
    return angles_build(arena, dimensions, &population->mu, &population->phi, &population->angles);
}

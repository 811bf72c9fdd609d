#include "result/populations.h"

#include "dg/kinetic/observables.h"
#include "parallel/ranks.h"

static int32_t named_count(const State *state) {
    return operators_have_valleys(&state->operators) ? state->operators.population_count : 0;
}

static void measure_cell(const State *state, int32_t cell, PopulationProfile *profiles) {
    const double cm_s_per_um_ps = 1e8, kt = state->operators.scales.thermal_energy;
    const int32_t count = state->operators.population_count;
    double total = 0;
    for (int32_t p = 0; p < count; p++) {
        const CellMoments own = observe_population(&state->kinetics, state->values, cell, p);
        total += own.density;
        if (own.density != 0)
            profiles[p] = (PopulationProfile){own.density,
                                              {cm_s_per_um_ps * own.flux[0] / own.density,
                                               cm_s_per_um_ps * own.flux[1] / own.density},
                                              kt * own.energy / own.density};
    }
    for (int32_t p = 0; p < count; p++)
        profiles[p].share = total != 0 ? profiles[p].share / total : 0;
}

Status populations_measure(Arena *arena, const State *state, Populations *populations) {
    const Grid *grid = &state->grid;
    const CellRange owned = state->kinetics.partition.owned;
    const int64_t count = named_count(state), size = grid->tile_count * count;
    *populations = (Populations){(int32_t)count, grid->dimensions, NULL};
    if (count == 0)
        return STATUS_OK;
    ALLOCATE(arena, populations->profiles, size);
    PopulationProfile *profiles = populations->profiles;
#pragma omp parallel for schedule(static)
    for (int32_t cell = owned.first; cell < owned.end; cell++)
        measure_cell(state, cell, profiles + grid->tile_of[cell] * count);
    ranks_sum(&profiles->share, size * (int64_t)(sizeof *profiles / sizeof(double)));
    return STATUS_OK;
}

Status populations_name_columns(Arena *arena, const State *state, const char **header) {
    static const char *const AXES[2][2] = {{""}, {"_x", "_y"}};
    const Population *all = state->operators.populations;
    const int32_t count = named_count(state), dimensions = state->grid.dimensions;
    for (int32_t p = 0; p < count; p++)
        TRY(arena_format(arena, header, "%s,share_%s", *header, all[p].name));
    for (int32_t p = 0; p < count; p++)
        for (int32_t axis = 0; axis < dimensions; axis++)
            TRY(arena_format(arena, header, "%s,valley_%s_velocity%s_cm_s", *header, all[p].name,
                             AXES[dimensions - 1][axis]));
    for (int32_t p = 0; p < count; p++)
        TRY(arena_format(arena, header, "%s,valley_%s_energy_eV", *header, all[p].name));
    return STATUS_OK;
}

void populations_fill_row(const Populations *populations, int32_t tile, double *row) {
    const int64_t count = populations->count, dimensions = populations->dimensions;
    for (int64_t p = 0; p < count; p++) {
        const PopulationProfile *own = &populations->profiles[tile * count + p];
        row[p] = own->share;
        for (int64_t axis = 0; axis < dimensions; axis++)
            row[count + p * dimensions + axis] = own->velocity[axis];
        row[count * (1 + dimensions) + p] = own->energy;
    }
}

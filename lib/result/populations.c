#include "result/populations.h"

static int32_t named_count(const Solution *solution) {
    return species_has_valleys(&solution->electrons) ? solution->electrons.population_count : 0;
}

static void measure_cell(const Solution *solution, const CellMoments *moments,
                         PopulationProfile *profiles) {
    const double cm_s_per_um_ps = 1e8, kt = solution->thermal_energy;
    const int32_t count = solution->electrons.population_count;
    double total = 0;
    for (int32_t p = 0; p < count; p++) {
        const CellMoments own = moments[p];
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

Status populations_measure(Arena *arena, const Solution *solution, Populations *populations) {
    SCOPED_ARENA(scratch);
    const Grid *grid = &solution->grid;
    const int64_t count = named_count(solution), size = grid->tile_count * count;
    *populations = (Populations){(int32_t)count, grid->dimensions, NULL};
    if (count == 0)
        return STATUS_OK;
    ALLOCATE(arena, populations->profiles, size);
    CellMoments *moments = NULL;
    TRY(solution_population_moments(&scratch, solution, &moments));
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        measure_cell(solution, moments + cell * count,
                     populations->profiles + grid->tile_of[cell] * count);
    return STATUS_OK;
}

Status populations_name_columns(Arena *arena, const Solution *solution, const char **header) {
    static const char *const AXES[2][2] = {{""}, {"_x", "_y"}};
    const char *const *names = solution->electrons.population_names;
    const int32_t count = named_count(solution), dimensions = solution->grid.dimensions;
    for (int32_t p = 0; p < count; p++)
        TRY(arena_format(arena, header, "%s,share_%s", *header, names[p]));
    for (int32_t p = 0; p < count; p++)
        for (int32_t axis = 0; axis < dimensions; axis++)
            TRY(arena_format(arena, header, "%s,valley_%s_velocity%s_cm_s", *header, names[p],
                             AXES[dimensions - 1][axis]));
    for (int32_t p = 0; p < count; p++)
        TRY(arena_format(arena, header, "%s,valley_%s_energy_eV", *header, names[p]));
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

#include "result/distribution.h"

#include <math.h>

/* Even, so that no point lies at k = 0, where the paper's basis makes f infinite. */
enum { POINTS_ACROSS = 100 };

static bool touches(const Grid *grid, int32_t cell, const double position[2]) {
    for (int32_t axis = 0; axis < grid->dimensions; axis++)
        if (fabs(grid_coordinate(grid, grid->tile_of[cell], axis, position[axis])) > 1 + 1e-6)
            return false;
    return true;
}

Status distribution_measure(Arena *arena, const Solution *solution, const double position[2],
                            Series *series) {
    const Grid *grid = &solution->grid;
    Spot spot = {.position = {position[0], position[1]}};
    if (!solution->electrons.has_spectra)
        return INVALID("this state's scheme has no distribution in momentum; solve with "
                       "SCHEME=she (precompute --scheme she)");
    for (int32_t cell = 0; cell < grid->cell_count && spot.count < 4; cell++)
        if (touches(grid, cell, position))
            spot.cells[spot.count++] = cell;
    if (spot.count == 0 && grid->dimensions == 1)
        return INVALID("x = %g um is outside the device; choose one from 0 to %g", position[0],
                       axis_end(&grid->axes[0]));
    if (spot.count == 0)
        return INVALID("there is no semiconductor at %g,%g um; the device is %g by %g um",
                       position[0], position[1], axis_end(&grid->axes[0]),
                       axis_end(&grid->axes[1]));
    series->header = "kx_per_nm,ky_per_nm,f_cm3_nm3";
    return solution->operations->distribution(arena, solution, &spot, series);
}

Status distribution_add_square(Arena *arena, double reach, Series *series) {
    for (int32_t i = 0; i < POINTS_ACROSS; i++) {
        for (int32_t j = 0; j < POINTS_ACROSS; j++) {
            double *row = NULL;
            TRY(series_append(arena, series, &row));
            row[0] = reach * (2 * i + 1 - POINTS_ACROSS) / POINTS_ACROSS;
            row[1] = reach * (2 * j + 1 - POINTS_ACROSS) / POINTS_ACROSS;
        }
    }
    return STATUS_OK;
}

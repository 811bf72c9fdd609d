#include "result/distribution.h"

#include <math.h>

/* Even, so that no point lies at k = 0, where the paper's basis makes f infinite. */
enum { POINTS_ACROSS = 100 };

/* A point in a cell: the weight there, and the values of the slopes' basis functions. */
typedef struct {
    int32_t cell;
    double weight, basis[2];
} Place;

static double local_coordinate(const Axis *axis, int32_t cell, double position) {
    return 2 * (position - axis_centre(axis, cell)) / axis_width(axis, cell);
}

static Place place_in(const State *state, int32_t cell, const double position[2]) {
    const Grid *grid = &state->grid;
    Place place = {.cell = cell, .weight = 1};
    for (int32_t axis = 0; axis < grid->dimensions; axis++) {
        const Span *span = &state->kinetics.space[cell].spans[axis];
        const double s = local_coordinate(
            &grid->axes[axis], grid_position(grid, grid->tile_of[cell], axis), position[axis]);
        place.weight *= exp(span->slope * s - span->log_mean);
        place.basis[axis] = span_basis(span, s);
    }
    return place;
}

static bool touches(const Grid *grid, int32_t cell, const double position[2]) {
    for (int32_t axis = 0; axis < grid->dimensions; axis++) {
        const int32_t index = grid_position(grid, grid->tile_of[cell], axis);
        if (fabs(local_coordinate(&grid->axes[axis], index, position[axis])) > 1 + 1e-6)
            return false;
    }
    return true;
}

static double value_at(const State *state, Place place, double kx, double ky) {
    const Operators *operators = &state->operators;
    const Kinetics *kinetics = &state->kinetics;
    const double r = (kx * kx + ky * ky) / operators->scales.r_unit;
    if (r > axis_end(&operators->r))
        return 0;
    const Axis *angle_axes[] = {&operators->mu, &operators->phi};
    const double direction[] = {kx / hypot(kx, ky), ky > 0 ? 0 : M_PI};
    const int32_t index[] = {axis_find_cell(angle_axes[0], direction[0]),
                             axis_find_cell(angle_axes[1], direction[1])};
    const int32_t k = axis_find_cell(&operators->r, r);
    const double *u =
        state->values + k +
        kinetics_row(kinetics, place.cell, index[0] * operators->phi.cells + index[1]);
    double sum =
        u[0] + u[kinetics->row_size - kinetics->stride] * shell_basis(&operators->shells[k], r);
    for (int32_t axis = 0; axis < 2 && axis < kinetics->dimensions; axis++)
        sum += u[(1 + axis) * kinetics->stride] * place.basis[axis] +
               u[(1 + kinetics->dimensions + axis) * kinetics->stride] * sqrt(3) *
                   local_coordinate(angle_axes[axis], index[axis], direction[axis]);
    const double volume_per_r = 2 * M_PI * sqrt(r) * pow(operators->scales.r_unit, 1.5);
    return place.weight * shell_weight(&operators->shells[k], r) * sum / volume_per_r;
}

Status distribution_measure(Arena *arena, const State *state, const double position[2],
                            Series *series) {
    const Grid *grid = &state->grid;
    Place places[4];
    int32_t count = 0;
    for (int32_t cell = 0; cell < grid->cell_count && count < 4; cell++)
        if (touches(grid, cell, position))
            places[count++] = place_in(state, cell, position);
    if (count == 0 && grid->dimensions == 1)
        return INVALID("x = %g um is outside the device; choose one from 0 to %g", position[0],
                       axis_end(&grid->axes[0]));
    if (count == 0)
        return INVALID("there is no semiconductor at %g,%g um; the device is %g by %g um",
                       position[0], position[1], axis_end(&grid->axes[0]),
                       axis_end(&grid->axes[1]));
    const double reach = sqrt(axis_end(&state->operators.r) * state->operators.scales.r_unit);
    series->header = "kx_per_nm,ky_per_nm,f_cm3_nm3";
    for (int32_t i = 0; i < POINTS_ACROSS; i++) {
        for (int32_t j = 0; j < POINTS_ACROSS; j++) {
            double *row = NULL;
            TRY(series_append(arena, series, &row));
            row[0] = reach * (2 * i + 1 - POINTS_ACROSS) / POINTS_ACROSS;
            row[1] = reach * (2 * j + 1 - POINTS_ACROSS) / POINTS_ACROSS;
            for (int32_t p = 0; p < count; p++)
                row[2] += value_at(state, places[p], row[0], row[1]) / count;
        }
    }
    return STATUS_OK;
}

#include "dg/view/inside.h"

#include "dg/kinetic/observables.h"

#include <math.h>

typedef struct {
    Inside inside;
    const State *state;
    LinearMoments *cells; /* but the flux as the coefficients of (1, s, t) */
} LinearInside;

/* In heavy doping the current is a small difference of large drift and diffusion, and its slopes
 * are mostly error. So none may carry it past a neighbour's mean. */
static double limited_slope(const LinearInside *inside, int32_t cell, int32_t component,
                            int32_t axis, double slope) {
    const double mean = inside->cells[cell].flux[component][0];
    for (int32_t side = LOW; side <= HIGH; side++) {
        const int32_t next = grid_next_cell(&inside->state->grid, cell, axis, side);
        if (next < 0)
            continue;
        const double rise =
            (side == HIGH ? 1 : -1) * (inside->cells[next].flux[component][0] - mean);
        slope = fmin(fmax(slope, fmin(rise, 0)), fmax(rise, 0));
    }
    return slope;
}

/* From the coefficients of (1, s, t). */
static double linear_at(const Grid *grid, int32_t tile, const double position[2],
                        const double *coefficients) {
    double value = coefficients[0];
    for (int32_t axis = 0; axis < 2 && axis < grid->dimensions; axis++)
        value += coefficients[1 + axis] * grid_coordinate(grid, tile, axis, position[axis]);
    return value;
}

double inside_potential(const State *state, int32_t tile, const double position[2]) {
    return linear_at(&state->grid, tile, position,
                     state->field.poisson + poisson_potential(&state->kinetics.poisson, tile));
}

/* The energy per electron is a ratio W/n of linear functions, and is taken to first order:
 * W₀/n₀ + (δW - δn W₀/n₀)/n₀. */
static Sample sample_at(const Inside *base, int32_t tile, const double position[2]) {
    const LinearInside *inside = (const LinearInside *)base;
    const State *state = inside->state;
    const int32_t cell = state->grid.tiles[tile].cell;
    Sample sample = {NAN, NAN, inside_potential(state, tile, position), NAN};
    if (cell < 0)
        return sample;
    const LinearMoments *moments = &inside->cells[cell];
    const Place place = place_at(state, cell, position);
    const double mean = moments->density[0], change = place_slopes(place, moments->density);
    const double energy = moments->energy[0] / mean;
    const double flux[] = {linear_at(&state->grid, tile, position, moments->flux[0]),
                           linear_at(&state->grid, tile, position, moments->flux[1])};
    sample.density = place_count(place, moments->density);
    sample.energy = state->operators.scales.thermal_energy *
                    (energy + (place_slopes(place, moments->energy) - energy * change) / mean);
    sample.current = CURRENT_PER_FLUX * sqrt(flux[0] * flux[0] + flux[1] * flux[1]);
    return sample;
}

Status inside_new(Arena *arena, const State *state, const Inside **inside) {
    const Grid *grid = &state->grid;
    LinearMoments *cells = NULL;
    LinearInside *self = NULL;
    ALLOCATE(arena, self, 1);
    ALLOCATE(arena, cells, grid->cell_count);
    *self = (LinearInside){{sample_at}, state, cells};
    *inside = &self->inside;
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        cells[cell] = place_moments(state, cell);
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        for (int32_t component = 0; component < 2; component++) {
            double *flux = cells[cell].flux[component], plain[3] = {0};
            space_density(&state->kinetics.space[cell], grid->dimensions, flux, plain);
            for (int32_t axis = 0; axis < 2; axis++)
                flux[1 + axis] = limited_slope(self, cell, component, axis, plain[1 + axis]);
        }
    }
    return STATUS_OK;
}

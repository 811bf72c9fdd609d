/* With D = εE, D' = ρ0 + ρ1 s, and a tile of width h:
 *   D at the sides = D0 ± h ρ0/2 + h ρ1/6,   D1 = h ρ0/2,
 *   V at the sides = V0 ∓ h E0/2 - h E1/6,   V1 = -h E0/2 + h² ρ1/(60 ε). */
#include "dg/field/poisson_line.h"

static double imposed(const Poisson *poisson, const double *vector, const Boundary *boundary) {
    return vector[poisson_voltage(poisson, boundary->terminal)] +
           boundary->offset * vector[poisson->size - 1];
}

/* Integrates from the left contact, and returns the potential reached at the right one. */
static double integrate(const Poisson *poisson, double displacement, double *vector) {
    const Grid *grid = poisson->grid;
    double potential = imposed(poisson, vector, &grid->tiles[0].sides[0][LOW]);
    for (int32_t tile = 0; tile < grid->tile_count; tile++) {
        const double h = grid_width(grid, tile, 0), permittivity = grid->tiles[tile].permittivity;
        const double mean = POISSON_CHARGE_SCALE * vector[poisson_charge(poisson, tile)];
        const double slope = POISSON_CHARGE_SCALE * vector[poisson_charge(poisson, tile) + 1];
        double *v = vector + poisson_potential(poisson, tile);
        double *field = vector + poisson_field(poisson, tile, 0);
        field[0] = (displacement + h * (mean / 2 - slope / 6)) / permittivity;
        field[1] = h * mean / (2 * permittivity);
        v[0] = potential - h * (field[0] / 2 - field[1] / 6);
        v[1] = h * (h * slope / (60 * permittivity) - field[0] / 2);
        displacement += h * mean;
        potential -= h * field[0];
    }
    return potential;
}

void poisson_line_integrate(const Poisson *poisson, double *vector) {
    const Grid *grid = poisson->grid;
    double elastance = 0;
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        elastance += grid_width(grid, tile, 0) / grid->tiles[tile].permittivity;
    const double wanted =
        imposed(poisson, vector, &grid->tiles[grid->tile_count - 1].sides[0][HIGH]);
    integrate(poisson, (integrate(poisson, 0, vector) - wanted) / elastance, vector);
}

static void add_potential(const Poisson *poisson, Sparse *matrix, int32_t row, double scale,
                          int32_t tile, int32_t side) {
    const double h = grid_width(poisson->grid, tile, 0);
    sparse_add(matrix, row, poisson_potential(poisson, tile), scale);
    sparse_add(matrix, row, poisson_field(poisson, tile, 0), scale * h * (0.5 - side));
    sparse_add(matrix, row, poisson_field(poisson, tile, 0) + 1, -scale * h / 6);
}

static void add_displacement(const Poisson *poisson, Sparse *matrix, int32_t row, double scale,
                             int32_t tile, int32_t side) {
    const double charge = scale * POISSON_CHARGE_SCALE * grid_width(poisson->grid, tile, 0);
    sparse_add(matrix, row, poisson_field(poisson, tile, 0),
               scale * poisson->grid->tiles[tile].permittivity);
    sparse_add(matrix, row, poisson_charge(poisson, tile), charge * (side - 0.5));
    sparse_add(matrix, row, poisson_charge(poisson, tile) + 1, charge / 6);
}

/* The potential is matched on the low side and the displacement on the high one, so that a tile's
 * four equations fix its four unknowns. */
static void add_side(Poisson *poisson, int32_t tile, int32_t side) {
    const Boundary *boundary = &poisson->grid->tiles[tile].sides[0][side];
    const int32_t row = poisson_potential(poisson, tile) + 2 + side;
    const int32_t trace = poisson_trace(tile, 0, side);
    Sparse *equations = &poisson->equations;
    if (boundary->terminal >= 0) {
        add_potential(poisson, equations, row, 1, tile, side);
        poisson_add_imposed(poisson, equations, row, -1, boundary);
        poisson_add_imposed(poisson, &poisson->traces, trace, 1, boundary);
        add_displacement(poisson, &poisson->charges, boundary->terminal,
                         (side == LOW ? 1 : -1) / POISSON_CHARGE_SCALE, tile, side);
    } else if (side == LOW) {
        add_potential(poisson, equations, row, 1, tile, LOW);
        add_potential(poisson, equations, row, -1, tile - 1, HIGH);
        add_potential(poisson, &poisson->traces, trace, 1, tile - 1, HIGH);
    } else {
        add_displacement(poisson, equations, row, 1, tile, HIGH);
        add_displacement(poisson, equations, row, -1, tile + 1, LOW);
        add_potential(poisson, &poisson->traces, trace, 1, tile, HIGH);
    }
}

void poisson_line_assemble(Poisson *poisson) {
    const Grid *grid = poisson->grid;
    for (int32_t tile = 0; tile < grid->tile_count; tile++) {
        const double h = grid_width(grid, tile, 0);
        const double scale = POISSON_CHARGE_SCALE / grid->tiles[tile].permittivity;
        const int32_t row = poisson_potential(poisson, tile);
        const int32_t field = poisson_field(poisson, tile, 0);
        const int32_t charge = poisson_charge(poisson, tile);
        sparse_add(&poisson->equations, row, field + 1, 1);
        sparse_add(&poisson->equations, row, charge, -scale * h / 2);
        sparse_add(&poisson->equations, row + 1, row + 1, 1);
        sparse_add(&poisson->equations, row + 1, field, h / 2);
        sparse_add(&poisson->equations, row + 1, charge + 1, -scale * h * h / 60);
        add_side(poisson, tile, LOW);
        add_side(poisson, tile, HIGH);
    }
}

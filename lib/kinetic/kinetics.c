#include "kinetic/kinetics.h"

#include "numeric/vector.h"
#include "operator/collision.h"

#include <math.h>
#include <string.h>

static Status build_collisions(Arena *arena, Kinetics *kinetics) {
    const Operators *operators = kinetics->operators;
    const CellRange owned = kinetics->partition.owned;
    double previous = NAN;
    ALLOCATE(arena, kinetics->collisions, kinetics->grid->cell_count);
    for (int32_t cell = owned.first; cell < owned.end; cell++) {
        CellCollisions *here = &kinetics->collisions[cell];
        const double doping = operators->impurities.strength > 0
                                  ? kinetics->grid->tiles[kinetics->grid->tile_of[cell]].doping[0]
                                  : 0;
        if (doping == previous) {
            *here = here[-1];
            continue;
        }
        previous = doping;
        TRY(radial_factor_new(arena, kinetics->stride, 0, &here->loss));
        TRY(radial_factor_new(arena, kinetics->stride, 0, &here->elastic));
        collision_add_impurities(operators, doping, &here->elastic);
        for (int64_t i = 0; i < 4 * kinetics->stride; i++)
            here->loss.entry[0][0][i] =
                operators->loss.entry[0][0][i] + here->elastic.entry[0][0][i];
    }
    return STATUS_OK;
}

/* A wall across x mirrors μ, so the μ mesh must be its own mirror image. */
static Status check_mirrors(const Kinetics *kinetics) {
    const Grid *grid = kinetics->grid;
    if (kinetics->operators->angles[0].mirror[0] >= 0)
        return STATUS_OK;
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        for (int32_t side = LOW; side <= HIGH; side++) {
            const Boundary *boundary = grid_boundary(grid, cell, 0, side);
            if (grid_next_cell(grid, cell, 0, side) < 0 && boundary->terminal < 0 &&
                boundary->specularity > 0)
                return INVALID(
                    "the specular wall at x = %g um needs a mu mesh that is symmetric about 0; "
                    "write, for example, \"mu = 8 cells to 1\"",
                    grid->axes[0].faces[grid_position(grid, grid->tile_of[cell], 0) + side]);
        }
    }
    return STATUS_OK;
}

static Status build_space(Arena *arena, Kinetics *kinetics) {
    const double thermal_voltage = kinetics->operators->scales.thermal_energy;
    Equilibrium equilibrium = {0};
    if (kinetics->grid->bulk) {
        ALLOCATE(arena, equilibrium.electrons, kinetics->poisson.modes);
        equilibrium.electrons[0] = 1;
    } else {
        TRY(equilibrium_solve(arena, &kinetics->poisson, thermal_voltage, kinetics->rest_voltages,
                              &equilibrium));
    }
    kinetics->rest_density = equilibrium.electrons;
    const bool weighted = kinetics->operators->scheme == SCHEME_BALANCED && !kinetics->grid->bulk;
    return space_build(arena, &kinetics->poisson, thermal_voltage, weighted ? &equilibrium : NULL,
                       &kinetics->space);
}

Status kinetics_new(Arena *arena, const Operators *operators, const Grid *grid,
                    const double *rest_voltages, Kinetics *kinetics) {
    *kinetics = (Kinetics){.operators = operators,
                           .grid = grid,
                           .dimensions = grid->dimensions,
                           .components = 2 * grid->dimensions + 2,
                           .stride = operators->stride};
    memcpy(kinetics->rest_voltages, rest_voltages, (size_t)grid->terminal_count * sizeof(double));
    TRY(check_mirrors(kinetics));
    TRY(partition_new(grid, &kinetics->partition));
    const CellRange stored = kinetics->partition.stored;
    kinetics->row_size = kinetics->components * kinetics->stride;
    kinetics->cell_size = operators->angle_count * kinetics->row_size;
    kinetics->size = (stored.end - stored.first) * kinetics->cell_size;

    TRY(vector_new(arena, kinetics->row_size, &kinetics->maxwellian));
    vector_copy(kinetics->stride, operators->maxwellian[0], kinetics->maxwellian);
    vector_copy(kinetics->stride, operators->maxwellian[1],
                kinetics->maxwellian + kinetics->row_size - kinetics->stride);
    TRY(poisson_new(arena, grid, &kinetics->poisson));
    TRY(build_space(arena, kinetics));
    return build_collisions(arena, kinetics);
}

static void fill_cell(const Kinetics *kinetics, int32_t cell, const double *density,
                      double *values) {
    double moments[3];
    space_moments(&kinetics->space[cell], kinetics->dimensions, density, moments);
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++) {
        double *row = values + kinetics_row(kinetics, cell, angle);
        for (int64_t i = 0; i < kinetics->row_size; i++)
            row[i] = moments[0] * kinetics->maxwellian[i];
        for (int32_t mode = 1; mode <= kinetics->dimensions; mode++)
            for (int64_t k = 0; k < kinetics->stride; k++)
                row[mode * kinetics->stride + k] = moments[mode] * kinetics->maxwellian[k];
    }
}

void kinetics_fill_equilibrium(const Kinetics *kinetics, double *values) {
    const CellRange stored = kinetics->partition.stored;
    for (int32_t cell = stored.first; cell < stored.end; cell++)
        fill_cell(kinetics, cell, &kinetics->rest_density[cell * kinetics->poisson.modes], values);
}

void kinetics_fill_doping(const Kinetics *kinetics, double *values) {
    const CellRange stored = kinetics->partition.stored;
    for (int32_t cell = stored.first; cell < stored.end; cell++) {
        const double *doping = kinetics->grid->tiles[kinetics->grid->tile_of[cell]].doping;
        fill_cell(kinetics, cell, (const double[3]){doping[0], doping[1], 0}, values);
    }
}

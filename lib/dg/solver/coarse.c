#include "dg/solver/coarse_layout.h"

#include <string.h>

static int64_t rows_size(const Coarse *coarse) {
    return coarse->kinetics->operators->population_count * coarse->space.row_size;
}

static Status matrix_new(Arena *arena, Coarse *coarse) {
    const Grid *grid = coarse->kinetics->grid;
    if (grid->dimensions == 1)
        return block_tridiagonal_new(arena, grid->tile_count, coarse->starts,
                                     2 * coarse->space.components, &coarse->line);
    return grid_matrix_new(arena, grid, coarse->starts, &coarse->plane);
}

Status coarse_new(Arena *arena, const Kinetics *kinetics, CoarseDetail detail, Coarse **coarse) {
    const Grid *grid = kinetics->grid;
    Coarse *self = NULL;
    ALLOCATE(arena, self, 1);
    self->kinetics = kinetics;
    TRY(coarse_space_new(arena, kinetics, detail, &self->space));
    ALLOCATE(arena, self->starts, grid->tile_count + 1);
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        self->starts[tile + 1] = self->starts[tile] + kinetics->poisson.per_tile +
                                 (grid->tiles[tile].cell >= 0 ? self->space.cell_size : 0);
    TRY(matrix_new(arena, self));
    TRY(radial_factor_new(arena, kinetics->stride, 0, &self->identity));
    for (int32_t k = 0; k < kinetics->operators->r.cells; k++)
        self->identity.entry[0][0][k] = self->identity.entry[1][1][k] = 1;
    ALLOCATE(arena, self->scales, grid->cell_count);
    ALLOCATE(arena, self->vector, self->starts[grid->tile_count]);
    ALLOCATE(arena, self->rows, grid->cell_count * rows_size(self));
    ALLOCATE(arena, self->spare_rows, grid->cell_count * kinetics->row_size);
    ALLOCATE(arena, self->responses,
             (int64_t)grid->cell_count * field_coefficients(kinetics) * self->space.cell_size);
    *coarse = self;
    return STATUS_OK;
}

const CoarseSpace *coarse_space(const Coarse *coarse) {
    return &coarse->space;
}

static double *rows_of(const Coarse *coarse, int32_t cell) {
    return coarse->rows + cell * rows_size(coarse);
}

double *coarse_start_cell(const Coarse *coarse, int32_t cell) {
    coarse_space_clear(&coarse->space, rows_of(coarse, cell));
    return rows_of(coarse, cell);
}

double *coarse_spare_row(const Coarse *coarse, int32_t cell) {
    return coarse->spare_rows + cell * coarse->kinetics->row_size;
}

void coarse_load_cell(const Coarse *coarse, int32_t cell, const MeanField *change) {
    const Kinetics *kinetics = coarse->kinetics;
    double *part = coarse->vector + cell_start(coarse, cell);
    coarse_space_gather(&coarse->space, rows_of(coarse, cell), part);
    for (int32_t i = 0; i < coarse->space.cell_size; i++)
        part[i] /= coarse->scales[cell];
    for (int32_t j = 0; change && j < field_coefficients(kinetics); j++) {
        const double *response = response_of(coarse, cell, j);
        const double field =
            change
                ->poisson[poisson_field(&kinetics->poisson, kinetics->grid->tile_of[cell], 0) + j];
        for (int32_t i = 0; i < coarse->space.cell_size; i++)
            part[i] += field * response[i];
    }
}

static void solve_loaded(const Coarse *coarse) {
    const Kinetics *kinetics = coarse->kinetics;
    for (int32_t tile = 0; tile < kinetics->grid->tile_count; tile++)
        memset(coarse->vector + coarse->starts[tile], 0,
               (size_t)kinetics->poisson.per_tile * sizeof *coarse->vector);
    if (coarse->plane)
        block_sparse_solve(coarse->plane, coarse->vector);
    else
        block_tridiagonal_solve(coarse->line, coarse->vector);
}

static void prolong_solved(const Coarse *coarse, double *result) {
    const Kinetics *kinetics = coarse->kinetics;
#pragma omp parallel for schedule(static)
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        double *part = coarse->vector + cell_start(coarse, cell);
        for (int32_t i = 0; i < coarse->space.cell_size; i++)
            part[i] *= coarse->scales[cell];
        coarse_space_prolong_add(&coarse->space, part, rows_of(coarse, cell),
                                 result + kinetics_row(kinetics, cell, 0));
    }
}

void coarse_correct(const Coarse *coarse, double *result) {
    solve_loaded(coarse);
    prolong_solved(coarse, result);
}

int64_t coarse_packed_size(const Coarse *coarse) {
    return (int64_t)coarse->kinetics->grid->cell_count * coarse->space.cell_size;
}

static void unpack(const Coarse *coarse, const double *packed) {
    const int64_t size = coarse->space.cell_size;
    for (int32_t cell = 0; cell < coarse->kinetics->grid->cell_count; cell++)
        memcpy(coarse->vector + cell_start(coarse, cell), packed + cell * size,
               (size_t)size * sizeof *packed);
}

void coarse_resolve(const Coarse *coarse, double *packed) {
    const int64_t size = coarse->space.cell_size;
    const int32_t cells = coarse->kinetics->grid->cell_count;
    unpack(coarse, packed);
    for (int32_t cell = 0; cell < cells; cell++)
        coarse_space_apply_mass(&coarse->space, coarse->vector + cell_start(coarse, cell));
    solve_loaded(coarse);
    for (int32_t cell = 0; cell < cells; cell++)
        memcpy(packed + cell * size, coarse->vector + cell_start(coarse, cell),
               (size_t)size * sizeof *packed);
}

void coarse_prolong_packed(const Coarse *coarse, const double *packed, double *result) {
    unpack(coarse, packed);
    prolong_solved(coarse, result);
}

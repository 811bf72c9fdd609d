#include "dg/field/poisson.h"

#include "dg/field/poisson_ldg.h"
#include "dg/field/poisson_line.h"

#include <string.h>

void poisson_add_imposed(const Poisson *poisson, Sparse *matrix, int32_t row, double scale,
                         const Boundary *boundary) {
    sparse_add(matrix, row, poisson_voltage(poisson, boundary->terminal), scale);
    sparse_add(matrix, row, poisson->size - 1, scale * boundary->offset);
}

/* No potential, and a field that drives electrons towards +x when it is given as positive. */
static void assemble_bulk(Poisson *poisson) {
    const double volts_per_micron = 0.1; /* in 1 kV/cm */
    for (int32_t i = 0; i < poisson->unknowns; i++)
        sparse_add(&poisson->equations, i, i, 1);
    sparse_add(&poisson->equations, poisson_field(poisson, 0, 0),
               poisson_voltage(poisson, BULK_FIELD), volts_per_micron);
}

Status poisson_factor(Arena *arena, const Poisson *poisson, const Sparse *equations,
                      BlockSparse **factors) {
    if (!*factors) {
        int32_t *starts = NULL;
        ALLOCATE(arena, starts, poisson->grid->tile_count + 1);
        for (int32_t tile = 0; tile <= poisson->grid->tile_count; tile++)
            starts[tile] = poisson_potential(poisson, tile);
        TRY(grid_matrix_new(arena, poisson->grid, starts, factors));
    }
    block_sparse_clear(*factors);
    for (const SparseEntry *entry = equations->entries;
         entry < equations->entries + equations->count; entry++)
        if (entry->column < poisson->unknowns)
            block_sparse_add(*factors, entry->row / poisson->per_tile, entry->row, entry->column,
                             entry->value);
    return block_sparse_factor(*factors);
}

Status poisson_new(Arena *arena, const Grid *grid, Poisson *poisson) {
    const int32_t modes = 1 + grid->dimensions;
    const int64_t tiles = grid->tile_count;
    *poisson = (Poisson){.grid = grid, .modes = modes, .per_tile = modes * modes};
    poisson->unknowns = grid->tile_count * poisson->per_tile;
    poisson->size = poisson_voltage(poisson, grid->terminal_count) + 1;
    const int64_t most_per_tile = grid->dimensions == 1 ? 32 : 256;
    TRY(sparse_new(arena, tiles * most_per_tile, &poisson->equations));
    TRY(sparse_new(arena, tiles * most_per_tile / 2, &poisson->traces));
    TRY(sparse_new(arena, tiles * most_per_tile / 4, &poisson->charges));
    if (grid->bulk) {
        assemble_bulk(poisson);
    } else if (grid->dimensions == 2) {
        poisson_ldg_assemble(poisson);
    } else {
        poisson_line_assemble(poisson);
        return STATUS_OK;
    }
    ALLOCATE(arena, poisson->right_side, poisson->unknowns);
    return poisson_factor(arena, poisson, &poisson->equations, &poisson->factors);
}

void poisson_solve(const Poisson *poisson, double *vector) {
    if (!poisson->factors) {
        poisson_line_integrate(poisson, vector);
        return;
    }
    const size_t bytes = (size_t)poisson->unknowns * sizeof *vector;
    memset(vector, 0, bytes);
    memset(poisson->right_side, 0, bytes);
    sparse_multiply_add(&poisson->equations, -1, vector, poisson->right_side);
    block_sparse_solve(poisson->factors, poisson->right_side);
    memcpy(vector, poisson->right_side, bytes);
}

void poisson_load(const Poisson *poisson, const double *electrons, const double *voltages,
                  bool whole, double *vector) {
    const Grid *grid = poisson->grid;
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const int32_t tile = grid->tile_of[cell];
        for (int32_t mode = 0; mode < poisson->modes; mode++) {
            const double doping = whole ? grid->tiles[tile].doping[mode] : 0;
            vector[poisson_charge(poisson, tile) + mode] =
                doping - electrons[cell * poisson->modes + mode];
        }
    }
    for (int32_t terminal = 0; terminal < grid->terminal_count; terminal++)
        vector[poisson_voltage(poisson, terminal)] = voltages[terminal];
    vector[poisson->size - 1] = whole;
}

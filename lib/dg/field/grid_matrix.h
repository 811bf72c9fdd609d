/* A matrix with a block of unknowns in each tile, coupled to those of its neighbours. */
#ifndef HOTBAND_DG_FIELD_GRID_MATRIX_H
#define HOTBAND_DG_FIELD_GRID_MATRIX_H

#include "device/grid.h"
#include "numeric/block_sparse.h"

/* A tile has the unknowns from starts[tile] to starts[tile + 1]. That array must stay. */
Status grid_matrix_new(Arena *arena, const Grid *grid, const int32_t *starts, BlockSparse **matrix);

#endif

#include "dg/field/grid_matrix.h"

Status grid_matrix_new(Arena *arena, const Grid *grid, const int32_t *starts,
                       BlockSparse **matrix) {
    int32_t(*neighbours)[BLOCK_NEIGHBOURS] = NULL;
    ALLOCATE(arena, neighbours, grid->tile_count);
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        for (int32_t face = 0; face < MAX_FACES; face++)
            neighbours[tile][face] = grid_next_tile(grid, tile, face_axis(face), face_side(face));
    const BlockGraph graph = {grid->tile_count, starts,
                              (const int32_t(*)[BLOCK_NEIGHBOURS])neighbours};
    return block_sparse_new(arena, graph, matrix);
}

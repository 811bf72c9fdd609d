/* A direct solver for block tridiagonal matrices whose off-diagonal blocks are sparse.
 *
 * It eliminates from both ends towards the middle, one thread to each end, and keeps the inverse of
 * each Schur complement, so that a block of size n costs 2n³ operations and n² numbers. */
#ifndef HOTBAND_NUMERIC_BLOCK_TRIDIAGONAL_H
#define HOTBAND_NUMERIC_BLOCK_TRIDIAGONAL_H

#include "numeric/sparse.h"

typedef struct BlockTridiagonal BlockTridiagonal;

/* Block b has the rows starts[b] to starts[b + 1]. Its rows hold, on average, at most `coupling`
 * entries in each neighbouring block. */
Status block_tridiagonal_new(Arena *arena, int32_t blocks, const int32_t *starts, int32_t coupling,
                             BlockTridiagonal **matrix);

/* These two may run at once on different blocks. Row and column count over the whole matrix. */
void block_tridiagonal_clear(const BlockTridiagonal *matrix, int32_t block);
void block_tridiagonal_add(const BlockTridiagonal *matrix, int32_t block, int32_t row,
                           int32_t column, double value);

/* Replaces the entries by the factors. Fails on a singular block. */
Status block_tridiagonal_factor(const BlockTridiagonal *matrix);

/* In place. */
void block_tridiagonal_solve(const BlockTridiagonal *matrix, double *vector);

#endif

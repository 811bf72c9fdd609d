/* What the coarse problem's assembly and its solves share.
 *
 * Each tile has its Poisson unknowns and then its cell's coarse vector, divided by the cell's
 * density. They make one block of the matrix. */
#ifndef HOTBAND_DG_SOLVER_COARSE_LAYOUT_H
#define HOTBAND_DG_SOLVER_COARSE_LAYOUT_H

#include "dg/solver/coarse.h"
#include "numeric/block_sparse.h"
#include "numeric/block_tridiagonal.h"

struct Coarse {
    const Kinetics *kinetics;
    CoarseSpace space;
    int32_t *starts; /* [tile]: its first unknown; one more gives their number */
    /* One of the two. In 1D the blocks are large and their couplings sparse, and they stay so. */
    BlockTridiagonal *line;
    BlockSparse *plane;
    RadialFactor identity;
    double *scales, *vector, *spare_rows;
    double *rows;      /* each cell's coarse rows */
    double *responses; /* [cell][coefficient of the field]: its column, as a coarse vector */
};

static inline int32_t cell_start(const Coarse *coarse, int32_t cell) {
    return coarse->starts[coarse->kinetics->grid->tile_of[cell]] +
           coarse->kinetics->poisson.per_tile;
}

static inline int32_t field_coefficients(const Kinetics *kinetics) {
    return kinetics->dimensions * kinetics->poisson.modes;
}

static inline double *response_of(const Coarse *coarse, int32_t cell, int32_t coefficient) {
    return coarse->responses +
           ((int64_t)cell * field_coefficients(coarse->kinetics) + coefficient) *
               coarse->space.cell_size;
}

#endif

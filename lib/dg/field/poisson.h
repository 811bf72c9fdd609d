/* Poisson's equation for a charge that is linear in each tile.
 *
 * Everything lives in one vector: each tile's unknowns, then each tile's charge, then the terminal
 * voltages, and last a 1 that carries the constant terms (0 for a change of all the others).
 * Functions of position have the coefficients (mean, x, y) of 1, s and t, where s and t run from -1
 * to 1 across the tile. Units are V, V/µm, and cm⁻³ of positive charges. */
#ifndef HOTBAND_DG_FIELD_POISSON_H
#define HOTBAND_DG_FIELD_POISSON_H

#include "base/constants.h"
#include "dg/field/grid_matrix.h"
#include "numeric/sparse.h"

typedef struct {
    const Grid *grid;
    int32_t modes;    /* coefficients of a function of position: 1 + dimensions */
    int32_t per_tile; /* unknowns: those of the potential, then of each field component */
    int32_t unknowns, size;
    /* equations · vector = 0. A tile's rows involve it and its nearest neighbours only, so that
     * implicit solvers can couple them in. */
    Sparse equations;
    /* The potential on each tile's sides, at poisson_trace. It has one value on each face. */
    Sparse traces;
    /* The charge on each terminal, in elementary charges as cm⁻³ µm². */
    Sparse charges;
    BlockSparse *factors; /* NULL where the integral formula serves */
    double *right_side;
    double penalty_length; /* µm, of the two-dimensional fluxes */
} Poisson;

Status poisson_new(Arena *arena, const Grid *grid, Poisson *poisson);

/* Factors equations in the layout of its own. Makes *factors first, if that is NULL. */
Status poisson_factor(Arena *arena, const Poisson *poisson, const Sparse *equations,
                      BlockSparse **factors);

/* Fills the unknowns from the rest of the vector. One call at a time. */
void poisson_solve(const Poisson *poisson, double *vector);

/* Fills the rest of the vector, but for the holes. `electrons` holds each cell's coefficients. With
 * `whole` false, electrons and voltages are changes, and the doping and the offsets are left out.
 */
void poisson_load(const Poisson *poisson, const double *electrons, const double *voltages,
                  bool whole, double *vector);

/* Where things are in the vector. */
static inline int32_t poisson_potential(const Poisson *poisson, int32_t tile) {
    return tile * poisson->per_tile;
}

static inline int32_t poisson_field(const Poisson *poisson, int32_t tile, int32_t axis) {
    return tile * poisson->per_tile + (1 + axis) * poisson->modes;
}

static inline int32_t poisson_charge(const Poisson *poisson, int32_t tile) {
    return poisson->unknowns + tile * poisson->modes;
}

static inline int32_t poisson_voltage(const Poisson *poisson, int32_t terminal) {
    return poisson_charge(poisson, poisson->grid->tile_count) + terminal;
}

/* Where a side's mean and slope are among the traces. */
static inline int32_t poisson_trace(int32_t tile, int32_t axis, int32_t side) {
    return 8 * tile + 4 * axis + 2 * side;
}

/* Adds scale times the potential that a terminal imposes on a side to a row of a matrix. */
void poisson_add_imposed(const Poisson *poisson, Sparse *matrix, int32_t row, double scale,
                         const Boundary *boundary);

#endif

/* Solves the equations that couple one row to itself: block tridiagonal along r. */
#ifndef HOTBAND_DG_SOLVER_ROW_SOLVER_H
#define HOTBAND_DG_SOLVER_ROW_SOLVER_H

#include "dg/kinetic/terms.h"

/* In single precision, as befits a preconditioner. Each array is [shell][column][row]. */
typedef struct {
    float *inverse;       /* of each shell's Schur complement */
    float *below, *above; /* that inverse times the coupling to the next shell down, and up */
    bool rises, falls;    /* whether those couplings exist */
} RowFactors;

/* The length of each of the three arrays. */
int64_t row_solver_size(const Kinetics *kinetics);

/* Factors shift + loss - (those of the row's terms whose source is the row itself). */
void row_solver_factor(const Kinetics *kinetics, const Row *row, double shift, RowFactors *factors);

/* In place. It also fetches the factors of the row to be solved next. */
void row_solver_solve(const Kinetics *kinetics, const RowFactors *factors, const RowFactors *next,
                      double *values);

static inline bool term_is_own(const Row *row, const Term *term) {
    return term->cell == row->cell && term->ray == row->ray;
}

#endif

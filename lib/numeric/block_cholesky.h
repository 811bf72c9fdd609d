/* Cholesky's method for symmetric, positive matrices of small blocks on a lattice. It is for many
 * small matrices, each on one thread; block_sparse.h shares one with large blocks among them all.
 */
#ifndef HOTBAND_NUMERIC_BLOCK_CHOLESKY_H
#define HOTBAND_NUMERIC_BLOCK_CHOLESKY_H

#include "numeric/elimination.h"

enum { CHOLESKY_MAX_SIZE = 16 };

/* Blocks are by columns. */
typedef struct {
    const Elimination *pattern;
    int32_t size;   /* of a block: 1, 2, 3, 4, 9 or 16 */
    double *factor; /* a block for each of the pattern's */
} BlockCholesky;

/* `diagonal` has a block for each node of the lattice. `links` has one for each link, in the rows
 * of the node that it leads to. `work` has room for a block for each column.
 *
 * An unknown whose pivot vanishes, as one with no equation does, is held at zero. */
void block_cholesky_factor(const BlockCholesky *matrix, const double *diagonal, const double *links,
                           double *work);

/* In place, on a vector in the order of elimination. */
void block_cholesky_solve(const BlockCholesky *matrix, double *vector);

#endif

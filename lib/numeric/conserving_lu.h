/* A direct solver for equations on a lattice, with one or two at each node, of which the last is a
 * conservation law.
 *
 * Summed over the nodes, such laws leave only what leaks out. Gaussian elimination keeps that true,
 * so the last row of each pivot is taken as the leak less the rest of its column, and never as a
 * small difference of large flows (Grassmann, Taksar and Heyman, Operations Research 33, 1107).
 * With one equation and no positive link there is then no subtraction at all, and every unknown
 * has all its digits, however small it is and however weakly its region is tied to the others. */
#ifndef HOTBAND_NUMERIC_CONSERVING_LU_H
#define HOTBAND_NUMERIC_CONSERVING_LU_H

#include "numeric/elimination.h"

typedef enum { LU_SINGLE, LU_PAIR, LU_COMPLEX_PAIR } LuKind;

/* Blocks are by rows. A complex number takes two doubles. */
typedef struct {
    LuKind kind;
    const Lattice *lattice;
    const Elimination *pattern;
    /* [node]: the diagonal block, but with the sum of its column's conservation laws as last row */
    double *own;
    double *forward;  /* [link]: in the equations of the node that it leads from */
    double *backward; /* [link]: in those of the node that it leads to */
    double *lower, *upper, *leaks, *work;
} ConservingLu;

/* The lattice and the pattern, which has all its nodes, must stay. */
Status conserving_lu_new(Arena *arena, LuKind kind, const Lattice *lattice,
                         const Elimination *pattern, ConservingLu *lu);
void conserving_lu_clear(const ConservingLu *lu);

/* Leaves the matrix as it is. */
void conserving_lu_factor(const ConservingLu *lu);

/* In place, on a vector over the nodes. With one equation, an unknown is held to 1e120 in size; so
 * is that of a node which nothing can leave, unless nothing reaches it either. */
void conserving_lu_solve(const ConservingLu *lu, double *vector);

#endif

/* The order in which the nodes of a lattice are eliminated, and the fill that this makes: the
 * symbolic part of the direct solvers for small blocks. */
#ifndef HOTBAND_NUMERIC_ELIMINATION_H
#define HOTBAND_NUMERIC_ELIMINATION_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

enum { LATTICE_MAX_SLOTS = 4 };

/* The link slot · nodes + node leads from a node to node + offsets[slot], if it is `joined`. */
typedef struct {
    int32_t nodes, slots;
    int32_t offsets[LATTICE_MAX_SLOTS];
    const bool *joined;
} Lattice;

/* The rest of a column of the factor, from the block in one row on. */
typedef struct {
    int32_t column, first;
} ColumnTail;

enum { NO_LINK = -1 };

/* Rows and columns count in the order of elimination. */
typedef struct {
    int32_t count;
    const int32_t *nodes; /* [column] */
    /* Column k has the blocks from starts[k], which is the diagonal one, to before starts[k + 1].
     */
    int32_t *starts;
    int32_t *rows; /* [block] */
    /* [block]: twice the matrix's link, plus 1 if that leads from the row's node; or NO_LINK */
    int32_t *links;
    /* The earlier columns with a block in row k are tails[row_starts[k]] and on. */
    int32_t *row_starts;
    ColumnTail *tails;
} Elimination;

/* All the nodes, in an order that makes little fill: their own along a line, and otherwise that of
 * SuiteSparse's AMD. */
Status elimination_order(Arena *arena, const Lattice *lattice, int32_t **order);

/* For these nodes alone, in this order. The list must stay. */
Status elimination_analyse(Arena *arena, const Lattice *lattice, const int32_t *nodes,
                           int32_t count, Elimination *elimination);

static inline int32_t elimination_blocks(const Elimination *elimination) {
    return elimination->starts[elimination->count];
}

#endif

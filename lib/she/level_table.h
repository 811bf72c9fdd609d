/* A carrier's band and rates, integrated over one level.
 *
 * Within a level of width W the occupation falls as exp(-t) from its lower end, so that the state
 * of rest is exact on any levels. Where that end lies at the kinetic energy s above the lowest
 * floor, a function F of the kinetic energy becomes
 *
 *     [F](s) = ∫ exp(-t) F(s + t) dt,      0 < t < W.
 *
 * These are tabulated against s, with several rows to a level. */
#ifndef HOTBAND_SHE_LEVEL_TABLE_H
#define HOTBAND_SHE_LEVEL_TABLE_H

#include "scattering/carrier.h"
#include "she/expansion.h"

/* The columns of each population, in the three tables that have them by population. ν is the
 * lattice's total rate. */
enum { NODE_STATES, NODE_ENERGY, NODE_AREA, NODE_COLUMNS = NODE_AREA + 2 }; /* g, g ε, g a */
enum { BOX_STATES, BOX_COLLISIONS, BOX_PAIRS, BOX_COLUMNS }; /* g, g ν, g ν_pairs */
/* Over a part of a level: g a² and g a by axis; then the means, under g a², of ν (a harmonic one)
 * and of the place among the local rates. */
enum { PART_SQUARE, PART_AREA = 2, PART_RATE = 4, PART_PLACE, PART_COLUMNS };

typedef struct {
    int32_t columns;
    double *values; /* [row][column], and a few more, so that a row can be read in whole vectors */
} Columns;

/* The net flow of a harmonic from a level of `from` to one of `to`, `drop` levels below it, is
 *
 *     column at the upper level · (f_from - reverse · f_to),      reverse = exp(-drop · W).
 *
 * Above degree 0, only the gain is meant. */
typedef struct {
    int32_t from, to, drop, degree, column;
    double reverse;
} Exchange;

typedef struct {
    Exchange *items;
    int32_t count;
} Exchanges;

typedef struct {
    const Carrier *carrier;
    int32_t populations;
    double width;
    int32_t ladders;        /* levels to the main phonon, which joins only those of one ladder */
    int32_t divisions;      /* rows to a level */
    int32_t parts;          /* of a level, in `part` */
    double part_factors[8]; /* exp(-t) at their starts */
    int32_t rows;           /* the first is at s = -W */
    Columns node, part;
    Columns box;  /* goes on with the columns of the exchanges of even degree */
    Columns edge; /* those of odd degree */
    Exchanges isotropic, even, odd;
} LevelTable;

/* For levels up to the kinetic energy `reach`. Above it the last row holds. */
Status level_table_build(Arena *arena, const Carrier *carrier, int32_t order, int32_t ladders,
                         double reach, LevelTable *table);

/* The width of so many levels to the main phonon. */
double level_width(const Carrier *carrier, int32_t ladders);

/* The fewest levels to the main phonon that are no wider than this many kT. */
int32_t level_ladders(const Carrier *carrier, double widest);

/* Where level 0 lies in the tables. Level j is j · divisions rows further on. */
typedef struct {
    int64_t row;
    double share;      /* of the way to the next */
    double weights[2]; /* of the two */
} TablePlace;

/* It is exp(-s) [F](s) that is linear between rows, so a Maxwellian's sum over levels is exact. */
TablePlace level_table_place(const LevelTable *table, double start);

/* The first of the two rows for a level, or NULL if it lies wholly below the floor. */
static inline const double *level_table_row(const LevelTable *table, const Columns *columns,
                                            int64_t row) {
    return row < 0 ? NULL
                   : columns->values +
                         (row < table->rows - 2 ? row : table->rows - 2) * columns->columns;
}

/* result += scale · all the columns at a level */
static inline void level_table_add(const LevelTable *table, const Columns *columns,
                                   TablePlace place, int32_t level, double scale,
                                   double *restrict result) {
    const double *row =
        level_table_row(table, columns, place.row + (int64_t)level * table->divisions);
    const double own = scale * place.weights[0], next = scale * place.weights[1];
    const int32_t count = row ? columns->columns : 0;
    for (int32_t c = 0; c < count; c++)
        result[c] += own * row[c] + next * row[count + c];
}

#endif

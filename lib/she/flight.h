/* Flight along one edge, on one level. It is L f = A Ω·∇f + ½ ∇A·∇_Ω f, with A = g a, and gives the
 * odd harmonics -L f_even/(g ν). Scaled by √(g ν), and with their sign reversed, those are
 *
 *     w = root · (stream · (f_b - f_a) + bend · turn · (f_a + f_b)),
 *     root = √[g a²/ν]/length,      bend = (A_b - A_a)/2(A_a + A_b). */
#ifndef HOTBAND_SHE_FLIGHT_H
#define HOTBAND_SHE_FLIGHT_H

#include "she/level_table.h"
#include "she/local_rates.h"

/* Scharfetter and Gummel's: exp(barrier) is the mean of exp(U) along the edge. One wide level is
 * then their drift and diffusion. */
static inline double flight_barrier(double start, double end) {
    const double drop = fmax(fabs(start - end), 1e-8);
    return fmax(start, end) + log(-expm1(-drop) / drop);
}

static inline double flight_bend(double start_area, double end_area) {
    return start_area + end_area > 0 ? (end_area - start_area) / (2 * (start_area + end_area)) : 0;
}

/* An edge, for the tables. */
typedef struct {
    const LevelTable *table;
    const LocalRates *local;
    int32_t site, axis;
    TablePlace place; /* of its barrier */
} FlightPath;

typedef struct {
    double square, area;               /* [g a²] and [g a] */
    double diffusion[MAX_ODD_DEGREES]; /* [g a²/ν] */
} FlightSums;

/* `degrees` counts the odd ones. */
static inline FlightSums flight_sums(const FlightPath *path, int32_t level, int32_t population,
                                     int32_t degrees) {
    const LevelTable *table = path->table;
    const int32_t distinct = path->local->degrees > 1 ? degrees : 1;
    const int32_t next = table->part.columns, rows_a_part = table->divisions / table->parts;
    const double *weights = path->place.weights, share = weights[1] / (weights[0] + weights[1]);
    FlightSums sums = {0};
    for (int32_t part = 0; part < table->parts; part++) {
        const double *row = level_table_row(table, &table->part,
                                            path->place.row + (int64_t)level * table->divisions +
                                                part * rows_a_part);
        if (!row)
            continue;
        row += population * PART_COLUMNS;
        const double *along = row + path->axis, factor = table->part_factors[part];
        const double square =
            factor * (weights[0] * along[PART_SQUARE] + weights[1] * along[next + PART_SQUARE]);
        const double rate = row[PART_RATE] + share * (row[next + PART_RATE] - row[PART_RATE]);
        const double place = row[PART_PLACE] + share * (row[next + PART_PLACE] - row[PART_PLACE]);
        sums.square += square;
        sums.area +=
            factor * (weights[0] * along[PART_AREA] + weights[1] * along[next + PART_AREA]);
        for (int32_t k = 0; k < distinct; k++)
            sums.diffusion[k] +=
                square / (rate + local_rate(path->local, path->site, population, 2 * k + 1, place));
    }
    for (int32_t k = distinct; k < degrees; k++)
        sums.diffusion[k] = sums.diffusion[0];
    return sums;
}

/* Radau's rule on half a cell: the node itself has this weight, and the rest goes to the point a
 * third of the way along the cell. A level that has states at a node then has collisions there. */
#define BOX_NODE_WEIGHT 0.25

/* The rate at which a box relaxes the harmonics of an even degree above 0, times its states.
 * `start` is the level's kinetic energy at the node. */
static inline double box_relaxation(const LevelTable *table, const LocalRates *local, int32_t site,
                                    const double *box, int32_t population, int32_t degree,
                                    double start) {
    const double middle = start + table->width / 2 - table->carrier->populations[population].floor;
    const double place = local_rates_place(fmax(middle, table->width / 4));
    box += population * BOX_COLUMNS;
    return box[BOX_COLLISIONS] +
           box[BOX_STATES] * local_rate(local, site, population, degree, place);
}

#endif

/* Flight along one edge, on one level. It is L f = A Ω·∇f + ½ ∇A·∇_Ω f, with A = g a, and gives the
 * odd harmonics -L f_even/(g ν). Scaled by √(g ν), and with their sign reversed, those are
 *
 *     w = root · (stream · (f_b - f_a) + bend · turn · (f_a + f_b)),
 *     root = √[g a²/ν]/length,      bend = (A_b - A_a)/2(A_a + A_b). */
#ifndef HOTBAND_SHE_FLIGHT_H
#define HOTBAND_SHE_FLIGHT_H

#include "base/simd.h"
#include "she/level_table.h"
#include "she/local_rates.h"

#include <float.h>

/* Scharfetter and Gummel's: exp(barrier) is the mean of exp(U) along the edge. One wide level is
 * then their drift and diffusion. */
static inline double flight_barrier(double start, double end) {
    const double drop = fmax(fabs(start - end), 1e-8);
    return fmax(start, end) + log(-expm1(-drop) / drop);
}

static inline double flight_bend(double start_area, double end_area) {
    return (end_area - start_area) / (2 * (start_area + end_area) + DBL_MIN);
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

/* sums[population]. `degrees` counts the odd ones. */
SPECIALISED void flight_sums(const FlightPath *path, int32_t level, int32_t degrees,
                             FlightSums *sums) {
    const LevelTable *table = path->table;
    const int32_t next = table->part.columns, rows_a_part = table->divisions / table->parts;
    for (int32_t p = 0; p < table->populations; p++)
        sums[p] = (FlightSums){0};
    for (int32_t part = 0; part < table->parts; part++) {
        const double *row = level_table_row(table, &table->part,
                                            path->place.row + (int64_t)level * table->divisions +
                                                part * rows_a_part);
        const double own = table->part_factors[part] * path->place.weights[0];
        const double other = table->part_factors[part] * path->place.weights[1];
        double times[MAX_ODD_DEGREES] = {0};
        for (int32_t p = 0; row && p < table->populations; p++, row += PART_COLUMNS) {
            if (p == 0 || path->local->family_of[p] != path->local->family_of[p - 1]) {
                const double share = path->place.share;
                const double rate =
                    row[PART_RATE] + share * (row[next + PART_RATE] - row[PART_RATE]);
                const double place =
                    row[PART_PLACE] + share * (row[next + PART_PLACE] - row[PART_PLACE]);
                UNROLLED (k, degrees)
                    times[k] =
                        k > 0 && path->local->degrees == 1
                            ? times[0]
                            : 1 / (rate + local_rate(path->local, path->site, p, 2 * k + 1, place));
            }
            const double *along = row + path->axis;
            const double square = own * along[PART_SQUARE] + other * along[next + PART_SQUARE];
            sums[p].square += square;
            sums[p].area += own * along[PART_AREA] + other * along[next + PART_AREA];
            UNROLLED (k, degrees)
                sums[p].diffusion[k] += square * times[k];
        }
    }
}

/* Radau's rule on half a cell: the node itself has this weight, and the rest goes to the point a
 * third of the way along the cell. A level that has states at a node then has collisions there. */
#define BOX_NODE_WEIGHT 0.25

/* Where a level lies among the local rates, for the even harmonics. `start` is its energy above the
 * lowest floor at the node. */
static inline double box_place(const LevelTable *table, int32_t population, double start) {
    const double middle = start + table->width / 2 - table->carrier->populations[population].floor;
    return local_rates_place(middle > table->width / 4 ? middle : table->width / 4);
}

#endif

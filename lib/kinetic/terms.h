/* The transport operator, one row at a time, as a short list of terms.
 *
 * Each term is a product of a factor in space, one in angle and one in r, acting on one source row.
 * The first two are multiplied out into `weight`. The kernel, the sweep and the coarse problem all
 * read these lists, so the scheme is written down only here. */
#ifndef HOTBAND_KINETIC_TERMS_H
#define HOTBAND_KINETIC_TERMS_H

#include "kinetic/mean_field.h"

/* Sources that are no row of the distribution. A wall's is SOURCE_WALL - (2 · axis + side). */
enum { SOURCE_MAXWELLIAN = -1, SOURCE_WALL = -2 };

typedef struct {
    const RadialFactor *factor;
    const double *source;
    int32_t cell, angle; /* of the source */
    /* [test][trial], over every component but the slope in r, which goes with the mean's entry. */
    double weight[MAX_COMPONENTS - 1][MAX_COMPONENTS - 1];
} Term;

/* A term with a shifted factor comes right after the one whose source and weight it shares. */
typedef struct {
    int32_t cell, angle, count;
    Term terms[48];
} Row;

static inline void row_start(Row *row, int32_t cell, int32_t angle) {
    row->cell = cell;
    row->angle = angle;
    row->count = 0;
}

/* Each of these appends to a row. */

/* Motion through space: inside the cell, from its neighbours and back from its walls. */
void terms_streaming(const Kinetics *kinetics, const MeanField *operand, Row *row);

/* The force, and what neutral contacts send in. */
void terms_driven(const Kinetics *kinetics, const Drive *drive, const double *values, Row *row);

/* What thermal contacts send in. */
void terms_injected(const Kinetics *kinetics, Row *row);

/* Only what crosses one side, for the currents. */
void terms_outflow(const Kinetics *kinetics, const double *values, int32_t axis, int32_t side,
                   Row *row);
void terms_neutral_inflow(const Kinetics *kinetics, const Drive *drive, const double *values,
                          int32_t axis, int32_t side, Row *row);
void terms_thermal_inflow(const Kinetics *kinetics, int32_t axis, int32_t side, Row *row);

/* One entry of a term's matrix at one shell, given that shell's block of its radial factor. */
static inline double term_entry(const Term *term, int32_t components, const double radial[2][2],
                                int32_t test, int32_t trial) {
    const bool test_slope = test == components - 1, trial_slope = trial == components - 1;
    return term->weight[test_slope ? 0 : test][trial_slope ? 0 : trial] *
           radial[test_slope][trial_slope];
}

#endif

/* The transport operator, one row at a time, as a short list of terms.
 *
 * Each term is a product of a factor in space, one in angle and one in r, acting on one source row.
 * The first two are multiplied out into `weight`. The kernel, the sweep and the coarse
 * problem all read these lists, so transport is written down only here. */
#ifndef HOTBAND_DG_KINETIC_TERMS_H
#define HOTBAND_DG_KINETIC_TERMS_H

#include "dg/kinetic/mean_field.h"

enum { MAX_FACTORS = 2 * RADIAL_KINDS }; /* of one population */

/* Sources that are no row of the distribution. A wall's is SOURCE_WALL - face. */
enum { SOURCE_MAXWELLIAN = -1, SOURCE_WALL = -2 };

typedef struct {
    const RadialFactor *factor;
    int32_t slot; /* the factor's place among its population's, below MAX_FACTORS */
    const double *source;
    int32_t cell, ray; /* of the source */
    /* [test][trial], over every component but the slope in r, which goes with the mean's entry. */
    double weight[MAX_COMPONENTS - 1][MAX_COMPONENTS - 1];
} Term;

/* The most that each function below appends. A face sends in from a neighbour, or in two ways from
 * a wall. The force along each axis makes two flows along r, each with its inflow, and turns both
 * ways from every angle of the stencil. The Jacobian has the force's terms twice, and then no
 * injected ones. */
enum {
    MAX_STREAMING_TERMS = 2 + 2 * MAX_FACES,
    MAX_FORCED_TERMS = 2 * (4 + 2 * ANGLE_STENCIL) + MAX_FACES,
    MAX_TERMS = MAX_STREAMING_TERMS + 2 * MAX_FORCED_TERMS,
};

/* A term whose factor has an offset comes right after the one whose source and weight it shares. */
typedef struct {
    int32_t cell, ray, count;
    Term terms[MAX_TERMS];
} Row;

static inline void row_start(Row *row, int32_t cell, int32_t ray) {
    row->cell = cell;
    row->ray = ray;
    row->count = 0;
}

/* Each of these appends to a row. */

/* Motion through space: inside the cell, from its neighbours and back from its walls. */
void terms_streaming(const Kinetics *kinetics, const MeanField *operand, Row *row);

/* The force, and what neutral contacts send in. */
void terms_forced(const Kinetics *kinetics, const Force *force, const double *values, Row *row);

/* What thermal contacts send in. */
void terms_injected(const Kinetics *kinetics, Row *row);

/* Only what crosses one side, for the currents. */
void terms_outflow(const Kinetics *kinetics, const double *values, int32_t axis, int32_t side,
                   Row *row);
void terms_neighbour_inflow(const Kinetics *kinetics, const double *values, int32_t axis,
                            int32_t side, Row *row);
void terms_neutral_inflow(const Kinetics *kinetics, const Force *force, const double *values,
                          int32_t axis, int32_t side, Row *row);
void terms_thermal_inflow(const Kinetics *kinetics, int32_t axis, int32_t side, Row *row);

#endif

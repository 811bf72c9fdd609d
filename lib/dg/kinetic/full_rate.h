/* The full band's rate of change, and the parts of it that the sweep shares. */
#ifndef HOTBAND_DG_KINETIC_FULL_RATE_H
#define HOTBAND_DG_KINETIC_FULL_RATE_H

#include "dg/kinetic/full_band.h"
#include "dg/kinetic/rate.h"

/* As rate_apply_cell. */
void full_rate_apply_cell(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                          Combination how, int32_t cell, double *result);

/* How fast the flows through one side of a cell raise its density; with `change`, their
 * linear response. */
double full_rate_side(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                      int32_t cell, int32_t side);

/* The components of four segments. */
typedef struct {
    Quad at[FULL_COMPONENTS];
} Triple;

SPECIALISED void triple_load(const double *u, int64_t count, int64_t s, Triple *triple) {
    UNROLLED (q, FULL_COMPONENTS)
        triple->at[q] = QUAD_AT(u + q * count + s);
}

/* rate += (space ⊗ speed) u. The slope in r goes with the mean's entries in space. */
SPECIALISED void full_add_streaming(const Segments *segments, int64_t s, const Block *space,
                                    const Triple *u, Triple *rate) {
    const Quad speed = QUAD_AT(segments->numbers[SEGMENT_SPEED_00] + s);
    const Quad tilt = QUAD_AT(segments->numbers[SEGMENT_SPEED_01] + s);
    const Quad mean = space->at[0][0] * u->at[FULL_MEAN] + space->at[0][1] * u->at[FULL_IN_X];
    const Quad in_x = space->at[1][0] * u->at[FULL_MEAN] + space->at[1][1] * u->at[FULL_IN_X];
    const Quad in_r = space->at[0][0] * u->at[FULL_IN_R];
    rate->at[FULL_MEAN] += speed * mean + tilt * in_r;
    rate->at[FULL_IN_X] += speed * in_x + tilt * space->at[1][0] * u->at[FULL_IN_R];
    rate->at[FULL_IN_R] += tilt * mean + QUAD_AT(segments->numbers[SEGMENT_SPEED_11] + s) * in_r;
}

/* What a force in one sense pushes out of four segments, tested with 1 and with the x-slope, is
 * added to `outflow`. */
SPECIALISED void full_find_outflow(const Segments *segments, int64_t s, Sense sense,
                                   const Block *force, const Triple *u, Quad outflow[2]) {
    const Quad exit = QUAD_AT(segments->numbers[SEGMENT_EXIT + sense] + s);
    const Quad mean =
        exit * (u->at[FULL_MEAN] +
                QUAD_AT(segments->numbers[SEGMENT_TRACE + sense] + s) * u->at[FULL_IN_R]);
    const Quad in_x = exit * u->at[FULL_IN_X];
    UNROLLED (q, 2)
        outflow[q] += force->at[q][0] * mean + force->at[q][1] * in_x;
}

/* `outflows` has two arrays over the segments. */
SPECIALISED void full_add_inflow(const Segments *segments, int64_t s, Sense sense,
                                 const double *outflows, Triple *rate) {
    const int32_t *from = segments->feeder[sense] + s;
    const double *in_x = outflows + segments->count;
    const Quad mean = {outflows[from[0]], outflows[from[1]], outflows[from[2]], outflows[from[3]]};
    rate->at[FULL_MEAN] += mean;
    rate->at[FULL_IN_X] += (Quad){in_x[from[0]], in_x[from[1]], in_x[from[2]], in_x[from[3]]};
    rate->at[FULL_IN_R] += QUAD_AT(segments->numbers[SEGMENT_TRACE + 1 - sense] + s) * mean;
}

#endif

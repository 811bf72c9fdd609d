/* A straight line through a device, along one axis, and the depletion approximation on it. */
#ifndef HOTBAND_DG_MESH_CUT_H
#define HOTBAND_DG_MESH_CUT_H

#include "model/case.h"

/* A stretch of one region, over which the doping counts as uniform. */
typedef struct {
    double low, high;
    double net; /* cm⁻³ of donors less acceptors */
    const Region *region;
} Piece;

typedef struct {
    Piece *pieces; /* in rising order, with no gaps */
    int32_t count;
} Cut;

/* The line along `axis` that has this position on the other one. */
Status cut_take(Arena *arena, const Case *device, int32_t axis, double across, Cut *cut);

/* The first piece that starts at this position or above it, or `count`. */
int32_t cut_find_face(const Cut *cut, double position);

/* The net doping's size, which is never 0. */
static inline double piece_density(const Piece *piece) {
    return fmax(fabs(piece->net), 1);
}

typedef struct {
    double low, high; /* µm */
    double field;     /* V/µm, at its peak */
} DepletionLayer;

/* The layer that takes up this voltage, on either side of the face below piece `face`. On each side
 * it ends at an insulator or a change of type, if not before. */
DepletionLayer cut_deplete(const Cut *cut, int32_t face, double voltage);

#endif

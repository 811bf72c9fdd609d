/* The profile inside the tiles: what maps are drawn from. */
#ifndef HOTBAND_RESULT_INSIDE_H
#define HOTBAND_RESULT_INSIDE_H

#include "result/solution.h"

/* In the units of profile.csv. In oxide all but the potential are NaN. */
typedef struct {
    double density, energy, potential, current; /* the last is the vector's size */
} Sample;

/* The first member of a scheme's own. Its solution must outlive it. */
struct Inside {
    /* At a position in µm that lies in this tile. */
    Sample (*sample)(const Inside *inside, int32_t tile, const double position[2]);
};

#endif

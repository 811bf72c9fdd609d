/* One pass of Gauss and Seidel's method over the levels, each of which is solved exactly. */
#ifndef HOTBAND_SHE_SWEEP_H
#define HOTBAND_SHE_SWEEP_H

#include "she/levels.h"

/* Emission is followed all the way in one pass down, and absorption in one pass up. */
typedef enum { SWEEP_DOWN, SWEEP_UP } SweepSense;

Status levels_sweep(const Levels *levels, SweepSense sense);

/* The carriers that ionisation makes from an entry's. */
static inline double sweep_pairs(const Levels *levels, int64_t entry) {
    double pairs = 0;
    for (int64_t p = 0; p < levels->populations; p++)
        pairs += levels->in_box[entry * levels->table->box.columns + p * BOX_COLUMNS + BOX_PAIRS] *
                 levels->f[(entry * levels->populations + p) * levels->evens];
    return pairs;
}

/* Those that it leaves at an entry: two for each pair, shared among the lowest valleys. */
double sweep_offspring(const Levels *levels, int64_t entry, int32_t population);

#endif

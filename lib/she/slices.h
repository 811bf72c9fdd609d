/* The thin slices of kinetic energy that a level's table is summed from. Slice i starts at the
 * energy i · step above the lowest floor, and its integrals are weighted by exp(-t) from there. */
#ifndef HOTBAND_SHE_SLICES_H
#define HOTBAND_SHE_SLICES_H

#include "she/level_table.h"

typedef struct {
    double step;
    int32_t count;
    double *decays; /* [i]: exp(-i · step), over one level */
} Slices;

/* Two of Gauss's points, in √(energy - threshold), in which states start smoothly. */
typedef struct {
    double above[2]; /* the energy above the threshold */
    double weights[2];
} SliceRule;

static inline SliceRule slice_rule(const Slices *slices, int32_t slice, double threshold) {
    const double start = slice * slices->step - threshold;
    const double low = sqrt(fmax(start, 0)), high = sqrt(fmax(start + slices->step, 0));
    SliceRule rule;
    for (int32_t i = 0; i < 2; i++) {
        const double root = (low + high) / 2 + (i ? 1 : -1) * (high - low) / sqrt(12);
        rule.above[i] = root * root;
        rule.weights[i] = high > 0 ? (high - low) * root * exp(start - root * root) : 0;
    }
    return rule;
}

/* column[row · stride] += scale · the integral over the slices from `first` to before `end` of the
 * level that starts at that row. */
void slices_add_window(const Slices *slices, const LevelTable *table, const double *integrals,
                       int32_t first, int32_t end, double scale, double *column, int64_t stride);

/* Lists the table's exchanges, and makes its `box` and `edge` with their columns. */
Status exchanges_tabulate(Arena *arena, const Slices *slices, int32_t order, LevelTable *table);

#endif

/* The pairs of points that a fixed energy joins. */
#ifndef HOTBAND_DG_OPERATOR_INELASTIC_H
#define HOTBAND_DG_OPERATOR_INELASTIC_H

#include "dg/operator/collisions.h"

/* The two directions of a transition share their points, so detailed balance holds point by point.
 * With strengths S to each end, their weighted rates are
 *
 *     first → second: measure · S_second · √r_second,    second → first: measure · S_first ·
 * √r_first. */
typedef struct {
    Level first, second;
    double measure; /* dε / (dε/dr at the first · dε/dr at the second) */
} LevelPair;

typedef struct {
    LevelPair *pairs;
    size_t count;
} LevelPairs;

/* Quadrature points, split at both populations' faces, at which the second's energy exceeds the
 * first's by `gap` kT, each from its own floor. Pairs that reach past r_max are dropped. */
Status level_pairs(Arena *arena, const CollisionsBuilder *builder, int32_t first, int32_t second,
                   double gap, LevelPairs *pairs);

#endif

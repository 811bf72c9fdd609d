/* The subspace that a sweep converges slowly on. In each cell and group of shells it has the
 * isotropic mean, its slopes in space and in r, and the mean velocity along each axis: as many
 * components as a row has, and in the same order. */
#ifndef HOTBAND_SOLVER_COARSE_SPACE_H
#define HOTBAND_SOLVER_COARSE_SPACE_H

#include "kinetic/kinetics.h"

/* How a shell lies in its group, as 2×2 matrices over (mean, slope). */
typedef struct {
    int32_t group;
    double spread[2][2]; /* from the group's coefficients to the shell's */
    double gather[2][2]; /* from the shell's equations to the group's */
} Membership;

typedef struct {
    const Kinetics *kinetics;
    int32_t groups, cell_size; /* a cell's coarse vector is [group][component] */
    Membership *shells;
} CoarseSpace;

int32_t coarse_space_groups(const Operators *operators);

Status coarse_space_new(Arena *arena, const Kinetics *kinetics, CoarseSpace *space);

/* [fine component][coarse component], leaving out the slope in r. */
typedef struct {
    double at[MAX_COMPONENTS - 1][MAX_COMPONENTS - 1];
} Embedding;

Embedding coarse_space_embedding(const Kinetics *kinetics, int32_t angle);

/* `rows` are one cell's, and `work` is one row of scratch. */
void coarse_space_restrict(const CoarseSpace *space, const double *rows, double *work,
                           double *coarse);
void coarse_space_prolong_add(const CoarseSpace *space, const double *coarse, double *work,
                              double *rows);

#endif

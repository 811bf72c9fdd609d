/* A distribution, with all that follows from it before its rate of change can be found: sums over
 * angles, the electric field, and the cells' forces. Or the same for a small change of one. */
#ifndef HOTBAND_DG_KINETIC_MEAN_FIELD_H
#define HOTBAND_DG_KINETIC_MEAN_FIELD_H

#include "dg/field/screening.h"
#include "dg/kinetic/force.h"
#include "dg/kinetic/gain.h"

typedef struct {
    CellGain gain;
    /* [face][population]: the row that a diffusive wall sends back; NULL at other faces */
    double *walls[MAX_FACES];
} CellSums;

typedef struct {
    const double *values; /* not owned */
    CellSums *sums;       /* of the owned cells */
    Force *forces;        /* likewise */
    double *density;      /* every cell's coefficients of (1, s, t) */
    double *poisson;
    /* The rest is NULL in a device without holes. */
    double *holes;        /* like `density` */
    double *hole_charges; /* [terminal]: the holes that rest at it, in cm⁻³ µm² */
    Screening *screening;
} MeanField;

Status mean_field_new(Arena *arena, const Kinetics *kinetics, MeanField *field);

/* With holes, Poisson's equation is solved by iteration. If that fails the whole potential is NaN,
 * and so are all rates. */
void mean_field_update(const Kinetics *kinetics, const double *values, const double *voltages,
                       MeanField *field);

/* The two halves of an update, so that a cell can be summed while it is still in the cache. */
void mean_field_sum_cell(const Kinetics *kinetics, const double *values, int32_t cell,
                         const MeanField *field);
void mean_field_solve(const Kinetics *kinetics, const double *values, const double *voltages,
                      MeanField *field);

/* The first half, with the gain only up to a degree. */
void mean_field_sum_cell_to_degree(const Kinetics *kinetics, const double *values, int32_t cell,
                                   int32_t last_degree, const MeanField *field);

/* The second half for a change of `base`. */
void mean_field_solve_change(const Kinetics *kinetics, const MeanField *base, const double *values,
                             const double *voltages, MeanField *change);

/* The linear response of `base` to changes of the distribution and the voltages. */
void mean_field_update_change(const Kinetics *kinetics, const MeanField *base, const double *values,
                              const double *voltages, MeanField *change);

/* Poisson's equations, with the holes' response at this field. In the layout of Poisson.equations,
 * for changes whose charges leave the holes out. They hold until the field is next solved. */
const Sparse *mean_field_equations(const Kinetics *kinetics, const MeanField *field);

/* Fails if the potential is not finite. */
Status mean_field_check(const MeanField *field);

/* cm⁻³: the most electrons in any cell. On one rank only. */
double mean_field_densest(const Kinetics *kinetics, const MeanField *field);

/* A direction's part in what a diffusive wall sends back: `share` times the coefficients of
 * max(ω, 0), where ω is its component towards the wall. */
typedef struct {
    double share;
    const double *towards;
} WallPart;

static inline WallPart wall_part(const AngleCell *angle, int32_t face) {
    const double hemisphere = 0.25; /* ⟨max(ω, 0)⟩ */
    const Sense sense = face_side(face) == HIGH ? FORWARD : BACKWARD;
    return (WallPart){angle->weight / hemisphere, angle->along[face_axis(face)][sense].at[0]};
}

#endif

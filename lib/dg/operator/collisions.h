/* Linear scattering as matrices, in 1/ps. For the electrons u of population p,
 *
 *     Q(u) = -loss[p] u + Σ Y · gain[degree of Y][p][from] · ⟨Y u_from⟩,
 *
 * summed over populations and spherical harmonics Y. Such a table is at once a process's rate, its
 * linearisation, its loss for the sweep and its block of the coarse problem. */
#ifndef HOTBAND_DG_OPERATOR_COLLISIONS_H
#define HOTBAND_DG_OPERATOR_COLLISIONS_H

#include "dg/operator/population.h"

/* Electrons that change population forget their direction, so only degree 0 has to ≠ from. */
typedef struct {
    int32_t degree, to, from;
} Route;

/* One diagonal of a route's matrix. */
typedef struct {
    Route route;
    RadialFactor factor;
    int32_t first, end; /* it is zero outside these shells */
} Gain;

typedef struct {
    RadialFactor *loss; /* [population] */
    /* [population]: the first row of each block gives the pairs that are made. Not stored. */
    RadialFactor *pairs;
    Gain *gains; /* by rising degree, then by `to` */
    int32_t gain_count;
    int32_t *starts; /* [degree · populations + to]: the first such gain */
    int32_t populations;
} Collisions;

typedef struct {
    const Gain *first, *end;
} GainRange;

/* The gains into one population's harmonics of one degree. */
static inline GainRange collisions_into(const Collisions *table, int32_t degree, int32_t to) {
    const int32_t *start = &table->starts[degree * table->populations + to];
    return (GainRange){table->gains + start[0], table->gains + start[1]};
}

/* Collects transitions, and allocates each diagonal when it is first needed. */
typedef struct {
    Arena *arena;
    const Population *populations;
    int32_t population_count, shells;
    RadialFactor *loss, *pairs;
    RadialFactor **diagonals; /* [route]: NULL, or [offset + shells] */
    Arena *scratch;
} CollisionsBuilder;

/* The table will live in `arena`. `scratch` must last until collisions_finish. */
Status collisions_start(Arena *arena, Arena *scratch, const Population *populations,
                        int32_t population_count, int32_t shells, CollisionsBuilder *builder);
Status collisions_finish(const CollisionsBuilder *builder, Collisions *table);

/* A quadrature point. */
typedef struct {
    int32_t population, shell;
    double r;
} Level;

/* Adds the transitions from one point to another that forget the direction. `rate` includes the
 * point's weight in r. Gain and loss share the point, so electrons are conserved to round-off. */
Status collisions_add_isotropic(const CollisionsBuilder *builder, Level from, Level to,
                                double rate);

/* The same within one population, for a kernel that depends on the angle θ turned. moments[l] is
 * the rate times the mean of Pₗ(cos θ), up to one past the population's degree. */
Status collisions_add_directed(const CollisionsBuilder *builder, Level from, Level to,
                               const double *moments);

/* Transitions that each make an electron–hole pair, and leave so many electrons at the target. */
Status collisions_add_ionisation(const CollisionsBuilder *builder, Level from, Level to,
                                 double rate, double electrons);

/* The diagonal, for adding to directly. */
Status collisions_diagonal(const CollisionsBuilder *builder, Route route, int32_t offset,
                           const RadialFactor **diagonal);

Status collisions_add_table(const CollisionsBuilder *builder, const Collisions *table);

#endif

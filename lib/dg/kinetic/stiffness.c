/* Upwind advection of linear functions at a speed a over a width h has the spectral radius 6a/h,
 * which is 1.5 times the trace of its outflow block. The directions and the collisions add. */
#include "dg/kinetic/stiffness.h"

#include "parallel/ranks.h"

#include <math.h>

static const double RADIUS_PER_TRACE = 1.5;

static double larger(double a, double b) {
    return a > b ? a : b;
}

static double trace(const RadialFactor *factor, int32_t k) {
    return fabs(factor->entry[0][0][k] + factor->entry[1][1][k]);
}

/* Of a symmetric block. */
static double largest_eigenvalue(const RadialFactor *factor, int32_t k) {
    const double gap = 0.5 * (factor->entry[0][0][k] - factor->entry[1][1][k]);
    const double coupling = factor->entry[0][1][k];
    return 0.5 * trace(factor, k) + sqrt(gap * gap + coupling * coupling);
}

static Status bound_population(Arena *arena, const Kinetics *kinetics, const Population *population,
                               PopulationStiffness *stiffness) {
    *stiffness = (PopulationStiffness){0};
    ALLOCATE(arena, stiffness->velocity, kinetics->stride);
    ALLOCATE(arena, stiffness->radial, kinetics->stride);
    ALLOCATE(arena, stiffness->turn, kinetics->stride);
    for (int32_t axis = 0; axis < population_transport_axes(population); axis++) {
        const RadialFactor *factors = population->transport[axis];
        for (int32_t k = 0; k < kinetics->operators->r.cells; k++) {
            const double turn = largest_eigenvalue(&factors[RADIAL_TURN], k) +
                                largest_eigenvalue(&factors[RADIAL_TURN_BACK], k);
            const double radial = RADIUS_PER_TRACE * larger(trace(&factors[RADIAL_RISE], k),
                                                            trace(&factors[RADIAL_FALL], k));
            stiffness->velocity[k] =
                larger(stiffness->velocity[k], largest_eigenvalue(&factors[RADIAL_VELOCITY], k));
            stiffness->turn[k] = larger(stiffness->turn[k], turn);
            stiffness->radial[k] = larger(stiffness->radial[k], radial);
        }
    }
    for (int32_t angle = 0; angle < population->angle_count; angle++) {
        for (int32_t part = 0; part < 2 * kinetics->dimensions; part++) {
            const Block *own = &population->angles[angle].turn[part / 2][part % 2][0];
            const int32_t other = kinetics->dimensions == 2 ? 2 : 0;
            stiffness->turning[part / 2] =
                larger(stiffness->turning[part / 2],
                       RADIUS_PER_TRACE * fabs(own->at[1][1] + own->at[other][other]));
        }
    }
    return STATUS_OK;
}

Status stiffness_new(Arena *arena, const Kinetics *kinetics, Stiffness *stiffness) {
    for (int32_t p = 0; p < kinetics->operators->population_count; p++)
        TRY(bound_population(arena, kinetics, &kinetics->operators->populations[p],
                             &stiffness->populations[p]));
    return STATUS_OK;
}

/* Gershgorin's bound on the size of the force. */
static double force_bound(const Force *force, int32_t axis, int32_t modes) {
    double bound = 0;
    for (int32_t q = 0; q < modes; q++) {
        double sum = 0;
        for (int32_t p = 0; p < modes; p++)
            sum += fabs(force->part[axis][FORWARD].at[q][p] + force->part[axis][BACKWARD].at[q][p]);
        bound = larger(bound, sum);
    }
    return bound;
}

/* √(q²n/εm), as if all electrons had the population's lightest mass. */
static double plasma_frequency(const Kinetics *kinetics, const Population *population, int32_t cell,
                               double density) {
    const double permittivity = kinetics->grid->tiles[kinetics->grid->tile_of[cell]].permittivity;
    return population->scales.speed * larger(population->anisotropy[0], population->anisotropy[1]) *
           sqrt(2 * shell_derivative(&population->shells[0], 0) * POISSON_CHARGE_SCALE *
                fabs(density) / (permittivity * population->scales.thermal_energy));
}

static double cell_stiffness(const PopulationStiffness *stiffness, const Kinetics *kinetics,
                             const Force *force, int32_t cell, int32_t p) {
    const Population *population = &kinetics->operators->populations[p];
    double streaming = 0, pushing = 0; /* squared until the loop ends */
    double turning = 0;
    for (int32_t axis = 0; axis < kinetics->dimensions; axis++) {
        const Block *outflow = kinetics->space[cell].outflow[axis];
        const int32_t slope = component_in_space(axis);
        const double per_speed = population->anisotropy[axis] * RADIUS_PER_TRACE *
                                 larger(outflow[LOW].at[0][0] + outflow[LOW].at[slope][slope],
                                        outflow[HIGH].at[0][0] + outflow[HIGH].at[slope][slope]);
        const double push =
            population->anisotropy[axis] * force_bound(force, axis, kinetics->poisson.modes);
        streaming += per_speed * per_speed;
        pushing += push * push;
        turning += push * stiffness->turning[axis];
    }
    streaming = sqrt(streaming);
    pushing = sqrt(pushing);
    const RadialFactor *loss = &kinetics->collisions[cell].loss[p];
    double worst = 0;
#pragma omp simd reduction(max : worst)
    for (int32_t k = 0; k < kinetics->operators->r.cells; k++)
        worst = larger(worst, streaming * stiffness->velocity[k] + pushing * stiffness->radial[k] +
                                  turning * stiffness->turn[k] + trace(loss, k));
    return worst + 2 * plasma_frequency(kinetics, population, cell, force->density);
}

double stiffness_of(const Stiffness *stiffness, const Kinetics *kinetics, const MeanField *field) {
    const CellRange owned = kinetics->partition.owned;
    double worst = 0;
#pragma omp parallel for schedule(static) reduction(max : worst)
    for (int32_t cell = owned.first; cell < owned.end; cell++)
        for (int32_t p = 0; p < kinetics->operators->population_count; p++)
            worst = larger(worst, cell_stiffness(&stiffness->populations[p], kinetics,
                                                 &field->forces[cell], cell, p));
    return ranks_max(worst);
}

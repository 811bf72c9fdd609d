/* For each harmonic Y of each population, with w the share of the sphere in a cell of directions:
 *
 *     moment = Σ w (Y's coefficients · the row's),    gain = Σ (a table's diagonals) · moment.
 *
 * The mean pairs with Y's linear functions, and the slopes in space and r with its constant. */
#include "dg/kinetic/gain.h"

#include "dg/kinetic/full_band.h"
#include "numeric/vector.h"

#include <string.h>

/* The vectors' margins of zeros let a diagonal run in whole SIMD vectors, past its source's ends.
 */
Status gain_new(Arena *arena, const Kinetics *kinetics, CellGain *gain) {
    const Operators *operators = kinetics->operators;
    TRY(vector_new(arena, operators->population_count * kinetics->moment_size, &gain->isotropic));
    TRY(vector_new(arena, operators->harmonic_count * kinetics->moment_size, &gain->gains));
    return vector_new(arena, kinetics->moment_size, &gain->work);
}

/* Four shells at a time, so that the sums stay in registers. */
SPECIALISED void take_moment(int32_t dimensions, bool isotropic, const Kinetics *kinetics,
                             const Population *population, int32_t harmonic,
                             const double *restrict rows, double *restrict moment) {
    const int64_t stride = kinetics->stride;
    const int32_t in_r = moment_component_in_r(dimensions);
    for (int64_t k = 0; k < stride; k += QUAD) {
        Quad sum[MAX_COMPONENTS] = {{0}};
        for (int64_t angle = 0; angle < population->angle_count; angle++) {
            const double *row = rows + (population->first_ray + angle) * kinetics->row_size + k;
            const HarmonicPiece *piece =
                &population->harmonics.pieces[angle * population->harmonics.count + harmonic];
            const double weight = population->angles[angle].weight;
            const double constant = isotropic ? weight : weight * piece->constant;
            sum[COMPONENT_MEAN] += (isotropic ? weight : weight * piece->linear[0]) * QUAD_AT(row);
            UNROLLED (axis, dimensions) {
                const int32_t in_space = component_in_space(axis);
                sum[in_space] += constant * QUAD_AT(row + in_space * stride);
                if (!isotropic)
                    sum[COMPONENT_MEAN] +=
                        weight * piece->linear[1 + axis] *
                        QUAD_AT(row + component_in_angle(dimensions, axis) * stride);
            }
            sum[in_r] += constant * QUAD_AT(row + component_in_r(dimensions) * stride);
        }
        UNROLLED (q, in_r + 1)
            *(Quad *)(moment + q * stride + k) = sum[q];
    }
}

SPECIALISED void add_diagonal(int32_t dimensions, int64_t stride, const Gain *gain,
                              const double *restrict moment, double *restrict sum) {
    const int64_t in_r = moment_component_in_r(dimensions) * stride;
    const double *restrict entries = gain->factor.entry[0][0];
    const double *restrict source = moment + gain->factor.offset;
    for (int64_t k = gain->first - gain->first % QUAD; k < gain->end; k += QUAD) {
        const Quad mean = QUAD_AT(source + k), slope = QUAD_AT(source + in_r + k);
        *(Quad *)(sum + k) += QUAD_AT(entries + k) * mean + QUAD_AT(entries + stride + k) * slope;
        *(Quad *)(sum + in_r + k) +=
            QUAD_AT(entries + 2 * stride + k) * mean + QUAD_AT(entries + 3 * stride + k) * slope;
        UNROLLED (axis, dimensions) {
            const int64_t at = component_in_space(axis) * stride + k;
            *(Quad *)(sum + at) += QUAD_AT(entries + k) * QUAD_AT(source + at);
        }
    }
}

SPECIALISED void find_gain(int32_t dimensions, const Kinetics *kinetics, int32_t cell, int32_t p,
                           int32_t harmonic, const CellGain *gain) {
    const Population *population = &kinetics->operators->populations[p];
    const CellCollisions *collisions = &kinetics->collisions[cell];
    double *sum = gain->gains + (population->first_harmonic + harmonic) * kinetics->moment_size;
    memset(sum, 0, (size_t)kinetics->moment_size * sizeof *sum);
    for (size_t t = 0; t < COUNT_OF(collisions->tables); t++) {
        const GainRange range =
            collisions_into(collisions->tables[t], population->harmonics.degrees[harmonic], p);
        for (const Gain *diagonal = range.first; diagonal < range.end; diagonal++)
            add_diagonal(dimensions, kinetics->stride, diagonal,
                         harmonic > 0
                             ? gain->work
                             : gain->isotropic + diagonal->route.from * kinetics->moment_size,
                         sum);
    }
}

SPECIALISED void update(int32_t dimensions, const Kinetics *kinetics, int32_t cell,
                        const double *rows, int32_t last_degree, const CellGain *gain,
                        double *density) {
    const Operators *operators = kinetics->operators;
    for (int32_t p = 0; p < operators->population_count; p++)
        take_moment(dimensions, true, kinetics, &operators->populations[p], 0, rows,
                    gain->isotropic + p * kinetics->moment_size);
    UNROLLED (q, spatial_components(dimensions)) {
        density[q] = 0;
        for (int32_t p = 0; p < operators->population_count; p++)
            density[q] +=
                vector_total(kinetics->stride,
                             gain->isotropic + p * kinetics->moment_size + q * kinetics->stride);
    }
    if (operators->segments)
        full_band_smooth(kinetics, gain->isotropic);
    for (int32_t p = 0; p < operators->population_count; p++) {
        const Population *population = &operators->populations[p];
        for (int32_t h = 0;
             h < population->harmonics.count && population->harmonics.degrees[h] <= last_degree;
             h++) {
            if (h > 0)
                take_moment(dimensions, false, kinetics, population, h, rows, gain->work);
            find_gain(dimensions, kinetics, cell, p, h, gain);
        }
    }
}

FOR_EACH_INSTRUCTION_SET
static void dispatch_update(const Kinetics *kinetics, int32_t cell, const double *rows,
                            int32_t last_degree, const CellGain *gain, double *density) {
    if (kinetics->dimensions == 1)
        update(1, kinetics, cell, rows, last_degree, gain, density);
    else
        update(2, kinetics, cell, rows, last_degree, gain, density);
}

void gain_update(const Kinetics *kinetics, int32_t cell, const double *rows, int32_t last_degree,
                 const CellGain *gain, double *density) {
    dispatch_update(kinetics, cell, rows, last_degree, gain, density);
}

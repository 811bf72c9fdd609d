#include "dg/kinetic/limiter.h"

#include "base/simd.h"

#include <math.h>

/* How far a slope lowers the distribution, given its basis function's values at the two ends. */
SPECIALISED double dip(double slope, double low_end, double high_end) {
    return slope > 0 ? -slope * low_end : -slope * high_end;
}

SPECIALISED void limit_row(int32_t dimensions, int64_t stride, const double ends[][2],
                           double *const radial_ends[2], double *row) {
    const int32_t in_r = component_in_r(dimensions);
    const double *restrict low_end = radial_ends[LOW], *restrict high_end = radial_ends[HIGH];
#pragma omp simd
    for (int64_t k = 0; k < stride; k++) {
        double depth = dip(row[in_r * stride + k], low_end[k], high_end[k]);
#pragma GCC unroll 4
        for (int32_t q = 1; q < in_r; q++)
            depth += dip(row[q * stride + k], ends[q][LOW], ends[q][HIGH]);
        /* The margin keeps round-off from undoing the bound. */
        const double room = row[k] > 0 ? (1 - 1e-12) * row[k] : 0;
        const double factor = depth > room ? room / depth : 1;
#pragma GCC unroll 5
        for (int32_t q = 1; q <= in_r; q++)
            row[q * stride + k] *= factor;
    }
}

FOR_EACH_INSTRUCTION_SET
static void limit_rows(const Kinetics *kinetics, const double ends[][2], double *rows) {
    const Operators *operators = kinetics->operators;
    for (int32_t ray = 0; ray < operators->ray_count; ray++) {
        double *const *radial_ends = operators->rays[ray].population->basis_ends;
        double *row = rows + ray * kinetics->row_size;
        if (kinetics->dimensions == 1)
            limit_row(1, kinetics->stride, ends, radial_ends, row);
        else
            limit_row(2, kinetics->stride, ends, radial_ends, row);
    }
}

void limiter_apply(const Kinetics *kinetics, int32_t cell, double *values) {
    double ends[MAX_COMPONENTS][2] = {{0}};
    for (int32_t axis = 0; axis < kinetics->dimensions; axis++) {
        for (int32_t side = LOW; side <= HIGH; side++) {
            const double sign = side == HIGH ? 1 : -1;
            ends[component_in_space(axis)][side] =
                span_basis(&kinetics->space[cell].spans[axis], sign);
            ends[component_in_angle(kinetics->dimensions, axis)][side] = sign * sqrt(3);
        }
    }
    limit_rows(kinetics, (const double(*)[2])ends, values + kinetics_row(kinetics, cell, 0));
}

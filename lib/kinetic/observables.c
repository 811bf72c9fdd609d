#include "kinetic/observables.h"

#include "kinetic/terms.h"
#include "parallel/ranks.h"

#include <math.h>
#include <string.h>

static double dot(int64_t count, const double *a, const double *b) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

double observe_density(const Kinetics *kinetics, const double *values, int32_t cell) {
    double density = 0;
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++) {
        const double *mean = values + kinetics_row(kinetics, cell, angle);
        double electrons = 0;
#pragma omp simd reduction(+ : electrons)
        for (int64_t k = 0; k < kinetics->stride; k++)
            electrons += mean[k];
        density += kinetics->operators->angles[angle].weight * electrons;
    }
    return density;
}

CellMoments observe_cell(const Kinetics *kinetics, const double *values, int32_t cell) {
    const Operators *operators = kinetics->operators;
    const RadialFactor *velocity = &operators->transport[RADIAL_VELOCITY];
    const int64_t stride = kinetics->stride;
    const int32_t dimensions = kinetics->dimensions;
    CellMoments moments = {.density = observe_density(kinetics, values, cell)};
    for (int32_t a = 0; a < operators->angle_count; a++) {
        const AngleCell *angle = &operators->angles[a];
        const double *mean = values + kinetics_row(kinetics, cell, a);
        const double *slope = mean + kinetics->row_size - stride;
        double speed[3] = {dot(stride, velocity->entry[0][0], mean) +
                           dot(stride, velocity->entry[0][1], slope)};
        for (int32_t p = 1; p <= dimensions; p++)
            speed[p] = dot(stride, velocity->entry[0][0], mean + (dimensions + p) * stride);
        for (int32_t axis = 0; axis < dimensions; axis++)
            moments.flux[axis] += angle->weight * dot(3, angle->direction[axis], speed);
        moments.energy += angle->weight * (dot(stride, operators->energy[0], mean) +
                                           dot(stride, operators->energy[1], slope));
    }
    return moments;
}

/* How fast a row's terms raise its density. */
static double density_rate(const Kinetics *kinetics, const Row *row) {
    const int64_t stride = kinetics->stride;
    const int32_t slope = kinetics->components - 1;
    double rate = 0;
    for (int32_t t = 0; t < row->count; t++) {
        const Term *term = &row->terms[t];
        rate += term->weight[0][0] *
                dot(stride, term->factor->entry[0][1], term->source + slope * stride);
        for (int32_t p = 0; p < slope; p++)
            rate += term->weight[0][p] *
                    dot(stride, term->factor->entry[0][0], term->source + p * stride);
    }
    return rate;
}

static double contact_flow(const Kinetics *kinetics, const MeanField *field,
                           const MeanField *change, int32_t cell, int32_t axis, int32_t side) {
    const double *operand = change ? change->values : field->values;
    double gained = 0;
    Row row;
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++) {
        row_start(&row, cell, angle);
        terms_outflow(kinetics, operand, axis, side, &row);
        terms_neutral_inflow(kinetics, &field->drives[cell], operand, axis, side, &row);
        if (change)
            terms_neutral_inflow(kinetics, &change->drives[cell], field->values, axis, side, &row);
        else
            terms_thermal_inflow(kinetics, axis, side, &row);
        gained += kinetics->operators->angles[angle].weight * density_rate(kinetics, &row);
    }
    return -gained * grid_area(kinetics->grid, kinetics->grid->tile_of[cell]);
}

void observe_terminal_flows(const Kinetics *kinetics, const MeanField *field,
                            const MeanField *change, double *flows) {
    const Grid *grid = kinetics->grid;
    const CellRange owned = kinetics->partition.owned;
    memset(flows, 0, (size_t)grid->terminal_count * sizeof *flows);
    for (int32_t cell = owned.first; cell < owned.end; cell++) {
        for (int32_t face = 0; face < 2 * kinetics->dimensions; face++) {
            const int32_t terminal = grid_boundary(grid, cell, face / 2, face % 2)->terminal;
            if (terminal >= 0)
                flows[terminal] += contact_flow(kinetics, field, change, cell, face / 2, face % 2);
        }
    }
    ranks_sum(flows, grid->terminal_count);
}

void observe_terminal_charges(const Kinetics *kinetics, const MeanField *field, double *charges) {
    memset(charges, 0, (size_t)kinetics->grid->terminal_count * sizeof *charges);
    sparse_multiply_add(&kinetics->poisson.charges, 1, field->poisson, charges);
}

/* Per volume, in one cell. */
typedef struct {
    double electrons, negative, tail;
} Census;

static Census count_cell(const Kinetics *kinetics, const double *values, int32_t cell) {
    const Operators *operators = kinetics->operators;
    const double tail_start = 0.9 * axis_end(&operators->r);
    Census census = {0};
    for (int32_t k = 0; k < operators->r.cells; k++) {
        const double above =
            (operators->r.faces[k + 1] - tail_start) / axis_width(&operators->r, k);
        const double in_tail = fmin(fmax(above, 0), 1);
        for (int32_t angle = 0; angle < operators->angle_count; angle++) {
            const double electrons =
                operators->angles[angle].weight * values[kinetics_row(kinetics, cell, angle) + k];
            census.electrons += electrons;
            census.negative += electrons < 0 ? -electrons : 0;
            census.tail += in_tail * electrons;
        }
    }
    return census;
}

Health observe_health(const Kinetics *kinetics, const double *values) {
    const CellRange owned = kinetics->partition.owned;
    double totals[2] = {0}, tail = 0; /* all electrons, and the negative ones */
    for (int32_t cell = owned.first; cell < owned.end; cell++) {
        const Census census = count_cell(kinetics, values, cell);
        const double area = grid_area(kinetics->grid, kinetics->grid->tile_of[cell]);
        totals[0] += area * census.electrons;
        totals[1] += area * census.negative;
        tail = fmax(tail, fabs(census.tail) / (census.electrons + 2 * census.negative));
    }
    ranks_sum(totals, 2);
    return (Health){totals[1] / totals[0], ranks_max(tail)};
}

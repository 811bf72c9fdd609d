#include "kinetic/mean_field.h"

#include "base/simd.h"
#include "numeric/vector.h"
#include "parallel/ranks.h"

#include <string.h>

Status mean_field_new(Arena *arena, const Kinetics *kinetics, MeanField *field) {
    const Grid *grid = kinetics->grid;
    const CellRange owned = kinetics->partition.owned;
    *field = (MeanField){0};
    ALLOCATE(arena, field->sums, grid->cell_count);
    ALLOCATE(arena, field->drives, grid->cell_count);
    ALLOCATE(arena, field->density, grid->cell_count * kinetics->poisson.modes);
    ALLOCATE(arena, field->poisson, kinetics->poisson.size);
    for (int32_t cell = owned.first; cell < owned.end; cell++) {
        CellSums *sums = &field->sums[cell];
        /* With margins, so that the gain's shifted diagonals need no tests at their ends. */
        ALLOCATE(arena, sums->isotropic, kinetics->row_size + 2 * kinetics->stride);
        sums->isotropic += kinetics->stride;
        TRY(vector_new(arena, kinetics->row_size, &sums->gain));
        for (int32_t face = 0; face < 2 * kinetics->dimensions; face++) {
            const Boundary *boundary = grid_boundary(grid, cell, face / 2, face % 2);
            if (grid_next_cell(grid, cell, face / 2, face % 2) < 0 && boundary->terminal < 0 &&
                boundary->specularity < 1)
                TRY(vector_new(arena, kinetics->row_size, &sums->walls[face / 2][face % 2]));
        }
    }
    return STATUS_OK;
}

SPECIALISED void add_scaled(int64_t count, double scale, const double *restrict source,
                            double *restrict sum) {
#pragma omp simd
    for (int64_t i = 0; i < count; i++)
        sum[i] += scale * source[i];
}

/* Adds all but the slopes in angle. */
SPECIALISED void add_row(const Kinetics *kinetics, double scale, const double *row, double *sum) {
    const int64_t radial = kinetics->row_size - kinetics->stride;
    add_scaled((1 + kinetics->dimensions) * kinetics->stride, scale, row, sum);
    add_scaled(kinetics->stride, scale, row + radial, sum + radial);
}

/* Four angles to each pass over the sum, and then the rest. */
SPECIALISED void average_angles(const Kinetics *kinetics, const double *rows,
                                double *restrict average) {
    const AngleCell *angles = kinetics->operators->angles;
    const int64_t size = kinetics->row_size;
    const int64_t parts[2][2] = {{0, (1 + kinetics->dimensions) * kinetics->stride},
                                 {size - kinetics->stride, size}};
    memset(average, 0, (size_t)size * sizeof *average);
    int32_t a = 0;
    for (; a + 4 <= kinetics->operators->angle_count; a += 4) {
        const double *restrict row = rows + a * size;
        const double w[] = {angles[a].weight, angles[a + 1].weight, angles[a + 2].weight,
                            angles[a + 3].weight};
        for (int32_t part = 0; part < 2; part++) {
#pragma omp simd
            for (int64_t i = parts[part][0]; i < parts[part][1]; i++)
                average[i] += w[0] * row[i] + w[1] * row[size + i] + w[2] * row[2 * size + i] +
                              w[3] * row[3 * size + i];
        }
    }
    for (; a < kinetics->operators->angle_count; a++)
        add_row(kinetics, angles[a].weight, rows + a * size, average);
}

SPECIALISED void add_gain(const Kinetics *kinetics, const RadialFactor *factor,
                          const double *restrict isotropic, double *restrict gain) {
    const int64_t stride = kinetics->stride, radial = kinetics->row_size - stride;
    const int64_t shift = factor->shift;
    const double *restrict entries = factor->entry[0][0];
#pragma omp simd
    for (int64_t k = 0; k < stride; k++) {
        const double mean = isotropic[k + shift], slope = isotropic[radial + k + shift];
        gain[k] += entries[k] * mean + entries[stride + k] * slope;
        gain[radial + k] += entries[2 * stride + k] * mean + entries[3 * stride + k] * slope;
    }
    for (int64_t mode = 1; mode <= kinetics->dimensions; mode++) {
#pragma omp simd
        for (int64_t k = 0; k < stride; k++)
            gain[mode * stride + k] += entries[k] * isotropic[mode * stride + k + shift];
    }
}

/* What a wall takes from one direction, as a share of what it sends back: the weights of the mean,
 * and of the slopes in angle. */
static void wall_share(const Kinetics *kinetics, int32_t axis, int32_t side, int32_t angle,
                       double share[3]) {
    const double hemisphere = 0.25; /* the mean of a direction's positive part */
    const AngleCell *cell = &kinetics->operators->angles[angle];
    for (int32_t p = 0; p < 3; p++)
        share[p] = cell->weight * cell->along[axis][side == HIGH ? FORWARD : BACKWARD].at[0][p] /
                   hemisphere;
}

/* A diffusive wall forgets an electron's direction and keeps its energy. */
SPECIALISED void sum_wall(const Kinetics *kinetics, const double *rows, int32_t axis, int32_t side,
                          double *wall) {
    const int64_t stride = kinetics->stride;
    memset(wall, 0, (size_t)kinetics->row_size * sizeof *wall);
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++) {
        const double *row = rows + angle * kinetics->row_size;
        double share[3] = {0};
        wall_share(kinetics, axis, side, angle, share);
        if (share[0] == 0)
            continue;
        add_row(kinetics, share[0], row, wall);
        for (int32_t p = 1; p <= 2; p++) /* only two dimensions have walls */
            add_scaled(stride, share[p], row + (kinetics->dimensions + p) * stride, wall);
    }
}

FOR_EACH_INSTRUCTION_SET
static void sum_cell(const Kinetics *kinetics, const double *rows, int32_t cell,
                     const CellSums *sums, double moments[3]) {
    const Operators *operators = kinetics->operators;
    average_angles(kinetics, rows, sums->isotropic);
    memset(sums->gain, 0, (size_t)kinetics->row_size * sizeof(double));
    for (int32_t i = 0; i < operators->gain_count; i++)
        add_gain(kinetics, &operators->gain[i], sums->isotropic, sums->gain);
    if (operators->impurities.strength > 0)
        add_gain(kinetics, &kinetics->collisions[cell].elastic, sums->isotropic, sums->gain);
    for (int32_t face = 0; face < 2 * kinetics->dimensions; face++)
        if (sums->walls[face / 2][face % 2])
            sum_wall(kinetics, rows, face / 2, face % 2, sums->walls[face / 2][face % 2]);
    for (int32_t mode = 0; mode <= kinetics->dimensions; mode++) {
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (int64_t k = 0; k < kinetics->stride; k++)
            sum += sums->isotropic[mode * kinetics->stride + k];
        moments[mode] = sum;
    }
}

void mean_field_sum_cell(const Kinetics *kinetics, const double *values, int32_t cell,
                         const MeanField *field) {
    double moments[3];
    sum_cell(kinetics, values + kinetics_row(kinetics, cell, 0), cell, &field->sums[cell], moments);
    space_density(&kinetics->space[cell], kinetics->dimensions, moments,
                  &field->density[cell * kinetics->poisson.modes]);
}

static void sum_cells(const Kinetics *kinetics, const double *values, const MeanField *field) {
    const CellRange owned = kinetics->partition.owned;
#pragma omp parallel for schedule(static)
    for (int32_t cell = owned.first; cell < owned.end; cell++)
        mean_field_sum_cell(kinetics, values, cell, field);
}

/* `base` is NULL for a whole distribution. */
static void solve(const Kinetics *kinetics, const MeanField *base, const double *values,
                  const double *voltages, MeanField *field) {
    const Poisson *poisson = &kinetics->poisson;
    const CellRange owned = kinetics->partition.owned;
    const int32_t modes = poisson->modes, cells = kinetics->grid->cell_count;
    field->values = values;
    /* Each rank brings its own cells and zeros, so the sum is exact on any number of ranks. */
    for (int32_t i = 0; i < cells * modes; i++)
        if (i < owned.first * modes || i >= owned.end * modes)
            field->density[i] = 0;
    ranks_sum(field->density, (int64_t)cells * modes);
    poisson_load(poisson, field->density, voltages, !base, field->poisson);
    poisson_solve(poisson, field->poisson);
#pragma omp parallel for schedule(static)
    for (int32_t cell = owned.first; cell < owned.end; cell++) {
        const double *electric =
            field->poisson + poisson_field(poisson, kinetics->grid->tile_of[cell], 0);
        const double density = field->density[cell * modes];
        if (base)
            drive_set_change(kinetics, cell, &base->drives[cell], electric, density,
                             &field->drives[cell]);
        else
            drive_set(kinetics, cell, electric, density, &field->drives[cell]);
    }
}

void mean_field_solve(const Kinetics *kinetics, const double *values, const double *voltages,
                      MeanField *field) {
    solve(kinetics, NULL, values, voltages, field);
}

void mean_field_update(const Kinetics *kinetics, const double *values, const double *voltages,
                       MeanField *field) {
    sum_cells(kinetics, values, field);
    solve(kinetics, NULL, values, voltages, field);
}

void mean_field_update_change(const Kinetics *kinetics, const MeanField *base, const double *values,
                              const double *voltages, MeanField *change) {
    sum_cells(kinetics, values, change);
    solve(kinetics, base, values, voltages, change);
}

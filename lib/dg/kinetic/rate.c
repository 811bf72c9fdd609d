#include "dg/kinetic/rate.h"

#include "dg/kinetic/full_rate.h"
#include "dg/kinetic/row_kernel.h"

/* The rate is bilinear: T(force) u + what the contacts inject. So its change is
 * T(force) δu + T(δforce) u. */
void rate_terms(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                Row *row) {
    const MeanField *operand = change ? change : field;
    terms_streaming(kinetics, operand, row);
    terms_forced(kinetics, &field->forces[row->cell], operand->values, row);
    if (change)
        terms_forced(kinetics, &change->forces[row->cell], field->values, row);
    else
        terms_injected(kinetics, row);
}

void rate_apply_cell(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                     Combination how, int32_t cell, double *result) {
    if (kinetics->operators->segments) {
        full_rate_apply_cell(kinetics, field, change, how, cell, result);
        return;
    }
    RowKernel *const kernel = row_kernel(kinetics->dimensions, row_kernel_instruction_set());
    const MeanField *operand = change ? change : field;
    RowSum sum = {
        .base_scale = how.base_scale, .own_scale = how.own_scale, .rate_scale = how.rate_scale};
    Row row;
    for (int32_t index = 0; index < kinetics->operators->ray_count; index++) {
        const Ray *ray = &kinetics->operators->rays[index];
        const int64_t offset = kinetics_row(kinetics, cell, index);
        row_start(&row, cell, index);
        rate_terms(kinetics, field, change, &row);
        sum.base = how.base ? how.base + offset : NULL;
        sum.ahead = offset + kinetics->row_size < kinetics->size ? kinetics->row_size : 0;
        sum.own = operand->values + offset;
        sum.loss = &kinetics->collisions[cell].loss[ray->population_index];
        sum.gains = operand->sums[cell].gain.gains +
                    ray->population->first_harmonic * kinetics->moment_size;
        sum.harmonics = ray->harmonics;
        sum.harmonic_count = ray->population->harmonics.count;
        kernel(kinetics->stride, &row, &sum, result + offset);
    }
}

void rate_apply(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                Combination how, double *result) {
    const CellRange owned = kinetics->partition.owned;
#pragma omp parallel for schedule(guided, 2)
    for (int32_t cell = owned.first; cell < owned.end; cell++)
        rate_apply_cell(kinetics, field, change, how, cell, result);
}

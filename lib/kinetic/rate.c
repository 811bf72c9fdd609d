#include "kinetic/rate.h"

#include "kinetic/row_kernel.h"

void rate_terms(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                Row *row) {
    const MeanField *operand = change ? change : field;
    terms_streaming(kinetics, operand, row);
    terms_driven(kinetics, &field->drives[row->cell], operand->values, row);
    if (change)
        terms_driven(kinetics, &change->drives[row->cell], field->values, row);
    else
        terms_injected(kinetics, row);
}

void rate_apply_cell(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                     Combination how, int32_t cell, double *result) {
    RowKernel *const kernel = row_kernel(kinetics->dimensions, row_kernel_instruction_set());
    const MeanField *operand = change ? change : field;
    RowSum sum = {.gain = operand->sums[cell].gain,
                  .loss = &kinetics->collisions[cell].loss,
                  .base_scale = how.base_scale,
                  .own_scale = how.own_scale,
                  .rate_scale = how.rate_scale};
    Row row;
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++) {
        const int64_t offset = kinetics_row(kinetics, cell, angle);
        row_start(&row, cell, angle);
        rate_terms(kinetics, field, change, &row);
        sum.base = how.base ? how.base + offset : NULL;
        sum.ahead = offset + kinetics->row_size < kinetics->size ? kinetics->row_size : 0;
        sum.own = operand->values + offset;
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

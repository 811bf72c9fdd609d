/* The right side of the Boltzmann equation, and its linearisation, over all owned cells. Every
 * number is summed in a fixed order, so results do not depend on threads or ranks. */
#ifndef HOTBAND_DG_KINETIC_RATE_H
#define HOTBAND_DG_KINETIC_RATE_H

#include "dg/kinetic/terms.h"

/* result = base_scale · base + own_scale · operand + rate_scale · (the operand's rate of change) */
typedef struct {
    const double *base; /* NULL for none; it may be the result */
    double base_scale, own_scale, rate_scale;
} Combination;

#define RATE_ALONE ((Combination){.rate_scale = 1})

/* The operand is field->values; or, if `change` is not NULL, change->values, and the rate is then
 * the Jacobian at `field` applied to it. The result must be neither of them. */
void rate_apply(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                Combination how, double *result);

/* The same for one cell. */
void rate_apply_cell(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                     Combination how, int32_t cell, double *result);

/* The transport terms that rate_apply uses for a started row. */
void rate_terms(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                Row *row);

#endif

#include "solver/newton.h"

#include "kinetic/rate.h"
#include "numeric/vector.h"

#include <math.h>

static const double NO_VOLTAGES[CASE_MAX_TERMINALS];

static void apply(LinearSystem *system, const double *vector, double *result) {
    Newton *newton = (Newton *)system;
    mean_field_update_change(newton->kinetics, newton->field, vector, NO_VOLTAGES, &newton->change);
    rate_apply(newton->kinetics, newton->field, &newton->change,
               (Combination){.own_scale = newton->shift, .rate_scale = -1}, result);
}

static void precondition(LinearSystem *system, const double *vector, double *result) {
    Newton *newton = (Newton *)system;
    const Combination remainder = {vector, 1, -newton->shift, 1};
    sweep_apply(newton->sweep, vector, result);
    mean_field_update_change(newton->kinetics, newton->field, result, NO_VOLTAGES, &newton->change);
    rate_apply(newton->kinetics, newton->field, &newton->change, remainder, newton->work);
    coarse_correct(newton->coarse, newton->work, result);
}

Status newton_new(Arena *arena, const Kinetics *kinetics, const MeanField *field, Newton **newton) {
    const int64_t rows = (int64_t)kinetics->grid->cell_count * kinetics->operators->angle_count;
    Newton *self = NULL;
    ALLOCATE(arena, self, 1);
    self->kinetics = kinetics;
    self->field = field;
    ALLOCATE(arena, self->densities, kinetics->grid->cell_count);
    ALLOCATE(arena, self->weights, rows);
    self->system = (LinearSystem){apply, precondition, rows, kinetics->row_size, self->weights};
    TRY(vector_new(arena, kinetics->size, &self->work));
    TRY(mean_field_new(arena, kinetics, &self->change));
    TRY(sweep_new(arena, kinetics, &self->sweep));
    TRY(coarse_new(arena, kinetics, &self->coarse));
    TRY(gmres_new(arena, &self->system, &self->gmres));
    *newton = self;
    return STATUS_OK;
}

/* A cell's density, or a share of a neighbour's where it dips or passes through zero. */
static double density_scale(const Newton *newton, int32_t cell) {
    const Kinetics *kinetics = newton->kinetics;
    const double neighbour_share = 0.1, least = 1e-6; /* cm⁻³ */
    double scale = fmax(fabs(newton->field->drives[cell].density), least);
    for (int32_t face = 0; face < 2 * kinetics->dimensions; face++) {
        const int32_t next = kinetics->space[cell].next[face / 2][face % 2];
        if (next >= 0)
            scale = fmax(scale, neighbour_share * fabs(newton->field->drives[next].density));
    }
    return scale;
}

void newton_weigh(const Newton *newton) {
    const Operators *operators = newton->kinetics->operators;
    const int32_t cells = newton->kinetics->grid->cell_count;
    for (int32_t cell = 0; cell < cells; cell++) {
        newton->densities[cell] = density_scale(newton, cell);
        for (int32_t angle = 0; angle < operators->angle_count; angle++)
            newton->weights[(int64_t)cell * operators->angle_count + angle] =
                sqrt(operators->angles[angle].weight / cells) / newton->densities[cell];
    }
}

void newton_factor_sweep(const Newton *newton) {
    sweep_factor(newton->sweep, newton->field, newton->shift);
}

Status newton_factor_coarse(const Newton *newton) {
    return coarse_factor(newton->coarse, newton->field, newton->shift, newton->densities,
                         newton->work);
}

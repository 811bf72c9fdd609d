#include "dg/state/state.h"

#include "dg/kinetic/limiter.h"
#include "dg/kinetic/rebase.h"
#include "numeric/vector.h"

#include <string.h>

Status state_new(Arena *arena, const Operators *operators, const Grid *grid,
                 const double *rest_voltages, State **state) {
    State *self = NULL;
    ALLOCATE(arena, self, 1);
    *self = (State){.arena = arena, .run = "", .operators = *operators, .grid = *grid};
    memcpy(self->voltages, rest_voltages, (size_t)grid->terminal_count * sizeof(double));
    for (int32_t name = 0; name < SERIES_COUNT; name++)
        self->series[name].header = "";
    TRY(kinetics_new(arena, &self->operators, &self->grid, rest_voltages, &self->kinetics));
    TRY(vector_new(arena, self->kinetics.size, &self->values));
    TRY(mean_field_new(arena, &self->kinetics, &self->field));
    *state = self;
    return STATUS_OK;
}

void state_refresh(State *state) {
    partition_share(&state->kinetics.partition, state->kinetics.cell_size, state->values);
    mean_field_update(&state->kinetics, state->values, state->voltages, &state->field);
}

Status state_rebase(State *state) {
    if (rebase_distance(&state->kinetics, state->voltages) == 0)
        return STATUS_OK;
    TRY(rebase_kinetics(&state->kinetics, state->voltages, &state->values, 1));
    state_refresh(state);
    return STATUS_OK;
}

void state_limit(State *state) {
    const CellRange owned = state->kinetics.partition.owned;
    for (int32_t cell = owned.first; cell < owned.end; cell++)
        limiter_apply(&state->kinetics, cell, state->values);
    state_refresh(state);
}

Status state_adopt(State *state, const State *other) {
    if (!operators_share_basis(&state->operators, &other->operators))
        return INVALID("it has another band, temperature, scheme or momentum mesh; start from a "
                       "state that was made with these operators");
    if (!grid_shares_cells(&state->grid, &other->grid))
        return INVALID("it has another device or mesh; start from a state of this case, and give "
                       "both runs the same --mesh");
    const Kinetics *kinetics = &state->kinetics;
    const CellRange stored = kinetics->partition.stored;
    const double leaking = grid_leaking_density(&state->grid);
    for (int32_t cell = stored.first; cell < stored.end; cell++) {
        const int32_t mean = cell * kinetics->poisson.modes;
        const double ratio = (kinetics->rest.electrons[mean] + leaking) /
                             (other->kinetics.rest.electrons[mean] + leaking);
        const int64_t first = kinetics_row(kinetics, cell, 0);
        for (int64_t i = first; i < first + kinetics->cell_size; i++)
            state->values[i] = ratio * other->values[i];
    }
    return STATUS_OK;
}

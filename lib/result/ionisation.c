#include "result/ionisation.h"

#include "dg/kinetic/observables.h"
#include "parallel/ranks.h"
#include "result/flows.h"

#include <math.h>

/* At rest there are only round-off and the Maxwellian's own few pairs, and no current to multiply.
 */
double ionisation_multiplication(const State *state) {
    const Flows flows = flows_measure(state);
    double leaving = 0;
    for (int32_t terminal = 0; terminal < state->grid.terminal_count; terminal++)
        leaving += fmax(flows.through[terminal], 0);
    const double made = observe_total_generation(&state->kinetics, &state->field);
    return made > 0 && leaving > made ? leaving / (leaving - made) : 1;
}

Status ionisation_summarise(Arena *arena, const State *state, const char **header, double *values) {
    const double um_per_cm = 1e4;
    const Grid *grid = &state->grid;
    if (!operators_make_pairs(&state->operators))
        return STATUS_OK;
    if (grid->bulk) { /* the pairs that an electron makes in a cm of drift */
        const double flux = fabs(observe_cell(&state->kinetics, state->values, 0).flux[0]);
        const double made = fmax(observe_generation(&state->kinetics, &state->field, 0), 0);
        values[0] = state->voltages[BULK_FIELD] != 0 && flux > 0 ? um_per_cm * made / flux : 0;
        return arena_format(arena, header, "%s,ionisation_per_cm", *header);
    }
    values[0] = CURRENT_PER_FLUX * observe_total_generation(&state->kinetics, &state->field) /
                grid_terminal_length(grid, grid->measured);
    values[1] = ionisation_multiplication(state);
    return arena_format(arena, header, "%s,generation_A_cm2,multiplication", *header);
}

Status ionisation_profile(Arena *arena, const State *state, double **generation) {
    const CellRange owned = state->kinetics.partition.owned;
    *generation = NULL;
    if (!operators_make_pairs(&state->operators))
        return STATUS_OK;
    ALLOCATE(arena, *generation, state->grid.tile_count);
    for (int32_t cell = owned.first; cell < owned.end; cell++)
        (*generation)[state->grid.tile_of[cell]] =
            observe_generation(&state->kinetics, &state->field, cell) / PICOSECOND;
    ranks_sum(*generation, state->grid.tile_count);
    return STATUS_OK;
}

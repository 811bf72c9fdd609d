#include "result/ionisation.h"

#include "base/constants.h"

#include <math.h>

/* At rest there are only round-off and the Maxwellian's own few pairs, and no current to multiply.
 */
double ionisation_multiplication(const Grid *grid, const Flows *flows) {
    double leaving = 0;
    for (int32_t terminal = 0; terminal < grid->terminal_count; terminal++)
        leaving += fmax(flows->through[terminal], 0);
    return flows->pairs > 0 && leaving > flows->pairs ? leaving / (leaving - flows->pairs) : 1;
}

/* The pairs that an electron makes in a cm of drift. */
static Status measure_coefficient(const Solution *solution, double *coefficient) {
    SCOPED_ARENA(scratch);
    const double um_per_cm = 1e4;
    CellMoments *moments = NULL;
    double made = 0;
    TRY(solution_moments(&scratch, solution, &moments));
    solution->operations->generation(solution, &made);
    const double flux = fabs(moments->flux[0]);
    *coefficient =
        solution->voltages[BULK_FIELD] != 0 && flux > 0 ? um_per_cm * fmax(made, 0) / flux : 0;
    return STATUS_OK;
}

Status ionisation_summarise(Arena *arena, const Solution *solution, const char **header,
                            double *values) {
    const Grid *grid = &solution->grid;
    if (!solution->electrons.makes_pairs)
        return STATUS_OK;
    if (grid->bulk) {
        TRY(measure_coefficient(solution, values));
        return arena_format(arena, header, "%s,ionisation_per_cm", *header);
    }
    const Flows flows = solution->operations->flows(solution);
    values[0] = CURRENT_PER_FLUX * flows.pairs / grid_terminal_length(grid, grid->measured);
    values[1] = ionisation_multiplication(grid, &flows);
    return arena_format(arena, header, "%s,generation_A_cm2,multiplication", *header);
}

Status ionisation_profile(Arena *arena, const Solution *solution, double **generation) {
    SCOPED_ARENA(scratch);
    const Grid *grid = &solution->grid;
    double *cells = NULL;
    *generation = NULL;
    if (!solution->electrons.makes_pairs)
        return STATUS_OK;
    ALLOCATE(&scratch, cells, grid->cell_count);
    ALLOCATE(arena, *generation, grid->tile_count);
    solution->operations->generation(solution, cells);
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        (*generation)[grid->tile_of[cell]] = cells[cell] / PICOSECOND;
    return STATUS_OK;
}

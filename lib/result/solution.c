#include "result/solution.h"

Status solution_population_moments(Arena *arena, const Solution *solution, CellMoments **cells) {
    ALLOCATE(arena, *cells,
             (int64_t)solution->grid.cell_count * solution->electrons.population_count);
    solution->operations->moments(solution, *cells);
    return STATUS_OK;
}

Status solution_moments(Arena *arena, const Solution *solution, CellMoments **cells) {
    SCOPED_ARENA(scratch);
    CellMoments *part = NULL;
    TRY(solution_population_moments(&scratch, solution, &part));
    ALLOCATE(arena, *cells, solution->grid.cell_count);
    for (CellMoments *sum = *cells; sum < *cells + solution->grid.cell_count; sum++)
        for (int32_t p = 0; p < solution->electrons.population_count; p++, part++)
            *sum = cell_moments_add(*sum, *part);
    return STATUS_OK;
}

#include "result/holes.h"

#include "device/fermi_levels.h"
#include "device/paths.h"

#include <math.h>

static int32_t hole_contact(const Solution *solution, int32_t cell) {
    return grid_hole_contact(&solution->grid, cell,
                             grid_source(&solution->grid, solution->voltages));
}

static void find_opposed(const Solution *solution, int32_t cell, HoleSurvey *survey) {
    const Grid *grid = &solution->grid;
    const int32_t own = hole_contact(solution, cell);
    for (int32_t face = 0; face < 2 * grid->dimensions; face++) {
        const Boundary *side = grid_boundary(grid, cell, face_axis(face), face_side(face));
        const int32_t next = grid_next_cell(grid, cell, face_axis(face), face_side(face));
        int32_t other = side->terminal >= 0 && side->kind == CONTACT_BODY ? side->terminal : own;
        if (next >= 0 && fermi_levels_passes_holes(grid, cell) &&
            fermi_levels_passes_holes(grid, next))
            other = hole_contact(solution, next);
        if (solution->voltages[other] > solution->voltages[own] &&
            grid->contact_kinds[own] != CONTACT_SCHOTTKY &&
            grid->contact_kinds[other] != CONTACT_SCHOTTKY) {
            survey->opposed[0] = other;
            survey->opposed[1] = own;
        }
    }
}

/* The minority carriers are a tenth of the dopants, and far more than the lattice makes. */
static bool is_flooded(const Solution *solution, int32_t cell) {
    const TileField field = solution->operations->field(solution, solution->grid.tile_of[cell]);
    const double least = fmax(0.1 * solution->grid.tiles[solution->grid.tile_of[cell]].impurities,
                              fmax(100 * solution->grid.intrinsic_density, 1e12));
    return fmin(field.electrons, field.holes) > least;
}

/* The cost of each cell is 1/p, for holes at the Fermi level of the contact that they start from.
 */
static void trace_from(const Solution *solution, int32_t from, const Paths *paths) {
    const Grid *grid = &solution->grid;
    const double log_holes = 2 * log(grid->intrinsic_density) - log(grid->reference_density);
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const int32_t tile = grid->tile_of[cell];
        const double potential = solution->operations->field(solution, tile).potential;
        paths->costs[cell] =
            exp((potential - solution->voltages[from]) / solution->thermal_energy - log_holes);
        for (int32_t face = 0; face < 2 * grid->dimensions; face++)
            if (grid_boundary(grid, cell, face_axis(face), face_side(face))->terminal == from)
                paths->totals[cell] = paths->costs[cell] * grid_width(grid, tile, face_axis(face));
    }
    paths_spread(paths);
}

/* Gummel's formula, flux = D (1 - exp(-qΔV/kT))/∫ dx/p, along the easiest way to each side of the
 * lower contact. In 1D it is drift and diffusion in the given potential. */
static double flow_to(const Solution *solution, const Paths *paths, double drop, int32_t to) {
    const double um2_ps_per_cm2_s = 1e-4;
    const Grid *grid = &solution->grid;
    double conductance = 0;
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        for (int32_t face = 0; face < 2 * grid->dimensions; face++)
            if (grid_boundary(grid, cell, face_axis(face), face_side(face))->terminal == to)
                conductance += grid_width(grid, grid->tile_of[cell], 1 - face_axis(face)) /
                               paths->totals[cell];
    return -expm1(-drop / solution->thermal_energy) * HOLE_DIFFUSIVITY * um2_ps_per_cm2_s *
           conductance;
}

static Status find_leak(const Solution *solution, int32_t from, HoleSurvey *survey) {
    SCOPED_ARENA(scratch);
    Paths paths;
    TRY(paths_new(&scratch, &solution->grid, &paths));
    trace_from(solution, from, &paths);
    for (int32_t to = 0; to < solution->grid.terminal_count; to++) {
        const double drop = solution->voltages[from] - solution->voltages[to];
        const double flow = drop > 0 ? flow_to(solution, &paths, drop, to) : 0;
        if (flow > survey->leak_flow) {
            survey->leak_flow = flow;
            survey->leak[0] = from;
            survey->leak[1] = to;
        }
    }
    return STATUS_OK;
}

Status holes_survey(const Solution *solution, HoleSurvey *survey) {
    const Grid *grid = &solution->grid;
    *survey = (HoleSurvey){-1, -1, {-1, -1}, {-1, -1}, 0};
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const Tile *tile = &grid->tiles[grid->tile_of[cell]];
        if (tile->doping[0] < 0 && tile->hole_contact == AT_SOURCE && survey->floating_cell < 0)
            survey->floating_cell = cell;
        if (is_flooded(solution, cell) && survey->flooded_cell < 0)
            survey->flooded_cell = cell;
        find_opposed(solution, cell, survey);
    }
    for (int32_t from = 0; from < grid->terminal_count; from++)
        if (grid_is_contact(grid, from))
            TRY(find_leak(solution, from, survey));
    return STATUS_OK;
}

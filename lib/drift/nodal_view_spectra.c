#include "drift/nodal_view_spectra.h"

#include "drift/nodal_view_curve.h"
#include "result/lines.h"
#include "result/spectrum.h"

/* The step in √(ε/kT) above each floor, until the rungs are a level apart. Trapezoids then
 * integrate a Maxwellian to 0.2%. */
static const double LADDER_STEP = 0.15;

/* The share of a place's peak down to which the scheme is held to stay positive. */
static const double DEEPEST = 1e-20;

/* The rungs, and the means to put a node's spectrum on them. */
typedef struct {
    const NodalState *state;
    int32_t count;
    double *energies, *in_ev; /* above the lowest floor; the first in kT */
    Curve curve;
} Ladder;

/* The most kinetic energy that any node's levels reach. */
static double highest_energy(const NodalState *state) {
    const NodalSpectra *spectra = &state->spectra;
    double highest = 0;
    for (int32_t node = 0; node < nodal_count(&state->grid); node++) {
        const int32_t levels = spectra->starts[node + 1] - spectra->starts[node];
        if (levels > 0)
            highest = fmax(highest, spectra->lowest - state->band_edge[node] +
                                        (spectra->first[node] + levels) * spectra->width);
    }
    return highest;
}

/* The lowest floor above an energy, or infinity. */
static double next_floor(const NodalState *state, double energy) {
    double next = INFINITY;
    for (int32_t p = 0; p < state->population_count; p++)
        if (state->spectra.bands[p].floor > energy)
            next = fmin(next, state->spectra.bands[p].floor);
    return next;
}

/* The states rise as √ε from each floor, so the rungs start closely there. */
static Status ladder_new(Arena *arena, const NodalState *state, Ladder *ladder) {
    const int32_t close_rungs = 500; /* for each floor: enough for levels of 20 kT */
    const int32_t most = state->spectra.count + close_rungs * state->population_count;
    const double highest = highest_energy(state);
    *ladder = (Ladder){.state = state};
    ALLOCATE(arena, ladder->energies, most);
    ALLOCATE(arena, ladder->in_ev, most);
    double floor = 0, energy = fmin(pow(LADDER_STEP / 2, 2), state->spectra.width);
    do {
        ladder->in_ev[ladder->count] = state->thermal_energy * energy;
        ladder->energies[ladder->count++] = energy;
        energy =
            fmin(energy + state->spectra.width, floor + pow(sqrt(energy - floor) + LADDER_STEP, 2));
        if (energy >= next_floor(state, floor))
            energy = floor = next_floor(state, floor);
    } while (energy < highest && ladder->count < most);
    return curve_new(arena, state, &ladder->curve);
}

/* In the cold, phonons make a spectrum a comb, and rungs that are a level apart then miss a few
 * percent of it. It is scaled back to within a smooth one's error, which leaves those as they are.
 */
static void keep_carriers(const Ladder *ladder, double density, double *carriers) {
    const double smooth_error = 0.005;
    double sum = 0;
    for (int32_t rung = 1; rung < ladder->count; rung++)
        sum += (ladder->in_ev[rung] - ladder->in_ev[rung - 1]) *
               (carriers[rung] + carriers[rung - 1]) / 2;
    if (!(sum > 0 && density > 0))
        return;
    const double kept = fmin(fmax(sum, density * (1 - smooth_error)), density * (1 + smooth_error));
    for (int32_t rung = 0; rung < ladder->count; rung++)
        carriers[rung] *= kept / sum;
}

/* Gives [rung]: the carriers per eV and cm³. */
static Status spectrum_of(Arena *arena, Ladder *ladder, int32_t node, double **carriers) {
    const NodalState *state = ladder->state;
    double density = 0;
    ALLOCATE(arena, *carriers, ladder->count);
    for (int32_t p = 0; p < state->population_count; p++) {
        curve_fit_occupation(state, node, p, &ladder->curve);
        density += curve_carriers(&ladder->curve);
        for (int32_t rung = 0; rung < ladder->count; rung++)
            (*carriers)[rung] += curve_value(&ladder->curve, ladder->energies[rung]) *
                                 curve_states(state, p, ladder->energies[rung]) /
                                 state->thermal_energy;
    }
    keep_carriers(ladder, density, *carriers);
    return STATUS_OK;
}

typedef struct {
    Spectra spectra;
    const Grid *grid;
    double **nodes; /* [node][rung], for the corners of the track's cells */
} NodeSpectra;

static void mean_spectrum(Spectra *spectra, int32_t cell, double *electrons) {
    const NodeSpectra *self = (const NodeSpectra *)spectra;
    for (int32_t corner = 0; corner < CORNERS; corner++) {
        const double *own =
            self->nodes[nodal_corner(self->grid, self->grid->tile_of[cell], corner)];
        for (int32_t rung = 0; rung < spectra->count; rung++)
            electrons[rung] = (corner > 0 ? electrons[rung] : 0) + own[rung] / CORNERS;
    }
}

static void spectrum_at(Spectra *spectra, int32_t cell, const double position[2],
                        double *electrons) {
    const NodeSpectra *self = (const NodeSpectra *)spectra;
    const Corners corners = nodal_corners_at(self->grid, self->grid->tile_of[cell], position);
    for (int32_t rung = 0; rung < spectra->count; rung++) {
        double values[CORNERS];
        for (int32_t corner = 0; corner < CORNERS; corner++)
            values[corner] = self->nodes[corners.nodes[corner]][rung];
        electrons[rung] = nodal_blend(&corners, values);
    }
}

/* The highest rung that the levels of all of a cell's corners reach. */
static double ceiling_of(const NodeSpectra *self, int32_t cell) {
    int32_t rung = self->spectra.count - 1;
    for (int32_t corner = 0; corner < CORNERS; corner++) {
        const double *own =
            self->nodes[nodal_corner(self->grid, self->grid->tile_of[cell], corner)];
        while (rung > 0 && own[rung] == 0)
            rung--;
    }
    return self->spectra.energies[rung];
}

Status nodal_view_spectra(Arena *arena, const Solution *solution, const Track *track,
                          Spectra **spectra) {
    const Grid *grid = &solution->grid;
    NodeSpectra *self = NULL;
    Ladder ladder;
    TRY(ladder_new(arena, &nodal_view_result(solution)->state, &ladder));
    ALLOCATE(arena, self, 1);
    *self = (NodeSpectra){{ladder.count,
                           ladder.in_ev,
                           {.least_share = DEEPEST, .noise = DEEPEST, .remedy = ""},
                           mean_spectrum,
                           spectrum_at},
                          .grid = grid};
    ALLOCATE(arena, self->nodes, nodal_count(grid));
    ALLOCATE(arena, self->spectra.resolved.ceilings, track->count);
    for (int32_t step = 0; step < track->count; step++) {
        for (int32_t corner = 0; corner < CORNERS; corner++) {
            const int32_t node = nodal_corner(grid, grid->tile_of[track->cells[step]], corner);
            if (!self->nodes[node])
                TRY(spectrum_of(arena, &ladder, node, &self->nodes[node]));
        }
        self->spectra.resolved.ceilings[step] = ceiling_of(self, track->cells[step]);
    }
    *spectra = &self->spectra;
    return STATUS_OK;
}

static Status measure_point(Arena *arena, Ladder *ladder, const NodalLinePoint *own,
                            LinePoint *point) {
    const double cm_s_per_um_ps = 1e8;
    const NodalState *state = ladder->state;
    const int32_t rows = nodal_rows(&state->grid);
    *point = (LinePoint){.line = state->line_names[own->line],
                         .position = {state->grid.axes[0].faces[own->node / rows],
                                      state->grid.axes[1].faces[own->node % rows]}};
    TRY(spectrum_of(arena, ladder, own->node, &point->carriers));
    ALLOCATE(arena, point->flux, ladder->count);
    curve_fit_flux(state, own, &ladder->curve);
    for (int32_t rung = 0; rung < ladder->count; rung++)
        point->flux[rung] = cm_s_per_um_ps * curve_value(&ladder->curve, ladder->energies[rung]) *
                            curve_flux_weight(state, ladder->energies[rung]) /
                            state->thermal_energy;
    return STATUS_OK;
}

Status nodal_view_lines(Arena *arena, const Solution *solution, LineSpectra *lines) {
    const NodalState *state = &nodal_view_result(solution)->state;
    Ladder ladder;
    TRY(ladder_new(arena, state, &ladder));
    *lines = (LineSpectra){ladder.count, state->line_point_count, .energies = ladder.in_ev};
    ALLOCATE(arena, lines->points, lines->point_count);
    for (int32_t i = 0; i < lines->point_count; i++)
        TRY(measure_point(arena, &ladder, &state->line_points[i], &lines->points[i]));
    return STATUS_OK;
}

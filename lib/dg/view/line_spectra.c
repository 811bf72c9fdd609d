#include "dg/view/line_spectra.h"

#include "dg/view/place.h"
#include "dg/view/resolved.h"

/* The cell at this index along a line: the one below it, or else the one above, or -1. */
static int32_t cell_on(const Grid *grid, const Box *line, int32_t index) {
    const int32_t across = 1 - line_axis(line), rows = grid->axes[1].cells;
    const Axis *axis = &grid->axes[across];
    const int32_t face = axis_find_face(axis, line->low[across]);
    const int32_t last = face < 0 ? axis_find_cell(axis, line->low[across]) : face;
    for (int32_t at = face > 0 ? face - 1 : last; at <= last && at < axis->cells; at++) {
        const int32_t cell = grid->tiles[across == 1 ? index * rows + at : at * rows + index].cell;
        if (cell >= 0)
            return cell;
    }
    return -1;
}

static Status find_cells(Arena *arena, const Grid *grid, const Box *line, Track *track) {
    const Axis *axis = &grid->axes[line_axis(line)];
    *track = (Track){.axis = line_axis(line)};
    ALLOCATE(arena, track->cells, axis->cells);
    for (int32_t index = 0; index < axis->cells; index++)
        if (axis->faces[index + 1] > line->low[track->axis] + 1e-9 * axis_end(axis) &&
            axis->faces[index] < line->high[track->axis] - 1e-9 * axis_end(axis) &&
            cell_on(grid, line, index) >= 0)
            track->cells[track->count++] = cell_on(grid, line, index);
    return STATUS_OK;
}

/* The point has its position. */
static Status measure_point(Arena *arena, const State *state, const EnergyLadder *ladder,
                            int32_t cell, int32_t across, double ceiling, LinePoint *point) {
    SCOPED_ARENA(scratch);
    const double cm_s_per_um_ps = 1e8;
    const Place place = place_at(state, cell, point->position);
    const bool above = grid_coordinate(&state->grid, state->grid.tile_of[cell], across,
                                       point->position[across]) < -1 + 1e-6;
    Linear *electrons = NULL;
    ALLOCATE(&scratch, electrons, ladder->count);
    ALLOCATE(arena, point->carriers, ladder->count);
    ALLOCATE(arena, point->flux, ladder->count);
    place_flux(state, ladder, place, face_of(across, above ? LOW : HIGH), electrons, point->flux);
    place_spectrum(state, ladder, cell, electrons);
    for (int32_t rung = 0; rung < ladder->count; rung++) {
        if (electrons[rung][0] > 0 && ladder->energies[rung] <= ceiling)
            point->carriers[rung] = place_count(place, electrons[rung]);
        point->flux[rung] *= cm_s_per_um_ps;
    }
    return STATUS_OK;
}

static Status add_line(Arena *arena, const State *state, const EnergyLadder *ladder,
                       const SpectrumLine *line, LineSpectra *lines) {
    SCOPED_ARENA(scratch);
    const Box *box = &line->line;
    Track track;
    Resolved resolved;
    TRY(find_cells(&scratch, &state->grid, box, &track));
    TRY(resolved_find(&scratch, state, &track, &resolved));
    for (int32_t step = 0; step < track.count; step++) {
        const int32_t cell = track.cells[step], along = track.axis;
        LinePoint *point = &lines->points[lines->point_count++];
        *point = (LinePoint){.line = line->name, .position = {box->low[0], box->low[1]}};
        point->position[along] =
            fmin(fmax(track_centre(&state->grid, cell, along), box->low[along]), box->high[along]);
        TRY(measure_point(arena, state, ladder, cell, 1 - along, resolved.ceilings[step], point));
    }
    return STATUS_OK;
}

Status line_spectra_measure(Arena *arena, const State *state, LineSpectra *lines) {
    const int64_t longest = state->grid.axes[0].cells + state->grid.axes[1].cells;
    EnergyLadder ladder;
    TRY(place_ladder(arena, state, &ladder));
    *lines = (LineSpectra){.rung_count = ladder.count, .energies = ladder.energies};
    ALLOCATE(arena, lines->points, longest * state->line_count);
    for (int32_t i = 0; i < state->line_count; i++)
        TRY(add_line(arena, state, &ladder, &state->lines[i], lines));
    return STATUS_OK;
}

#include "result/channel.h"

#include "io/csv.h"

#include <math.h>

/* The cells that lie in a row away from one piece of a gate's surface. */
typedef struct {
    double position[2]; /* of that piece's middle */
    double band_edge;   /* eV: the lowest in the slice */
    CellMoments sheet;  /* the moments times the depth in µm */
} Slice;

/* Below a transistor's depletion layer, any electrons are another device's. */
static bool is_neutral_p(const Solution *solution, int32_t tile) {
    const double net = solution->grid.tiles[tile].doping[0];
    return net < 0 && solution->operations->field(solution, tile).holes > -0.5 * net;
}

/* An electron's energy at rest, in eV, is minus the potential. */
static void add_cell(const Solution *solution, const CellMoments *cells, int32_t cell,
                     int32_t across, Slice *slice) {
    const Grid *grid = &solution->grid;
    const int32_t tile = grid->tile_of[cell];
    const double depth = grid_width(grid, tile, across);
    const CellMoments *own = &cells[cell];
    slice->sheet =
        cell_moments_add(slice->sheet, (CellMoments){depth * own->density,
                                                     depth * own->energy,
                                                     {depth * own->flux[0], depth * own->flux[1]}});
    for (int32_t side = LOW; side <= HIGH; side++) {
        double position[] = {slice->position[0], slice->position[1]};
        position[across] = grid->axes[across].faces[grid_position(grid, tile, across) + side];
        slice->band_edge =
            fmin(slice->band_edge, -solution->operations->potential(solution, tile, position));
    }
}

/* Goes from the face `surface` into the semiconductor. Returns false if there is none. */
static bool cut_slice(const Solution *solution, const CellMoments *cells, int32_t across,
                      int32_t surface, int32_t index, Slice *slice) {
    const Grid *grid = &solution->grid;
    *slice = (Slice){.band_edge = INFINITY};
    slice->position[across] = grid->axes[across].faces[surface];
    slice->position[1 - across] = axis_centre(&grid->axes[1 - across], index);
    for (int32_t side = LOW; side <= HIGH; side++) {
        const int32_t first = side == LOW ? surface - 1 : surface, rows = grid->axes[1].cells;
        if (first < 0 || first >= grid->axes[across].cells)
            continue;
        int32_t cell = grid->tiles[across == 1 ? index * rows + first : first * rows + index].cell;
        while (cell >= 0) {
            add_cell(solution, cells, cell, across, slice);
            cell = is_neutral_p(solution, grid->tile_of[cell])
                       ? -1
                       : grid_next_cell(grid, cell, across, side);
        }
    }
    return isfinite(slice->band_edge);
}

static void write_slice(FILE *stream, const Solution *solution, int32_t along, const Slice *slice,
                        bool top) {
    const double cm_per_um = 1e-4, cm_s_per_um_ps = 1e8;
    const CellMoments *sheet = &slice->sheet;
    const bool empty = sheet->density == 0;
    const double row[] = {slice->position[0],
                          slice->position[1],
                          slice->band_edge,
                          cm_per_um * sheet->density,
                          empty ? 0 : cm_s_per_um_ps * sheet->flux[along] / sheet->density,
                          empty ? 0 : solution->thermal_energy * sheet->energy / sheet->density,
                          top};
    csv_write_row(stream, row, COUNT_OF(row));
}

/* The electrons cross the barrier at its saddle: the highest of the slices' lowest band edges. */
static Status write_line(FILE *stream, const Solution *solution, const CellMoments *cells,
                         const SpectrumLine *channel) {
    SCOPED_ARENA(scratch);
    const Box *line = &channel->line;
    const int32_t along = line_axis(line), across = 1 - along;
    const Axis *axis = &solution->grid.axes[along];
    const int32_t surface = axis_find_face(&solution->grid.axes[across], line->low[across]);
    Slice *slices = NULL;
    int32_t count = 0, top = 0;
    ALLOCATE(&scratch, slices, axis->cells);
    for (int32_t index = 0; surface >= 0 && index < axis->cells; index++) {
        const double middle = axis_centre(axis, index);
        if (middle < line->low[along] || middle > line->high[along] ||
            !cut_slice(solution, cells, across, surface, index, &slices[count]))
            continue;
        if (slices[count].band_edge > slices[top].band_edge)
            top = count;
        count++;
    }
    for (int32_t i = 0; i < count; i++) {
        csv_write_text(stream, channel->name);
        fputc(',', stream);
        write_slice(stream, solution, along, &slices[i], i == top);
    }
    return STATUS_OK;
}

Status channel_write(FILE *stream, const Solution *solution) {
    SCOPED_ARENA(scratch);
    CellMoments *cells = NULL;
    TRY(solution_moments(&scratch, solution, &cells));
    fputs("line,x_um,y_um,band_edge_eV,sheet_density_cm2,velocity_cm_s,energy_eV,barrier_top\n",
          stream);
    for (int32_t i = 0; i < solution->channel_count; i++)
        TRY(write_line(stream, solution, cells, &solution->channels[i]));
    return STATUS_OK;
}

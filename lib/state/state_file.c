#include "state/state_file.h"

#include "operator/operators_file.h"
#include "parallel/ranks.h"

#include <string.h>

static const char KIND[] = "state";
enum { FORMAT_VERSION = 1 };

static const char *const SERIES_RECORDS[SERIES_COUNT][2] = {{"history_columns", "history"},
                                                            {"snapshot_columns", "snapshots"},
                                                            {"admittance_columns", "admittance"}};

/* Permittivity, doping and its slope, 1 for oxide; then four numbers for each of four sides. */
enum { TILE_NUMBERS = 20 };

static void pack_tile(const Tile *tile, double *numbers) {
    const double own[] = {tile->permittivity, tile->doping[0], tile->doping[1], tile->cell < 0};
    memcpy(numbers, own, sizeof own);
    for (int64_t face = 0; face < 4; face++) {
        const Boundary *side = &tile->sides[face / 2][face % 2];
        const double packed[] = {side->terminal, side->offset, side->doping, side->specularity};
        memcpy(numbers + 4 * (1 + face), packed, sizeof packed);
    }
}

static bool unpack_tile(const Grid *grid, int32_t index, const double *numbers) {
    Tile *tile = &grid->tiles[index];
    *tile = (Tile){.permittivity = numbers[0],
                   .doping = {numbers[1], numbers[2]},
                   .cell = numbers[3] != 0 ? -1 : 0};
    for (int32_t face = 0; face < 4; face++) {
        const double *packed = &numbers[4 * (1 + face)];
        const bool outline = grid_next_tile(grid, index, face / 2, face % 2) < 0;
        if (packed[0] < -1 || packed[0] >= (outline ? grid->terminal_count : 0))
            return false;
        tile->sides[face / 2][face % 2] =
            (Boundary){(int32_t)packed[0], packed[1], packed[2], packed[3]};
        if (grid->dimensions == 1 && !grid->bulk && face < 2 && outline && packed[0] < 0)
            return false;
    }
    return tile->permittivity > 0 && tile->doping[0] >= 0 &&
           (grid->dimensions == 2 || tile->cell == 0);
}

static Status put_grid(ArtefactWriter *writer, const Grid *grid) {
    SCOPED_ARENA(scratch);
    const int32_t layout[] = {(int32_t)grid->contacts, grid->bulk, grid->terminal_count,
                              grid->measured};
    double *tiles = NULL;
    ALLOCATE(&scratch, tiles, (int64_t)TILE_NUMBERS * grid->tile_count);
    for (int64_t tile = 0; tile < grid->tile_count; tile++)
        pack_tile(&grid->tiles[tile], tiles + TILE_NUMBERS * tile);
    artefact_put_integers(writer, "device", layout, COUNT_OF(layout));
    for (int32_t terminal = 0; terminal < grid->terminal_count; terminal++)
        artefact_put_text(writer, "terminal", grid->terminal_names[terminal]);
    axis_put(writer, AXIS_X, &grid->axes[0]);
    axis_put(writer, AXIS_Y, &grid->axes[1]);
    artefact_put_reals(writer, "tiles", tiles, TILE_NUMBERS * (size_t)grid->tile_count);
    return STATUS_OK;
}

static Status get_tiles(ArtefactReader *reader, Arena *arena, Grid *grid) {
    SCOPED_ARENA(scratch);
    double *tiles = NULL;
    size_t count = 0;
    TRY(artefact_get_new_reals(reader, &scratch, "tiles", &tiles, &count));
    if (count != TILE_NUMBERS * (size_t)grid->axes[0].cells * (size_t)grid->axes[1].cells)
        return IMPOSSIBLE_RECORD("tiles");
    grid->tile_count = (int32_t)(count / TILE_NUMBERS);
    ALLOCATE(arena, grid->tiles, grid->tile_count);
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        if (!unpack_tile(grid, tile, tiles + (int64_t)TILE_NUMBERS * tile))
            return IMPOSSIBLE_RECORD("tiles");
    TRY(grid_number_cells(arena, grid));
    if (grid->bulk ? grid->tile_count != 1 || grid->dimensions != 1 : !grid_first_contact(grid))
        return IMPOSSIBLE_RECORD("tiles");
    return STATUS_OK;
}

static Status get_grid(ArtefactReader *reader, Arena *arena, int32_t dimensions, Grid *grid) {
    int32_t layout[4];
    TRY(artefact_get_integers(reader, "device", layout, COUNT_OF(layout)));
    if (layout[0] < 0 || layout[0] > CONTACTS_NEUTRAL || layout[2] > CASE_MAX_TERMINALS ||
        layout[3] < 0 || layout[3] >= layout[2])
        return IMPOSSIBLE_RECORD("device");
    *grid = (Grid){.dimensions = dimensions,
                   .contacts = (Contacts)layout[0],
                   .bulk = layout[1] != 0,
                   .terminal_count = layout[2],
                   .measured = layout[3]};
    for (int32_t terminal = 0; terminal < grid->terminal_count; terminal++)
        TRY(artefact_get_text(reader, arena, "terminal", &grid->terminal_names[terminal]));
    TRY(axis_get(reader, arena, AXIS_X, &grid->axes[0]));
    TRY(axis_get(reader, arena, AXIS_Y, &grid->axes[1]));
    if (dimensions == 1 && grid->axes[1].cells != 1)
        return IMPOSSIBLE_RECORD("y");
    return get_tiles(reader, arena, grid);
}

static Status put_description(ArtefactWriter *writer, const State *state) {
    const size_t terminals = (size_t)state->grid.terminal_count;
    const int32_t counts[] = {state->swept, state->time_steps, state->newton_steps,
                              state->krylov_iterations};
    artefact_put_text(writer, "run", state->run);
    TRY(operators_put(writer, &state->operators));
    TRY(put_grid(writer, &state->grid));
    artefact_put_reals(writer, "rest_voltages", state->kinetics.rest_voltages, terminals);
    artefact_put_reals(writer, "voltages", state->voltages, terminals);
    artefact_put_reals(writer, "time", &state->time, 1);
    artefact_put_integers(writer, "counts", counts, COUNT_OF(counts));
    for (int32_t name = 0; name < SERIES_COUNT; name++) {
        const Series *series = &state->series[name];
        artefact_put_text(writer, SERIES_RECORDS[name][0], series->header);
        artefact_put_reals(writer, SERIES_RECORDS[name][1], series->values, series->count);
    }
    return STATUS_OK;
}

static Status get_progress(ArtefactReader *reader, State *state) {
    const size_t terminals = (size_t)state->grid.terminal_count;
    int32_t counts[4];
    TRY(artefact_get_reals(reader, "voltages", state->voltages, terminals));
    TRY(artefact_get_reals(reader, "time", &state->time, 1));
    TRY(artefact_get_integers(reader, "counts", counts, COUNT_OF(counts)));
    if (counts[0] < 0 || counts[0] >= state->grid.terminal_count || state->time < 0)
        return IMPOSSIBLE_RECORD("counts");
    state->swept = counts[0];
    state->time_steps = counts[1];
    state->newton_steps = counts[2];
    state->krylov_iterations = counts[3];
    for (int32_t name = 0; name < SERIES_COUNT; name++) {
        Series *series = &state->series[name];
        TRY(artefact_get_text(reader, state->arena, SERIES_RECORDS[name][0], &series->header));
        TRY(artefact_get_new_reals(reader, state->arena, SERIES_RECORDS[name][1], &series->values,
                                   &series->count));
        series->capacity = series->count;
        if (series->count % series_columns(series) != 0)
            return IMPOSSIBLE_RECORD(SERIES_RECORDS[name][1]);
    }
    return STATUS_OK;
}

/* A cell's record is its arrays over r, end to end, without their padding. */
static int64_t record_size(const Kinetics *kinetics) {
    return kinetics->cell_size / kinetics->stride * kinetics->operators->r.cells;
}

static void copy_arrays(const Kinetics *kinetics, const double *from, int64_t from_stride,
                        double *to, int64_t to_stride) {
    for (int64_t array = 0; array < kinetics->cell_size / kinetics->stride; array++)
        memcpy(to + array * to_stride, from + array * from_stride,
               (size_t)kinetics->operators->r.cells * sizeof *to);
}

/* `writer` is NULL on the ranks that only send. */
static void put_cells(ArtefactWriter *writer, const State *state, double *record) {
    const Kinetics *kinetics = &state->kinetics;
    const Slice slice = {record, record_size(kinetics)};
    for (int32_t rank = 0; rank < ranks_count(); rank++) {
        const CellRange cells = partition_owned(&state->grid, rank);
        const bool mine = rank == ranks_self();
        for (int32_t cell = cells.first; cell < cells.end && (mine || writer); cell++) {
            if (mine)
                copy_arrays(kinetics, state->values + kinetics_row(kinetics, cell, 0),
                            kinetics->stride, record, state->operators.r.cells);
            if (rank != 0)
                ranks_collect(rank, slice);
            if (writer)
                artefact_put_reals(writer, "cell", record, (size_t)slice.count);
        }
    }
}

Status state_save(const char *path, const State *state) {
    SCOPED_ARENA(scratch);
    ArtefactWriter *writer = NULL;
    double *record = NULL;
    ALLOCATE(&scratch, record, record_size(&state->kinetics));
    if (ranks_self() == 0) {
        TRY(artefact_create(&scratch, path, KIND, FORMAT_VERSION, &writer));
        TRY(put_description(writer, state));
    }
    put_cells(writer, state, record);
    return writer ? artefact_commit(writer) : STATUS_OK;
}

static Status get_cells(ArtefactReader *reader, State *state) {
    SCOPED_ARENA(scratch);
    const Kinetics *kinetics = &state->kinetics;
    const CellRange owned = kinetics->partition.owned;
    double *record = NULL;
    ALLOCATE(&scratch, record, record_size(kinetics));
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++) {
        TRY(artefact_get_reals(reader, "cell", record, (size_t)record_size(kinetics)));
        if (cell >= owned.first && cell < owned.end)
            copy_arrays(kinetics, record, state->operators.r.cells,
                        state->values + kinetics_row(kinetics, cell, 0), kinetics->stride);
    }
    return STATUS_OK;
}

Status state_load(Arena *arena, const char *path, State **state) {
    SCOPED_ARENA(scratch);
    ArtefactReader *reader = NULL;
    const char *run = NULL;
    Operators operators;
    Grid grid;
    double rest_voltages[CASE_MAX_TERMINALS];
    TRY(artefact_open(&scratch, path, KIND, FORMAT_VERSION, &reader));
    TRY(artefact_get_text(reader, arena, "run", &run));
    TRY(operators_get(reader, arena, &operators));
    TRY(get_grid(reader, arena, operators.dimensions, &grid));
    TRY(artefact_get_reals(reader, "rest_voltages", rest_voltages, (size_t)grid.terminal_count));
    TRY(state_new(arena, &operators, &grid, rest_voltages, state));
    (*state)->run = run;
    TRY(get_progress(reader, *state));
    TRY(get_cells(reader, *state));
    TRY(artefact_finish(reader));
    state_refresh(*state);
    return STATUS_OK;
}

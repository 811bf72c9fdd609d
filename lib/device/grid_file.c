#include "device/grid_file.h"

#include "model/axis_file.h"

#include <string.h>

/* A tile as numbers: its own, then those of each face. Format 2 has a record for each of these
 * names. Format 1 has one record, tile by tile, of the first four of its own and of each face's. */
enum {
    PERMITTIVITY,
    DOPING,
    DOPING_SLOPE_X,
    OXIDE,
    DOPING_SLOPE_Y,
    IMPURITIES,
    HOLE_CONTACT,
    ELECTRON_CONTACT,
    OWN_NUMBERS
};
enum { TERMINAL, OFFSET, ELECTRONS, SPECULARITY, KIND, FACE_NUMBERS };
enum { TILE_NUMBERS = OWN_NUMBERS + MAX_FACES * FACE_NUMBERS };

static const char *const OWN_RECORDS[OWN_NUMBERS] = {
    "permittivity",       "doping_cm3",     "doping_slope_x_cm3", "oxide",
    "doping_slope_y_cm3", "impurities_cm3", "hole_contact",       "electron_contact"};
static const char *const FACE_RECORDS[FACE_NUMBERS] = {"terminal", "offset_V", "electrons_cm3",
                                                       "specularity", "contact_kind"};
static const char *const FACE_NAMES[MAX_FACES] = {"low_x", "high_x", "low_y", "high_y"};

typedef struct {
    char text[RECORD_NAME_SIZE];
} RecordName;

static RecordName record_name(int32_t number) {
    RecordName name;
    const int32_t in_faces = number - OWN_NUMBERS;
    if (in_faces < 0)
        snprintf(name.text, sizeof name.text, "tile_%s", OWN_RECORDS[number]);
    else
        snprintf(name.text, sizeof name.text, "%s_%s", FACE_NAMES[in_faces / FACE_NUMBERS],
                 FACE_RECORDS[in_faces % FACE_NUMBERS]);
    return name;
}

static double tile_number(const Tile *tile, int32_t number) {
    const double own[OWN_NUMBERS] = {tile->permittivity, tile->doping[0],       tile->doping[1],
                                     tile->cell < 0,     tile->doping[2],       tile->impurities,
                                     tile->hole_contact, tile->electron_contact};
    if (number < OWN_NUMBERS)
        return own[number];
    const int32_t face = (number - OWN_NUMBERS) / FACE_NUMBERS;
    const Boundary *side = &tile->sides[face_axis(face)][face_side(face)];
    const double sides[FACE_NUMBERS] = {side->terminal, side->offset, side->electrons,
                                        side->specularity, side->kind};
    return sides[(number - OWN_NUMBERS) % FACE_NUMBERS];
}

static bool unpack_tile(const Grid *grid, int32_t index, const double *numbers) {
    Tile *tile = &grid->tiles[index];
    for (int32_t number = HOLE_CONTACT; number <= ELECTRON_CONTACT; number++)
        if (numbers[number] < AT_SOURCE || numbers[number] >= grid->terminal_count)
            return false;
    *tile = (Tile){.permittivity = numbers[PERMITTIVITY],
                   .doping = {numbers[DOPING], numbers[DOPING_SLOPE_X], numbers[DOPING_SLOPE_Y]},
                   .impurities = numbers[IMPURITIES],
                   .cell = numbers[OXIDE] != 0 ? -1 : 0,
                   .hole_contact = (int32_t)numbers[HOLE_CONTACT],
                   .electron_contact = (int32_t)numbers[ELECTRON_CONTACT]};
    for (int32_t face = 0; face < MAX_FACES; face++) {
        const double *side = &numbers[OWN_NUMBERS + FACE_NUMBERS * face];
        const bool outline = grid_next_tile(grid, index, face_axis(face), face_side(face)) < 0;
        const int32_t terminals = outline || grid->dimensions == 2 ? grid->terminal_count : 0;
        if (side[TERMINAL] < -1 || side[TERMINAL] >= terminals || side[KIND] < 0 ||
            side[KIND] >= CONTACT_KINDS)
            return false;
        tile->sides[face_axis(face)][face_side(face)] =
            (Boundary){(int32_t)side[TERMINAL], (ContactKind)side[KIND], side[OFFSET],
                       side[ELECTRONS], side[SPECULARITY]};
        if (grid->dimensions == 1 && !grid->bulk && face_axis(face) == 0 && outline &&
            side[TERMINAL] < 0)
            return false;
    }
    return tile->permittivity > 0 && tile->impurities >= 0 &&
           (grid->dimensions == 2 || tile->cell == 0);
}

/* No terminal may lie between two cells. */
static bool terminals_are_on_surfaces(const Grid *grid) {
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        for (int32_t face = 0; face < MAX_FACES; face++)
            if (grid_boundary(grid, cell, face_axis(face), face_side(face))->terminal >= 0 &&
                grid_next_cell(grid, cell, face_axis(face), face_side(face)) >= 0)
                return false;
    return true;
}

Status grid_put(ArtefactWriter *writer, const Grid *grid) {
    SCOPED_ARENA(scratch);
    double *column = NULL;
    ALLOCATE(&scratch, column, grid->tile_count);
    artefact_put_text(writer, "contacts", CONTACTS_NAMES[grid->contacts]);
    record_put_integer(writer, "bulk", grid->bulk);
    record_put_integer(writer, "terminal_count", grid->terminal_count);
    record_put_integer(writer, "measured_terminal", grid->measured);
    for (int32_t terminal = 0; terminal < grid->terminal_count; terminal++)
        artefact_put_text(writer, "terminal", grid->terminal_names[terminal]);
    axis_put(writer, AXIS_X, &grid->axes[0]);
    axis_put(writer, AXIS_Y, &grid->axes[1]);
    for (int32_t number = 0; number < TILE_NUMBERS; number++) {
        for (int32_t tile = 0; tile < grid->tile_count; tile++)
            column[tile] = tile_number(&grid->tiles[tile], number);
        artefact_put_reals(writer, record_name(number).text, column, (size_t)grid->tile_count);
    }
    record_put_real(writer, "reference_density_cm3", grid->reference_density);
    record_put_real(writer, "intrinsic_density_cm3", grid->intrinsic_density);
    return STATUS_OK;
}

static Status get_tile_numbers_format_1(ArtefactReader *reader, Arena *arena, size_t tiles,
                                        double **numbers) {
    const size_t part = 4, per_tile = part * (1 + MAX_FACES);
    double *stored = NULL;
    size_t count = 0;
    TRY(artefact_get_new_reals(reader, arena, "tiles", &stored, &count));
    if (count != per_tile * tiles)
        return IMPOSSIBLE_RECORD("tiles");
    ALLOCATE(arena, *numbers, TILE_NUMBERS * tiles);
    for (size_t tile = 0; tile < tiles; tile++, stored += per_tile) {
        double *own = *numbers + TILE_NUMBERS * tile;
        memcpy(own, stored, part * sizeof *own);
        own[IMPURITIES] = own[DOPING];
        own[HOLE_CONTACT] = own[ELECTRON_CONTACT] = AT_SOURCE;
        for (size_t face = 0; face < MAX_FACES; face++)
            memcpy(own + OWN_NUMBERS + FACE_NUMBERS * face, stored + part * (1 + face),
                   part * sizeof *own);
    }
    return STATUS_OK;
}

/* Gives [tile][number]. Memory is taken only once the file has shown that it holds as much. */
static Status get_tile_numbers(ArtefactReader *reader, Arena *arena, size_t tiles,
                               double **numbers) {
    if (artefact_version(reader) == 1)
        return get_tile_numbers_format_1(reader, arena, tiles, numbers);
    for (int32_t number = 0; number < TILE_NUMBERS; number++) {
        double *column = NULL;
        TRY(record_get_reals(reader, arena, record_name(number).text, tiles, &column));
        if (number == 0)
            ALLOCATE(arena, *numbers, TILE_NUMBERS * tiles);
        for (size_t tile = 0; tile < tiles; tile++)
            (*numbers)[TILE_NUMBERS * tile + (size_t)number] = column[tile];
    }
    return STATUS_OK;
}

static Status get_tiles(ArtefactReader *reader, Arena *arena, Grid *grid) {
    SCOPED_ARENA(scratch);
    const size_t count = (size_t)grid->axes[0].cells * (size_t)grid->axes[1].cells;
    double *numbers = NULL;
    TRY(get_tile_numbers(reader, &scratch, count, &numbers));
    grid->tile_count = (int32_t)count;
    ALLOCATE(arena, grid->tiles, grid->tile_count);
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        if (!unpack_tile(grid, tile, numbers + (int64_t)TILE_NUMBERS * tile))
            return IMPOSSIBLE_RECORD("tiles");
    TRY(grid_number_cells(arena, grid));
    grid_find_contact_kinds(grid);
    if (grid->bulk ? grid->tile_count != 1 || grid->dimensions != 1 : !grid_first_contact(grid))
        return IMPOSSIBLE_RECORD("tiles");
    return terminals_are_on_surfaces(grid) ? STATUS_OK : IMPOSSIBLE_RECORD("tiles");
}

static Status get_densities(ArtefactReader *reader, Grid *grid) {
    if (artefact_version(reader) == 1) {
        grid->reference_density = grid->bulk ? 0 : grid_first_contact(grid)->electrons;
        return STATUS_OK;
    }
    TRY(record_get_real(reader, "reference_density_cm3", 0, &grid->reference_density));
    TRY(record_get_real(reader, "intrinsic_density_cm3", 0, &grid->intrinsic_density));
    return grid->bulk && grid_has_holes(grid) ? IMPOSSIBLE_RECORD("intrinsic_density_cm3")
                                              : STATUS_OK;
}

/* In the order of format 1's record "device". */
enum { CONTACTS, BULK, TERMINAL_COUNT, MEASURED, HEADER_NUMBERS };

static Status get_header(ArtefactReader *reader, int32_t header[HEADER_NUMBERS]) {
    if (artefact_version(reader) == 1)
        return artefact_get_integers(reader, "device", header, HEADER_NUMBERS);
    TRY(record_get_choice(reader, "contacts", CONTACTS_NAMES, &header[CONTACTS]));
    TRY(record_get_integer(reader, "bulk", 0, 1, &header[BULK]));
    TRY(artefact_get_integers(reader, "terminal_count", &header[TERMINAL_COUNT], 1));
    return artefact_get_integers(reader, "measured_terminal", &header[MEASURED], 1);
}

Status grid_get(ArtefactReader *reader, Arena *arena, int32_t dimensions, Grid *grid) {
    int32_t header[HEADER_NUMBERS];
    TRY(get_header(reader, header));
    if (header[CONTACTS] < 0 || header[CONTACTS] > CONTACTS_NEUTRAL ||
        header[TERMINAL_COUNT] > CASE_MAX_TERMINALS || header[MEASURED] < 0 ||
        header[MEASURED] >= header[TERMINAL_COUNT])
        return IMPOSSIBLE_RECORD("device");
    *grid = (Grid){.dimensions = dimensions,
                   .contacts = (Contacts)header[CONTACTS],
                   .bulk = header[BULK] != 0,
                   .terminal_count = header[TERMINAL_COUNT],
                   .measured = header[MEASURED]};
    for (int32_t terminal = 0; terminal < grid->terminal_count; terminal++)
        TRY(artefact_get_text(reader, arena, "terminal", &grid->terminal_names[terminal]));
    TRY(axis_get(reader, arena, AXIS_X, &grid->axes[0]));
    TRY(axis_get(reader, arena, AXIS_Y, &grid->axes[1]));
    if (dimensions == 1 && grid->axes[1].cells != 1)
        return IMPOSSIBLE_RECORD("y");
    TRY(get_tiles(reader, arena, grid));
    return get_densities(reader, grid);
}

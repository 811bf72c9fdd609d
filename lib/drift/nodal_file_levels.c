/* The levels are nearly all of a state's bytes, so each takes eight and not twenty-four: the upper
 * half of its occupation's double, which keeps the whole range, and its cosines in 16 bits each. */
#include "drift/nodal_file_levels.h"

#include <float.h>
#include <string.h>

/* Far more than any run has. They bound the memory that a damaged count takes. */
enum { MOST_LEVELS = 1 << 20, MOST_LINE_POINTS = 1 << 22 };

/* A cosine c is kept as (c + 1) · COSINE_UNIT. */
enum { COSINE_UNIT = 32767, COSINE_BITS = 16 };

static int32_t pack_occupation(double occupation) {
    uint64_t bits = 0;
    memcpy(&bits, &occupation, sizeof bits);
    return (int32_t)(uint32_t)((bits + (UINT64_C(1) << 31)) >> 32);
}

static double unpack_occupation(int32_t packed) {
    const uint64_t bits = (uint64_t)(uint32_t)packed << 32;
    double occupation = 0;
    memcpy(&occupation, &bits, sizeof bits);
    return occupation;
}

/* A truncated expansion can give a cosine beyond 1, and an empty level none at all. */
static uint32_t pack_cosine(double cosine) {
    if (!(fabs(cosine) < 1))
        cosine = isnan(cosine) ? 0 : copysign(1, cosine);
    return (uint32_t)((cosine + 1) * COSINE_UNIT + 0.5);
}

static double unpack_cosine(int32_t packed, int32_t axis) {
    return (double)(uint16_t)((uint32_t)packed >> COSINE_BITS * axis) / COSINE_UNIT - 1;
}

static int32_t levels_of(const NodalSpectra *spectra, int32_t node) {
    return spectra->starts[node + 1] - spectra->starts[node];
}

static size_t occupation_count(const NodalState *state) {
    return (size_t)state->spectra.starts[nodal_count(&state->grid)] *
           (size_t)state->population_count;
}

static Status put_entries(ArtefactWriter *writer, const NodalState *state) {
    SCOPED_ARENA(scratch);
    const NodalSpectra *spectra = &state->spectra;
    const size_t count = occupation_count(state);
    int32_t *packed = NULL;
    ALLOCATE(&scratch, packed, count);
    for (size_t i = 0; i < count; i++) {
        if (!(fabs(spectra->occupation[i]) < DBL_MAX / 2))
            return FAILED("the result was not saved: an occupation is not finite");
        packed[i] = pack_occupation(spectra->occupation[i]);
    }
    artefact_put_integers(writer, "occupation", packed, count);
    for (size_t i = 0; i < count; i++)
        packed[i] =
            (int32_t)(pack_cosine(spectra->cosine[0][i]) |
                      pack_cosine(spectra->cosine[1] ? spectra->cosine[1][i] : 0) << COSINE_BITS);
    artefact_put_integers(writer, "cosines", packed, count);
    return STATUS_OK;
}

static Status get_entries(ArtefactReader *reader, Arena *arena, NodalState *state) {
    SCOPED_ARENA(scratch);
    NodalSpectra *spectra = &state->spectra;
    const size_t count = occupation_count(state);
    int32_t *packed = NULL;
    TRY(record_get_integers(reader, &scratch, "occupation", count, &packed));
    ALLOCATE(arena, spectra->occupation, count);
    for (size_t i = 0; i < count; i++) {
        spectra->occupation[i] = unpack_occupation(packed[i]);
        if (!isfinite(spectra->occupation[i]))
            return IMPOSSIBLE_RECORD("occupation");
    }
    TRY(artefact_get_integers(reader, "cosines", packed, count));
    for (int32_t axis = 0; axis < 2 && axis < state->grid.dimensions; axis++) {
        ALLOCATE(arena, spectra->cosine[axis], count);
        for (size_t i = 0; i < count; i++)
            spectra->cosine[axis][i] = unpack_cosine(packed[i], axis);
    }
    return STATUS_OK;
}

static void put_band(ArtefactWriter *writer, const CarrierPopulation *band) {
    record_put_real(writer, "floor_kT", band->floor);
    record_put_real(writer, "root_step", band->root_step);
    artefact_put_reals(writer, "states_per_kT_cm3", band->states, CARRIER_SAMPLES);
    artefact_put_reals(writer, "radius_per_nm", band->radius, CARRIER_SAMPLES);
}

static Status get_band(ArtefactReader *reader, Arena *arena, CarrierPopulation *band) {
    double *states = NULL, *radius = NULL;
    TRY(record_get_real(reader, "floor_kT", 0, &band->floor));
    TRY(record_get_real(reader, "root_step", DBL_MIN, &band->root_step));
    TRY(record_get_reals(reader, arena, "states_per_kT_cm3", CARRIER_SAMPLES, &states));
    TRY(record_get_reals(reader, arena, "radius_per_nm", CARRIER_SAMPLES, &radius));
    band->states = states;
    band->radius = radius;
    return STATUS_OK;
}

static Status get_ranges(ArtefactReader *reader, Arena *arena, NodalState *state) {
    NodalSpectra *spectra = &state->spectra;
    const int32_t nodes = nodal_count(&state->grid);
    TRY(record_get_integers(reader, arena, "first_level", (size_t)nodes, &spectra->first));
    TRY(record_get_integers(reader, arena, "level_starts", (size_t)nodes + 1, &spectra->starts));
    for (int32_t node = 0; node < nodes; node++) {
        if (spectra->starts[0] != 0 || spectra->starts[node + 1] < spectra->starts[node])
            return IMPOSSIBLE_RECORD("level_starts");
        if (spectra->first[node] < 0 ||
            (levels_of(spectra, node) > 0 &&
             spectra->first[node] > spectra->count - levels_of(spectra, node)))
            return IMPOSSIBLE_RECORD("first_level");
    }
    return STATUS_OK;
}

static void put_lines(ArtefactWriter *writer, const NodalState *state) {
    record_put_integer(writer, "line_name_count", state->line_count);
    for (int32_t line = 0; line < state->line_count; line++)
        artefact_put_text(writer, "line_name", state->line_names[line]);
    record_put_integer(writer, "line_point_count", state->line_point_count);
    for (int32_t i = 0; i < state->line_point_count; i++) {
        const NodalLinePoint *point = &state->line_points[i];
        record_put_integer(writer, "point_line", point->line);
        record_put_integer(writer, "point_node", point->node);
        artefact_put_reals(writer, "point_flux", point->flux,
                           (size_t)levels_of(&state->spectra, point->node));
    }
}

static Status get_lines(ArtefactReader *reader, Arena *arena, NodalState *state) {
    const int32_t nodes = nodal_count(&state->grid);
    TRY(record_get_integer(reader, "line_name_count", 0, SETTINGS_MAX_SECTIONS,
                           &state->line_count));
    ALLOCATE(arena, state->line_names, state->line_count);
    for (int32_t line = 0; line < state->line_count; line++)
        TRY(artefact_get_text(reader, arena, "line_name", &state->line_names[line]));
    TRY(record_get_integer(reader, "line_point_count", 0, MOST_LINE_POINTS,
                           &state->line_point_count));
    ALLOCATE(arena, state->line_points, state->line_point_count);
    for (int32_t i = 0; i < state->line_point_count; i++) {
        NodalLinePoint *point = &state->line_points[i];
        TRY(record_get_integer(reader, "point_line", 0, state->line_count - 1, &point->line));
        TRY(record_get_integer(reader, "point_node", 0, nodes - 1, &point->node));
        TRY(record_get_reals(reader, arena, "point_flux",
                             (size_t)levels_of(&state->spectra, point->node), &point->flux));
    }
    return STATUS_OK;
}

Status nodal_put_levels(ArtefactWriter *writer, const NodalState *state) {
    const NodalSpectra *spectra = &state->spectra;
    const size_t nodes = (size_t)nodal_count(&state->grid);
    record_put_integer(writer, "level_count", spectra->count);
    if (spectra->count == 0)
        return STATUS_OK;
    record_put_real(writer, "lowest_level_kT", spectra->lowest);
    record_put_real(writer, "level_width_kT", spectra->width);
    for (int32_t p = 0; p < state->population_count; p++)
        put_band(writer, &spectra->bands[p]);
    artefact_put_integers(writer, "first_level", spectra->first, nodes);
    artefact_put_integers(writer, "level_starts", spectra->starts, nodes + 1);
    TRY(put_entries(writer, state));
    put_lines(writer, state);
    return STATUS_OK;
}

Status nodal_get_levels(ArtefactReader *reader, Arena *arena, NodalState *state) {
    NodalSpectra *spectra = &state->spectra;
    TRY(record_get_integer(reader, "level_count", 0, MOST_LEVELS, &spectra->count));
    if (spectra->count == 0)
        return STATUS_OK;
    TRY(artefact_get_reals(reader, "lowest_level_kT", &spectra->lowest, 1));
    TRY(record_get_real(reader, "level_width_kT", DBL_MIN, &spectra->width));
    ALLOCATE(arena, spectra->bands, state->population_count);
    for (int32_t p = 0; p < state->population_count; p++) {
        spectra->bands[p].name = state->populations[p].name;
        TRY(get_band(reader, arena, &spectra->bands[p]));
    }
    TRY(get_ranges(reader, arena, state));
    TRY(get_entries(reader, arena, state));
    return get_lines(reader, arena, state);
}

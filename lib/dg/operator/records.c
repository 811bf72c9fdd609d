#include "dg/operator/records.h"

#include <string.h>

static const char *const TRANSPORT_RECORDS[RADIAL_KINDS] = {
    "velocity", "turn", "rise", "rise_inflow", "fall", "fall_inflow", "turn_back"};

void record_put_real(ArtefactWriter *writer, const char *name, double value) {
    artefact_put_reals(writer, name, &value, 1);
}

void record_put_integer(ArtefactWriter *writer, const char *name, int32_t value) {
    artefact_put_integers(writer, name, &value, 1);
}

Status record_get_real(ArtefactReader *reader, const char *name, double least, double *value) {
    TRY(artefact_get_reals(reader, name, value, 1));
    return *value < least ? IMPOSSIBLE_RECORD(name) : STATUS_OK;
}

Status record_get_integer(ArtefactReader *reader, const char *name, int32_t least, int32_t most,
                          int32_t *value) {
    TRY(artefact_get_integers(reader, name, value, 1));
    return *value < least || *value > most ? IMPOSSIBLE_RECORD(name) : STATUS_OK;
}

Status record_get_choice(ArtefactReader *reader, const char *name, const char *const *choices,
                         int32_t *index) {
    SCOPED_ARENA(scratch);
    const char *text = NULL;
    TRY(artefact_get_text(reader, &scratch, name, &text));
    for (*index = 0; choices[*index]; ++*index)
        if (strcmp(choices[*index], text) == 0)
            return STATUS_OK;
    return IMPOSSIBLE_RECORD(name);
}

void axis_put(ArtefactWriter *writer, AxisName name, const Axis *axis) {
    artefact_put_reals(writer, AXIS_NAMES[name], axis->faces, (size_t)axis->cells + 1);
}

Status axis_get(ArtefactReader *reader, Arena *arena, AxisName name, Axis *axis) {
    double *faces = NULL;
    size_t count = 0;
    TRY(artefact_get_new_reals(reader, arena, AXIS_NAMES[name], &faces, &count));
    bool valid = count >= 2 && count - 1 <= (size_t)AXIS_MAX_CELLS[name] &&
                 faces[0] == (name == AXIS_MU ? -1 : 0);
    for (size_t i = 1; valid && i < count; i++)
        valid = faces[i] > faces[i - 1] && (name != AXIS_MU || faces[i] <= 1);
    if (!valid)
        return IMPOSSIBLE_RECORD(AXIS_NAMES[name]);
    *axis = (Axis){(int32_t)count - 1, faces};
    return STATUS_OK;
}

Status record_get_angles(ArtefactReader *reader, Arena *arena, int32_t dimensions, Axis *mu,
                         Axis *phi) {
    TRY(axis_get(reader, arena, AXIS_MU, mu));
    TRY(axis_get(reader, arena, AXIS_PHI, phi));
    if (mu->cells > MESH_MAX_ANGLES / phi->cells || (dimensions == 1 && phi->cells != 1))
        return IMPOSSIBLE_RECORD("phi");
    return STATUS_OK;
}

void record_put_factor(ArtefactWriter *writer, const char *name, const RadialFactor *factor,
                       int32_t first, int32_t end) {
    for (int32_t test = 0; test < 2; test++)
        for (int32_t trial = 0; trial < 2; trial++)
            artefact_put_reals(writer, name, factor->entry[test][trial] + first,
                               (size_t)(end - first));
}

Status record_get_factor(ArtefactReader *reader, const char *name, const RadialFactor *factor,
                         int32_t first, int32_t end) {
    for (int32_t test = 0; test < 2; test++)
        for (int32_t trial = 0; trial < 2; trial++)
            TRY(artefact_get_reals(reader, name, factor->entry[test][trial] + first,
                                   (size_t)(end - first)));
    return STATUS_OK;
}

/* Only a tabulated band turns back. */
static int32_t stored_kinds(const Population *population) {
    return population->tabulated ? RADIAL_KINDS : RADIAL_TURN_BACK;
}

Status record_put_shells(ArtefactWriter *writer, const Operators *operators,
                         const Population *population) {
    SCOPED_ARENA(scratch);
    const int32_t shells = operators->r.cells;
    double *band = NULL;
    ALLOCATE(&scratch, band, BAND_COEFFICIENTS * shells);
    for (int64_t k = 0; k < shells; k++)
        memcpy(band + BAND_COEFFICIENTS * k, population->shells[k].band,
               sizeof population->shells[k].band);
    artefact_put_reals(writer, "band", band, BAND_COEFFICIENTS * (size_t)shells);
    for (int32_t axis = 0; axis < population_transport_axes(population); axis++)
        for (int32_t kind = 0; kind < stored_kinds(population); kind++)
            record_put_factor(writer, TRANSPORT_RECORDS[kind], &population->transport[axis][kind],
                              0, shells);
    return STATUS_OK;
}

Status record_get_shells(ArtefactReader *reader, Arena *arena, const Operators *operators,
                         Population *population) {
    SCOPED_ARENA(scratch);
    const int32_t shells = operators->r.cells;
    double *band = NULL;
    ALLOCATE(&scratch, band, BAND_COEFFICIENTS * shells);
    TRY(artefact_get_reals(reader, "band", band, BAND_COEFFICIENTS * (size_t)shells));
    TRY(population_lay_out(arena, operators->scheme, operators->tail, operators->dimensions,
                           &operators->r, band, population));
    for (int32_t axis = 0; axis < population_transport_axes(population); axis++)
        for (int32_t kind = 0; kind < stored_kinds(population); kind++)
            TRY(record_get_factor(reader, TRANSPORT_RECORDS[kind],
                                  &population->transport[axis][kind], 0, shells));
    return STATUS_OK;
}

#include "dg/operator/records.h"

#include <string.h>

static const char *const TRANSPORT_RECORDS[RADIAL_KINDS] = {
    "velocity", "turn", "rise", "rise_inflow", "fall", "fall_inflow", "turn_back"};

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

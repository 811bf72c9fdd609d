#include "operator/operators_file.h"

#include <math.h>
#include <string.h>

static const char KIND[] = "operators";
enum { FORMAT_VERSION = 1 };

static const char *const TRANSPORT_RECORDS[RADIAL_KINDS] = {"velocity",    "turn", "rise",
                                                            "rise_inflow", "fall", "fall_inflow"};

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

/* A factor is four records, so that the padding of its arrays stays out of the file. */
static void put_factor(ArtefactWriter *writer, const char *name, const RadialFactor *factor,
                       int32_t shells) {
    for (int32_t i = 0; i < 4; i++)
        artefact_put_reals(writer, name, factor->entry[i / 2][i % 2], (size_t)shells);
}

static Status get_factor(ArtefactReader *reader, const char *name, const RadialFactor *factor,
                         int32_t shells) {
    for (int32_t i = 0; i < 4; i++)
        TRY(artefact_get_reals(reader, name, factor->entry[i / 2][i % 2], (size_t)shells));
    return STATUS_OK;
}

Status operators_put(ArtefactWriter *writer, const Operators *operators) {
    SCOPED_ARENA(scratch);
    const int32_t shells = operators->r.cells;
    const Scales *scales = &operators->scales;
    const Impurities *impurities = &operators->impurities;
    const int32_t layout[] = {(int32_t)operators->scheme, operators->dimensions,
                              operators->gain_count, impurities->fit_count};
    const double constants[] = {scales->thermal_energy, scales->r_unit,
                                scales->speed,          scales->states_mass_ratio,
                                impurities->strength,   impurities->screening};
    double *band = NULL;
    ALLOCATE(&scratch, band, 4 * shells);
    for (int64_t k = 0; k < shells; k++)
        memcpy(band + 4 * k, operators->shells[k].band, sizeof operators->shells[k].band);

    artefact_put_text(writer, "inputs", operators->inputs);
    artefact_put_integers(writer, "layout", layout, COUNT_OF(layout));
    artefact_put_reals(writer, "constants", constants, COUNT_OF(constants));
    axis_put(writer, AXIS_R, &operators->r);
    axis_put(writer, AXIS_MU, &operators->mu);
    axis_put(writer, AXIS_PHI, &operators->phi);
    artefact_put_reals(writer, "band", band, 4 * (size_t)shells);
    for (int32_t kind = 0; kind < RADIAL_KINDS; kind++)
        put_factor(writer, TRANSPORT_RECORDS[kind], &operators->transport[kind], shells);
    put_factor(writer, "loss", &operators->loss, shells);
    for (int32_t i = 0; i < operators->gain_count; i++) {
        artefact_put_integers(writer, "gain_shift", &operators->gain[i].shift, 1);
        put_factor(writer, "gain", &operators->gain[i], shells);
    }
    for (int32_t i = 0; i < impurities->fit_count; i++) {
        const double point[] = {impurities->fit[i].doping, impurities->fit[i].factor};
        artefact_put_reals(writer, "impurity_fit", point, 2);
    }
    return STATUS_OK;
}

static Status get_header(ArtefactReader *reader, Arena *arena, Operators *operators) {
    const int32_t most_angles = 1 << 16, most_fit_points = 1 << 16;
    int32_t layout[4];
    double constants[6];
    TRY(artefact_get_text(reader, arena, "inputs", &operators->inputs));
    TRY(artefact_get_integers(reader, "layout", layout, COUNT_OF(layout)));
    TRY(artefact_get_reals(reader, "constants", constants, COUNT_OF(constants)));
    TRY(axis_get(reader, arena, AXIS_R, &operators->r));
    TRY(axis_get(reader, arena, AXIS_MU, &operators->mu));
    TRY(axis_get(reader, arena, AXIS_PHI, &operators->phi));
    if (layout[0] < 0 || layout[0] > SCHEME_PAPER || layout[1] < 1 || layout[1] > 2 ||
        layout[2] < 1 || layout[2] >= 2 * operators->r.cells || layout[3] < 0 ||
        layout[3] > most_fit_points || operators->mu.cells > most_angles / operators->phi.cells ||
        (layout[1] == 1 && operators->phi.cells != 1))
        return IMPOSSIBLE_RECORD("layout");
    if (constants[0] <= 0 || constants[1] <= 0 || constants[2] <= 0)
        return IMPOSSIBLE_RECORD("constants");
    operators->scheme = (Scheme)layout[0];
    operators->dimensions = layout[1];
    operators->gain_count = layout[2];
    operators->scales = (Scales){constants[0], constants[1], constants[2], constants[3]};
    operators->impurities = (Impurities){constants[4], constants[5], NULL, layout[3]};
    return STATUS_OK;
}

static Status get_collisions(ArtefactReader *reader, Arena *arena, Operators *operators) {
    const int32_t shells = operators->r.cells;
    TRY(get_factor(reader, "loss", &operators->loss, shells));
    ALLOCATE(arena, operators->gain, operators->gain_count);
    for (int32_t i = 0; i < operators->gain_count; i++) {
        int32_t shift = 0;
        TRY(artefact_get_integers(reader, "gain_shift", &shift, 1));
        if (shift <= -shells || shift >= shells)
            return IMPOSSIBLE_RECORD("gain_shift");
        TRY(radial_factor_new(arena, operators->stride, shift, &operators->gain[i]));
        TRY(get_factor(reader, "gain", &operators->gain[i], shells));
    }
    ImpurityFit *fit = NULL;
    ALLOCATE(arena, fit, operators->impurities.fit_count);
    for (int32_t i = 0; i < operators->impurities.fit_count; i++) {
        double point[2];
        TRY(artefact_get_reals(reader, "impurity_fit", point, 2));
        fit[i] = (ImpurityFit){point[0], point[1]};
    }
    operators->impurities.fit = fit;
    return STATUS_OK;
}

Status operators_get(ArtefactReader *reader, Arena *arena, Operators *operators) {
    *operators = (Operators){0};
    TRY(get_header(reader, arena, operators));
    const int32_t shells = operators->r.cells;
    double *band = NULL;
    ALLOCATE(arena, band, 4 * shells);
    TRY(artefact_get_reals(reader, "band", band, 4 * (size_t)shells));
    TRY(operators_lay_out(arena, band, operators));
    for (int32_t kind = 0; kind < RADIAL_KINDS; kind++)
        TRY(get_factor(reader, TRANSPORT_RECORDS[kind], &operators->transport[kind], shells));
    return get_collisions(reader, arena, operators);
}

Status operators_save(const char *path, const Operators *operators) {
    SCOPED_ARENA(scratch);
    ArtefactWriter *writer = NULL;
    TRY(artefact_create(&scratch, path, KIND, FORMAT_VERSION, &writer));
    TRY(operators_put(writer, operators));
    return artefact_commit(writer);
}

Status operators_load(Arena *arena, const char *path, Operators *operators) {
    SCOPED_ARENA(scratch);
    ArtefactReader *reader = NULL;
    TRY(artefact_open(&scratch, path, KIND, FORMAT_VERSION, &reader));
    TRY(operators_get(reader, arena, operators));
    return artefact_finish(reader);
}

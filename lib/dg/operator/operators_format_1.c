/* Format 1 holds one isotropic band, all phonons as one table, and the impurities' constants. */
#include "dg/operator/operators_file.h"

/* The entries of its records "layout" and "constants". */
enum { SCHEME, DIMENSIONS, GAIN_COUNT, FIT_COUNT, LAYOUT_SIZE };
enum { THERMAL_ENERGY, R_UNIT, SPEED, STATES_MASS_RATIO, STRENGTH, SCREENING, CONSTANTS_SIZE };

static Status get_phonons(ArtefactReader *reader, Arena *arena, int32_t gain_count,
                          Operators *operators) {
    SCOPED_ARENA(scratch);
    const int32_t shells = operators->r.cells;
    Process *process = &operators->processes[operators->process_count++];
    CollisionsBuilder builder;
    process->kind = &DEFORMATION_PHONONS;
    TRY(operators_start_collisions(arena, &scratch, operators, &builder));
    TRY(record_get_factor(reader, "loss", &builder.loss[0], 0, shells));
    for (int32_t i = 0; i < gain_count; i++) {
        const RadialFactor *gain = NULL;
        int32_t offset = 0;
        TRY(record_get_integer(reader, "gain_shift", 1 - shells, shells - 1, &offset));
        TRY(collisions_diagonal(&builder, (Route){0, 0, 0}, offset, &gain));
        TRY(record_get_factor(reader, "gain", gain, 0, shells));
    }
    return collisions_finish(&builder, &operators->uniform[operators->process_count - 1]);
}

static Status get_impurities(ArtefactReader *reader, Arena *arena, const double *stored,
                             int32_t fit_count, Operators *operators) {
    SCOPED_ARENA(scratch);
    const size_t points = (size_t)fit_count;
    double *numbers = NULL;
    ALLOCATE(arena, numbers, 3 + 2 * points);
    double *dopings = numbers + 3, *factors = dopings + points;
    numbers[0] = stored[STRENGTH];
    numbers[1] = stored[SCREENING];
    for (size_t i = 0; i < points; i++) {
        double point[2];
        TRY(artefact_get_reals(reader, "impurity_fit", point, 2));
        dopings[i] = point[0];
        factors[i] = point[1];
    }
    if (stored[STRENGTH] == 0)
        return STATUS_OK;
    Process *process = &operators->processes[operators->process_count++];
    *process = (Process){.kind = &IONISED_IMPURITIES, /* in the order of its constant_names */
                         .constants = {{numbers, 1},
                                       {numbers + 1, 1},
                                       {numbers + 2, 1},
                                       {dopings, points},
                                       {factors, points}}};
    CollisionsBuilder builder;
    TRY(operators_start_collisions(arena, &scratch, operators, &builder));
    return collisions_finish(&builder, &operators->uniform[operators->process_count - 1]);
}

Status operators_get_format_1(ArtefactReader *reader, Arena *arena, Operators *operators) {
    const int32_t most_fit_points = 1 << 16;
    int32_t layout[LAYOUT_SIZE];
    double constants[CONSTANTS_SIZE];
    TRY(artefact_get_text(reader, arena, "inputs", &operators->inputs));
    TRY(artefact_get_integers(reader, "layout", layout, LAYOUT_SIZE));
    TRY(artefact_get_reals(reader, "constants", constants, CONSTANTS_SIZE));
    TRY(axis_get(reader, arena, AXIS_R, &operators->r));
    TRY(record_get_angles(reader, arena, layout[DIMENSIONS], &operators->mu, &operators->phi));
    if (layout[SCHEME] < 0 || layout[SCHEME] > SCHEME_PAPER || layout[DIMENSIONS] < 1 ||
        layout[DIMENSIONS] > 2 || layout[GAIN_COUNT] < 1 ||
        layout[GAIN_COUNT] >= 2 * operators->r.cells || layout[FIT_COUNT] < 0 ||
        layout[FIT_COUNT] > most_fit_points)
        return IMPOSSIBLE_RECORD("layout");
    for (int32_t i = THERMAL_ENERGY; i <= STATES_MASS_RATIO; i++)
        if (constants[i] <= 0)
            return IMPOSSIBLE_RECORD("constants");
    operators->scheme = (Scheme)layout[SCHEME];
    operators->dimensions = layout[DIMENSIONS];
    operators->population_count = 1;
    ALLOCATE(arena, operators->populations, 1);
    operators->populations[0] =
        (Population){.name = "",
                     .valleys = 1,
                     .scales = {constants[THERMAL_ENERGY], constants[R_UNIT], constants[SPEED],
                                constants[STATES_MASS_RATIO]},
                     .anisotropy = {1, 1},
                     .mu = operators->mu,
                     .phi = operators->phi};
    TRY(record_get_shells(reader, arena, operators, &operators->populations[0]));
    TRY(operators_join(arena, operators));
    TRY(get_phonons(reader, arena, layout[GAIN_COUNT], operators));
    return get_impurities(reader, arena, constants, layout[FIT_COUNT], operators);
}

/* moments: what a state says, as CSV or VTK. */
#include "io/number.h"
#include "io/options.h"
#include "io/output.h"
#include "result/distribution.h"
#include "result/profile.h"
#include "result/terminals.h"
#include "result/vtk.h"
#include "state/state_file.h"

#include <string.h>

static struct {
    const char *output, *distribution;
    bool summary, vtk, stored[SERIES_COUNT];
} given;

static const Option OPTIONS[] = {
    {"output", 'o', "FILE", "write to FILE instead of stdout", .text = &given.output},
    {"summary", 0, NULL, "one row: the bias, the currents and the run's health",
     .flag = &given.summary},
    {"history", 0, NULL, "a transient's currents against time",
     .flag = &given.stored[SERIES_HISTORY]},
    {"snapshots", 0, NULL, "a transient's profile against time",
     .flag = &given.stored[SERIES_SNAPSHOTS]},
    {"admittance", 0, NULL, "a steady state's admittance against frequency",
     .flag = &given.stored[SERIES_ADMITTANCE]},
    {"distribution", 0, "X[,Y]", "f(kx, ky) at kz = 0, at this position in um",
     .text = &given.distribution},
    {"vtk", 0, NULL, "the profile as a .vtr file for ParaView", .flag = &given.vtk},
};

static const Command COMMAND = {
    .name = "moments",
    .summary = "density, velocity, energy, current, field and potential from a state",
    .operands = "[STATE]",
    .description =
        "Reads a state from step (stdin if none is named) and prints its profile as CSV: "
        "one row of means for each cell. One option may ask for another table instead.",
    .example = "moments state.gz -o profile.csv\nmoments state.gz --distribution 0.7",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .min_operands = 0,
    .max_operands = 1,
};

static Status measure_distribution(Arena *arena, const State *state, Series *table) {
    double *position = NULL;
    size_t count = 0;
    const char *text = given.distribution, *comma = strchr(text, ',');
    if (comma && state->grid.dimensions == 2) /* so that it is not taken for a decimal comma */
        TRY(arena_format(arena, &text, "%.*s %s", (int)(comma - text), text, comma + 1));
    if (number_parse_list(arena, text, &position, &count) != STATUS_OK ||
        count != (size_t)state->grid.dimensions)
        return INVALID("--distribution %s: give %s in um, without the unit", given.distribution,
                       state->grid.dimensions == 1 ? "X" : "X,Y");
    return distribution_measure(arena, state, (const double[2]){position[0], position[count - 1]},
                                table);
}

static Status choose_table(Arena *arena, const char *path, const State *state, Series *table) {
    static const char *const KEPT_BY[SERIES_COUNT] = {"--until", "--snapshots", "--admittance"};
    for (int32_t name = 0; name < SERIES_COUNT; name++) {
        if (given.stored[name]) {
            *table = state->series[name];
            return table->count > 0
                       ? STATUS_OK
                       : INVALID("%s holds no such table; run step with %s", path, KEPT_BY[name]);
        }
    }
    if (given.distribution)
        return measure_distribution(arena, state, table);
    return given.summary ? terminals_summary(arena, state, table)
                         : profile_append(arena, state, false, table);
}

static Status run(int argc, char **argv) {
    Operands operands;
    TRY(options_parse(&COMMAND, argc, argv, &operands));
    if (operands.done)
        return STATUS_OK;
    int32_t asked = given.summary + given.vtk + (given.distribution != NULL);
    for (int32_t name = 0; name < SERIES_COUNT; name++)
        asked += given.stored[name];
    if (asked > 1)
        return INVALID("ask for one table at a time; --help lists them");
    SCOPED_ARENA(arena);
    const char *path = operands.count > 0 ? operands.values[0] : "-";
    State *state = NULL;
    Output *output = NULL;
    Series table = {0};
    TRY(state_load(&arena, path, &state));
    TRY(output_open(&arena, given.output, &output));
    if (given.vtk) {
        TRY(vtk_write(output_stream(output), state));
    } else {
        TRY(choose_table(&arena, path, state, &table));
        series_write(output_stream(output), &table);
    }
    return output_commit(output);
}

int main(int argc, char **argv) {
    return tool_finish(COMMAND.name, run(argc, argv));
}

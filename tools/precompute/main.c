/* precompute: the collision and transport matrices of a case and a band. */
#include "dg/operator/operators_file.h"
#include "io/options.h"
#include "io/output.h"
#include "run/mesh_choice.h"
#include "waveform/waveform.h"

#include <math.h>

static struct {
    const char *output, *mesh, *refine, *drive;
    double max_bias, bulk, doping;
    int32_t accuracy, scheme;
    bool print_mesh, print_inputs, print_device, rates;
} given = {.max_bias = 1, .bulk = NAN, .accuracy = ACCURACY_NORMAL, .scheme = -1};

static const Option OPTIONS[] = {
    {"output", 'o', "FILE", "write to FILE instead of stdout", .text = &given.output},
    {"scheme", 0, "NAME", "balanced or paper, in place of the case's", .integer = &given.scheme,
     .choices = SCHEME_NAMES},
    {"mesh", 0, "FILE", "take the axes from this file's [mesh] section", .text = &given.mesh},
    {"accuracy", 0, "LEVEL", "of automatic axes: draft, normal (the default), fine or tail",
     .integer = &given.accuracy, .choices = ACCURACY_NAMES},
    {"max-bias", 0, "V",
     "the largest voltage, at a terminal or between contacts, that automatic axes must serve "
     "(default 1)",
     .number = &given.max_bias},
    {"drive", 0, "SHAPE", "serve this drive of step's too, on top of --max-bias",
     .text = &given.drive},
    {"refine", 0, "FACTORS", "multiply the numbers of cells: 2, or x=2,r=0.5",
     .text = &given.refine},
    {"bulk", 0, "KV_CM", "choose the mesh for uniform fields up to this, not for the device",
     .number = &given.bulk},
    {"print-mesh", 0, NULL, "print the whole [mesh] section instead", .flag = &given.print_mesh},
    {"print-inputs", 0, NULL, "print what the operators depend on, besides the band, instead",
     .flag = &given.print_inputs},
    {"print-device", 0, NULL, "print what step depends on, besides the operators, instead",
     .flag = &given.print_device},
    {"rates", 0, NULL, "print each scattering rate against energy instead, as CSV",
     .flag = &given.rates},
    {"doping", 0, "CM3", "the donor density for --rates (default 0)", .number = &given.doping},
};

static const Command COMMAND = {
    .name = "precompute",
    .summary = "the collision and transport matrices that step needs",
    .operands = "CASE BAND",
    .description =
        "Builds the operators from the case's material, temperature and momentum mesh, and from "
        "the table BAND that bandavg writes (- is stdin). They are compressed, checksummed and "
        "record their inputs. One file serves every bias and every geometry.\n\n"
        "Axes that the case leaves out are chosen here. To give step the same x and y axes at "
        "another accuracy, save --print-mesh and pass it to both tools as --mesh.",
    .example = "bandavg --model kane --case diode.ini | precompute diode.ini - -o operators.gz\n"
               "precompute diode.ini kane.csv --rates --doping 1e17",
    .options = OPTIONS,
    .option_count = COUNT_OF(OPTIONS),
    .min_operands = 2,
    .max_operands = 2,
};

static Status check_usage(void) {
    if (given.print_mesh + given.print_inputs + given.print_device + given.rates > 1)
        return INVALID("give only one of --print-mesh, --print-inputs, --print-device and --rates");
    if (given.doping < 0 || (given.doping > 0 && !given.rates))
        return INVALID("--doping %g: give a positive density, with --rates", given.doping);
    if (fabs(given.max_bias) > MESH_MOST_VOLTS || fabs(given.bulk) > 1e4)
        return INVALID("--max-bias goes up to 1000 V, and --bulk up to 10000 kV/cm");
    return STATUS_OK;
}

static Status choose_mesh(Arena *arena, const Band *band, Case *device) {
    Waveform drive;
    TRY(waveform_parse(arena, given.drive, fabs(given.max_bias), &drive));
    const MeshChoice choice = {
        .goal = {(Accuracy)given.accuracy, fmax(fabs(given.max_bias), waveform_peak(&drive))},
        .field = given.bulk,
        .path = given.mesh,
        .refine = given.refine};
    return mesh_choose(arena, &choice, band, device);
}

static Status print_text(Arena *arena, const Band *band, Case *device) {
    Output *output = NULL;
    TRY(output_open(arena, given.output, &output));
    FILE *stream = output_stream(output);
    if (given.rates) {
        Medium medium;
        TRY(medium_of(device, band, &medium));
        const double top = fmin(axis_end(&device->mesh[AXIS_R]), medium_reach(&medium));
        TRY(rates_write(stream, &medium, top,
                        (Site){.impurities = given.doping, .carriers = given.doping}));
    }
    if (given.print_inputs)
        operators_write_inputs(stream, device, band_valley_count(band) > 0);
    if (given.print_device)
        case_write_device(stream, device);
    if (given.print_device || given.print_mesh)
        case_write_mesh(stream, device);
    return output_commit(output);
}

static Status run(int argc, char **argv) {
    Operands operands;
    TRY(options_parse(&COMMAND, argc, argv, &operands));
    if (operands.done)
        return STATUS_OK;
    TRY(check_usage());
    SCOPED_ARENA(arena);
    Case device;
    Band *band = NULL;
    TRY(case_load(&arena, operands.values[0], &device));
    TRY(band_load(&arena, operands.values[1], &band));
    if (given.scheme >= 0)
        device.scheme = (Scheme)given.scheme;
    device.scheme_given |= given.scheme >= 0;
    TRY(choose_mesh(&arena, band, &device));
    /* A pipeline calls this tool several times, and only the call without --mesh should warn. */
    if (!given.mesh && isnan(given.bulk))
        case_warn(&device);
    if (!given.mesh && !band_lines(band))
        case_warn_of_orientation(&device, band_valley_count(band) > 0);
    if (given.print_mesh || given.print_inputs || given.print_device || given.rates)
        return print_text(&arena, band, &device);
    Operators operators;
    TRY(operators_build(&arena, &device, band, &operators));
    return operators_save(given.output, &operators);
}

int main(int argc, char **argv) {
    return tool_finish(COMMAND.name, run(argc, argv));
}

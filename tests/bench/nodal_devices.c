/* nodal_devices FIRST LAST FILE SET SCHEME ACCURACY: solves a set's random devices with those seeds
 * from cold, by she or drift-diffusion, and prints a CSV row for each. FILE holds the case at hand.
 */
#include "drift/remesh.h"
#include "io/number.h"
#include "io/options.h"
#include "io/output.h"
#include "io/spelling.h"
#include "support/nodal_rig.h"
#include "support/random_device.h"

#include <omp.h>

typedef struct {
    const char *path;
    int32_t set, scheme, accuracy;
} Trial;

static Status load(Arena *arena, const Trial *trial, const RandomDevice *device, NodalRig *rig) {
    Output *output = NULL;
    TRY(output_open(arena, trial->path, &output));
    fputs(device->text, output_stream(output));
    TRY(output_commit(output));
    return nodal_rig_load(arena, trial->path, (Accuracy)trial->accuracy, rig);
}

/* V/µm, by drift and diffusion. */
static Status peak_field(NodalRig *rig, double bias, double *field) {
    const Fineness fineness = {2, 0.5, 0.5, 0, 0.3, 0.05, 0};
    Course course;
    Stage *stage = NULL;
    rig->problem.voltages[rig->problem.swept] = bias;
    course_init(rig->arena, &rig->problem, NULL, &course);
    TRY(remesh_until_sure(&course, &fineness, (double[]){1, 1}, 0.1, &stage));
    *field = 0;
    for (int32_t node = 0; node + 1 < stage->nodes.count; node++)
        *field = fmax(*field, fabs(stage->band_edge[node + 1] - stage->band_edge[node]) *
                                  stage->field.thermal_energy / stage->nodes.length[node]);
    return STATUS_OK;
}

/* A junction's bias is cut until its field is under 1 MV/cm, or it is under a volt. A mirror image
 * gets the same cut. */
static Status limit_field(Arena *arena, const Trial *trial, uint32_t seed, double *bias) {
    const RandomDevice original = random_device(DEVICES_JUNCTIONS, seed - (seed + 1) % 2);
    NodalRig rig;
    TRY(load(arena, trial, &original, &rig));
    while (fabs(*bias) > 1) {
        double field = INFINITY;
        TRY(peak_field(&rig, copysign(*bias, original.bias), &field));
        if (field < 100)
            break;
        *bias *= 0.7;
    }
    return STATUS_OK;
}

static Status solve(const Trial *trial, uint32_t seed) {
    SCOPED_ARENA(arena);
    RandomDevice device = random_device((DeviceSet)trial->set, seed);
    NodalRig rig;
    NodalState state = {0};
    Status status = trial->set == DEVICES_JUNCTIONS ? limit_field(&arena, trial, seed, &device.bias)
                                                    : STATUS_OK;
    TRY(load(&arena, trial, &device, &rig));
    const double start = omp_get_wtime();
    if (status == STATUS_OK)
        status = trial->scheme == SCHEME_SHE ? nodal_rig_she(&rig, device.bias, &state)
                                             : nodal_rig_drift(&rig, device.bias, &state);
    const bool converged = status == STATUS_OK;
    printf("%u,%g,%d,%.6g,%d,%d,%.2f,%ld\n", seed, device.bias, converged,
           converged ? nodal_rig_current(&state) : 0, state.rounds, state.sweeps,
           omp_get_wtime() - start, converged ? (long)nodal_rig_negatives(&state) : 0L);
    if (!converged)
        warning("seed %u at %g V: %s\n%s", seed, device.bias, status_message(), device.text);
    return output_flush(stdout, "standard output");
}

static Status run(int argc, char **argv) {
    double first = 0, last = 0;
    if (argc != 7)
        return INVALID("give FIRST LAST FILE SET SCHEME ACCURACY");
    Trial trial = {.path = argv[3]};
    TRY(number_parse(argv[1], &first));
    TRY(number_parse(argv[2], &last));
    TRY(spelling_choose(argv[4], DEVICE_SET_NAMES, &trial.set));
    TRY(spelling_choose(argv[5], SCHEME_NAMES, &trial.scheme));
    TRY(spelling_choose(argv[6], ACCURACY_NAMES, &trial.accuracy));
    puts("seed,bias_V,converged,current_A_cm2,rounds,sweeps,seconds,negatives");
    for (uint32_t seed = (uint32_t)first; seed <= (uint32_t)last; seed++)
        TRY(solve(&trial, seed));
    return STATUS_OK;
}

int main(int argc, char **argv) {
    return tool_finish("nodal_devices", run(argc, argv));
}

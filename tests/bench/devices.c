/* devices FIRST LAST FILE [SET]: solves a set's random devices with those seeds from a cold start,
 * on normal automatic meshes, or draft ones for transistors, and prints a CSV row for
 * each. FILE holds the case at hand. */
#include "dg/view/view.h"
#include "io/number.h"
#include "io/options.h"
#include "io/output.h"
#include "result/terminals.h"
#include "support/random_device.h"
#include "support/rig.h"

#include <omp.h>
#include <string.h>

static Status solve(DeviceSet set, uint32_t seed, const char *path) {
    SCOPED_ARENA(arena);
    const RandomDevice device = random_device(set, seed);
    Output *output = NULL;
    State *state = NULL;
    TRY(output_open(&arena, path, &output));
    fputs(device.text, output_stream(output));
    TRY(output_commit(output));
    const double start = omp_get_wtime();
    const Accuracy accuracy = set == DEVICES_TRANSISTORS ? ACCURACY_DRAFT : ACCURACY_NORMAL;
    TRY(rig_state(&arena, path, (RigOptions){.bias = device.bias, .accuracy = accuracy}, &state));
    Convergence convergence = {0};
    const bool converged = rig_settle_telling(state, &convergence) == STATUS_OK;
    const Solution *solution = NULL;
    TRY(view_new(&arena, state, &solution));
    printf("%u,%g,%d,%.6g,%d,%d,%.2f,%d\n", seed, device.bias, converged,
           terminals_current(solution), state->newton_steps, state->krylov_iterations,
           omp_get_wtime() - start, convergence.unstable);
    if (!converged && !convergence.unstable)
        warning("seed %u: %s\n%s", seed, status_message(), device.text);
    return output_flush(stdout, "standard output");
}

static Status run(int argc, char **argv) {
    double first = 0, last = 0;
    int32_t set = 0;
    while (argc == 5 && DEVICE_SET_NAMES[set] && strcmp(DEVICE_SET_NAMES[set], argv[4]) != 0)
        set++;
    if (argc < 4 || argc > 5 || !DEVICE_SET_NAMES[set])
        return INVALID("give FIRST LAST FILE, and perhaps the name of a set");
    TRY(number_parse(argv[1], &first));
    TRY(number_parse(argv[2], &last));
    puts("seed,bias_V,converged,current_A_cm2,newton_steps,krylov_iterations,seconds,unstable");
    for (uint32_t seed = (uint32_t)first; seed <= (uint32_t)last; seed++)
        TRY(solve((DeviceSet)set, seed, argv[3]));
    return STATUS_OK;
}

int main(int argc, char **argv) {
    return tool_finish("devices", run(argc, argv));
}

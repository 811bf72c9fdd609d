#include "run/run.h"

#include "dg/solver/admittance.h"
#include "dg/state/state_file.h"
#include "io/output.h"
#include "parallel/ranks.h"
#include "run/outcome.h"
#include "run/resources.h"
#include "run/stop.h"

#include <string.h>
#include <unistd.h>

/* Leaves *state NULL unless the checkpoint is whole, and is this very run's. */
static void find_checkpoint(Arena *arena, const char *path, const Plan *plan, State **state) {
    State *saved = NULL;
    if (!path || access(path, F_OK) != 0)
        return;
    if (state_load(arena, path, &saved) != STATUS_OK)
        warning("starting afresh, as the checkpoint cannot be used: %s", status_message());
    else if (strcmp(saved->run, plan->description) != 0 ||
             strcmp(saved->operators.inputs, plan->operators.inputs) != 0 ||
             !operators_share_basis(&saved->operators, &plan->operators))
        warning("starting afresh, as %s belongs to a run with other inputs", path);
    else
        *state = saved;
}

/* A transient that goes on keeps its clock and its records. It starts in the old basis, which the
 * stepper moves to the new voltages. */
static Status continue_state(Arena *arena, const Plan *plan, State **state) {
    const State *from = plan->from;
    TRY(state_new(arena, &plan->operators, &plan->grid, from->kinetics.rest_voltages, state));
    TRY(state_adopt(*state, from));
    const size_t bytes =
        (size_t)plan->grid.cell_count * (size_t)from->kinetics.poisson.modes * sizeof(double);
    if (plan->grid.contacts != from->grid.contacts ||
        memcmp((*state)->kinetics.rest.electrons, from->kinetics.rest.electrons, bytes) != 0)
        return INVALID("its device is doped differently, or has other contacts; a transient can "
                       "only go on in the device where it began");
    memcpy((*state)->voltages, plan->voltages, sizeof plan->voltages);
    (*state)->time = from->time;
    (*state)->time_steps = from->time_steps;
    (*state)->series[SERIES_HISTORY] = from->series[SERIES_HISTORY];
    (*state)->series[SERIES_SNAPSHOTS] = from->series[SERIES_SNAPSHOTS];
    return STATUS_OK;
}

static void find_resting(const Plan *plan, const double *voltages, double *resting) {
    if (plan->grid.bulk)
        resting[BULK_FIELD] = 0;
    else
        equilibrium_voltages(&plan->grid, plan->operators.scales.thermal_energy, voltages, resting);
}

/* A steady run starts from a neighbour's state or else from equilibrium, with the terminals at
 * the voltages that its electrons belong to. */
static Status guess_state(Arena *arena, const Plan *plan, State **state) {
    TRY(state_new(arena, &plan->operators, &plan->grid, plan->voltages, state));
    if (plan->from)
        TRY(state_adopt(*state, plan->from));
    else
        kinetics_fill_equilibrium(&(*state)->kinetics, (*state)->values);
    find_resting(plan, plan->voltages, (*state)->voltages);
    if (plan->from) {
        double resting[CASE_MAX_TERMINALS] = {0};
        find_resting(plan, plan->from->kinetics.rest_voltages, resting);
        for (int32_t terminal = 0; terminal < plan->grid.terminal_count; terminal++)
            if (plan->grid.bulk || grid_is_contact(&plan->grid, terminal))
                (*state)->voltages[terminal] += plan->from->voltages[terminal] - resting[terminal];
    }
    return STATUS_OK;
}

static Status start_state(Arena *arena, const Plan *plan, State **state) {
    TRY(state_new(arena, &plan->operators, &plan->grid, plan->voltages, state));
    if (plan->operators.scheme == SCHEME_PAPER && !plan->grid.bulk)
        kinetics_fill_doping(&(*state)->kinetics, (*state)->values);
    else
        kinetics_fill_equilibrium(&(*state)->kinetics, (*state)->values);
    return STATUS_OK;
}

static Status first_state(Arena *arena, const Request *request, const Plan *plan, State **state) {
    find_checkpoint(arena, request->checkpoint_path, plan, state);
    if (*state) {
        if (ranks_self() == 0)
            fprintf(stderr, "step: resuming from %s\n", request->checkpoint_path);
        return STATUS_OK;
    }
    Status status = STATUS_OK;
    if (plan->has_steady)
        status = guess_state(arena, plan, state);
    else
        status = plan->from ? continue_state(arena, plan, state) : start_state(arena, plan, state);
    if (status == STATUS_INVALID && plan->from)
        status_add_context("--from %s", request->from_path);
    TRY(status);
    (*state)->run = plan->description;
    (*state)->swept = plan->swept;
    state_refresh(*state);
    return STATUS_OK;
}

static bool is_file(const char *path) {
    return path && strcmp(path, "-") != 0;
}

/* Returns the failure that it is given, with the state's path added to its message. */
static Status keep_unconverged(const Request *request, const State *state) {
    SCOPED_ARENA(scratch);
    const char *reason = NULL, *path = NULL;
    TRY(arena_format(&scratch, &reason, "%s", status_message()));
    TRY(arena_format(&scratch, &path, "%s.unconverged",
                     is_file(request->output_path) ? request->output_path : "state.gz"));
    if (request->checkpoint_path)
        unlink(request->checkpoint_path);
    if (state_save(path, state) != STATUS_OK)
        return FAILED("%s. The last state is lost: %s", reason, status_message());
    return FAILED("%s. The last state is in %s", reason, path);
}

static Status solve(const Request *request, const Plan *plan, State *state, Monitor *monitor,
                    Convergence *convergence) {
    if (plan->has_steady && state->series[SERIES_HISTORY].count == 0) {
        const Status status =
            steady_solve(state, plan->voltages, plan->steady, monitor, convergence);
        if (status != STATUS_OK)
            return convergence->gave_up ? keep_unconverged(request, state) : status;
    }
    if (plan->frequency_count > 0)
        TRY(admittance_solve(state, plan->frequencies, plan->frequency_count, monitor));
    return plan->has_transient ? transient_run(state, &plan->transient, monitor) : STATUS_OK;
}

static Status write_history(const char *path, const State *state) {
    SCOPED_ARENA(scratch);
    Output *output = NULL;
    TRY(output_open(&scratch, path, &output));
    series_write(output_stream(output), &state->series[SERIES_HISTORY]);
    return output_commit(output);
}

static bool same_output(const char *a, const char *b) {
    return strcmp(a, b) == 0 && strcmp(a, "/dev/null") != 0;
}

/* Finds out now, and not after the run, that an output cannot be written. */
static Status check_outputs(const Request *request) {
    const char *const paths[] = {request->output_path ? request->output_path : "-",
                                 request->history_path, request->checkpoint_path};
    if (!is_file(request->output_path) && isatty(STDOUT_FILENO))
        return INVALID("the state is binary and stdout is a terminal; give -o FILE, or pipe it");
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        if (is_file(paths[i]))
            TRY(output_check(paths[i]));
        for (size_t j = 0; paths[i] && j < i; j++)
            if (paths[j] && same_output(paths[i], paths[j]))
                return INVALID("two outputs go to %s; give the state, the history and the "
                               "checkpoint a file each",
                               paths[i]);
    }
    if (request->checkpoint_path && !is_file(request->checkpoint_path))
        return INVALID("a checkpoint cannot go to stdout; name a file");
    return STATUS_OK;
}

Status run_request(const Request *request) {
    SCOPED_ARENA(arena);
    Plan plan;
    State *state = NULL;
    Convergence convergence = {0};
    Monitor monitor = monitor_start(request->checkpoint_path, request->checkpoint_seconds);
    if (request->checkpoint_path)
        stop_prepare();
    TRY(request_plan(&arena, request, &plan));
    TRY(check_outputs(request));
    resources_limit_threads(&plan);
    TRY(first_state(&arena, request, &plan, &state));
    TRY(resources_announce(&plan, state));
    const Status status = solve(request, &plan, state, &monitor, &convergence);
    monitor_finish(&monitor);
    TRY(status);
    if (request->history_path && ranks_self() == 0)
        TRY(write_history(request->history_path, state));
    TRY(state_save(request->output_path, state));
    if (request->checkpoint_path && ranks_self() == 0)
        unlink(request->checkpoint_path);
    outcome_print(&plan, state, convergence);
    return STATUS_OK;
}

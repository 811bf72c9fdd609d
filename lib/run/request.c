#include "run/request.h"

#include "dg/mesh/automatic.h"
#include "dg/operator/operators_file.h"
#include "dg/solver/implicit.h"
#include "dg/state/state_file.h"
#include "io/capture.h"
#include "model/roles.h"
#include "parallel/ranks.h"
#include "run/resources.h"

#include <string.h>

static Status in_context(Status status, const char *context) {
    if (status != STATUS_OK)
        status_add_context("%s", context);
    return status;
}

/* A transient from a state keeps that state's voltages and swept terminal unless others are given.
 */
static Status choose_voltages(const Request *request, const Case *device, Plan *plan) {
    const bool goes_on = plan->from && plan->has_transient && !plan->from->grid.bulk &&
                         plan->from->grid.terminal_count == device->terminal_count;
    plan->swept = goes_on ? plan->from->swept : device->swept;
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        plan->voltages[terminal] =
            goes_on ? plan->from->voltages[terminal] : device->edges[terminal].voltage;
    if (request->sweep)
        TRY(in_context(case_find_terminal(device, request->sweep, &plan->swept), "--sweep"));
    if (goes_on && plan->from->time > 0 && plan->swept != plan->from->swept)
        return INVALID(
            "--sweep %s: the history in %s follows %s; change other terminals with --hold",
            request->sweep, request->from_path, device->edges[plan->from->swept].name);
    if (request->hold)
        TRY(in_context(request_hold(request->hold, device, plan->swept, plan->voltages), "--hold"));
    if (!isnan(request->bias))
        plan->voltages[plan->swept] = request->bias;
    return STATUS_OK;
}

static Status plan_device(Arena *arena, const Request *request, Case *device, Plan *plan) {
    TRY(choose_voltages(request, device, plan));
    TRY(waveform_parse(arena, request->drive, plan->voltages[plan->swept], &plan->transient.bias));
    MeshGoal goal = {ACCURACY_NORMAL, waveform_peak(&plan->transient.bias)};
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        goal.max_bias = fmax(goal.max_bias, fabs(plan->voltages[terminal]));
    TRY(automatic_space(arena, goal, device));
    TRY(case_check_size(device));
    device->swept = role_measured(device, plan->swept);
    return grid_build(arena, device, plan->operators.scales.thermal_energy, &plan->grid);
}

static Status plan_bulk(Arena *arena, const Request *request, Plan *plan) {
    plan->voltages[BULK_FIELD] = request->field;
    TRY(waveform_parse(arena, request->drive, request->field, &plan->transient.bias));
    return grid_build_bulk(arena, isnan(request->doping) ? 0 : request->doping, &plan->grid);
}

static Status plan_methods(Arena *arena, const Request *request, Plan *plan) {
    const bool given = !isnan(request->tolerance);
    plan->steady = (SteadyOptions){given && request->steady ? request->tolerance : STEADY_TOLERANCE,
                                   request->max_steps, request->verbose};
    plan->transient.method = request_method(request, ranks_count());
    plan->transient.limited = request->limiter;
    plan->transient.tolerance = given ? request->tolerance : IMPLICIT_TOLERANCE;
    plan->transient.until = request->until;
    plan->transient.snapshots = isnan(request->snapshots) ? 0 : request->snapshots;
    return request_frequencies(arena, request, &plan->frequencies, &plan->frequency_count);
}

/* Segments that only graze a shell would cut an explicit step to nothing. */
static Status check_method_suits_band(const Plan *plan) {
    if (plan->operators.segments && plan->has_transient &&
        !method_is_implicit(plan->transient.method))
        return INVALID("the full band takes only implicit time steps, so no rk2, rk3, limiter or "
                       "ranks; leave those out, or use BAND=epm-dos");
    return STATUS_OK;
}

static Status describe(Arena *arena, const Case *device, Plan *plan) {
    Capture *capture = NULL;
    TRY(capture_open(arena, &capture));
    FILE *stream = capture_stream(capture);
    if (plan->grid.bulk) {
        fprintf(stream, "[bulk]\ndoping = %.17g cm-3\n", plan->grid.tiles[0].doping[0]);
    } else {
        case_write_with_valence(stream, device);
        case_write_mesh(stream, device);
    }
    /* The state that it started from need not describe the same device again. */
    const char *earlier = plan->from ? plan->from->run : NULL, *head = NULL;
    TRY(capture_text(capture, &head));
    if (earlier && strncmp(earlier, head, strlen(head)) == 0)
        earlier += strlen(head);
    fprintf(stream, "\n[run]\nswept = %s\n", plan->grid.terminal_names[plan->swept]);
    for (int32_t terminal = 0; terminal < plan->grid.terminal_count; terminal++)
        fprintf(stream, "%s = %.17g\n", plan->grid.terminal_names[terminal],
                plan->voltages[terminal]);
    if (plan->has_steady)
        fprintf(stream, "steady_tolerance = %g\n", plan->steady.tolerance);
    if (plan->has_transient) {
        const Transient *transient = &plan->transient;
        fprintf(stream, "until = %.17g ps\nsnapshots = %.17g ps\nmethod = %s%s\ntolerance = %g\n",
                transient->until, transient->snapshots, METHOD_NAMES[transient->method],
                transient->limited ? " with the limiter" : "", transient->tolerance);
        waveform_write(stream, &transient->bias);
    }
    if (earlier)
        fprintf(stream, "\n# It started from the result of:\n%s", earlier);
    return capture_text(capture, &plan->description);
}

static Status load_inputs(Arena *arena, const Request *request, Case *device, Plan *plan) {
    TRY(case_load(arena, request->case_path, device));
    if (!isnan(request->field)) {
        case_make_bulk(device);
    } else if (request->mesh_path) {
        TRY(case_load_mesh(arena, request->mesh_path, device));
    }
    TRY(operators_load(arena, request->operators_path, &plan->operators));
    TRY(in_context(operators_fit(&plan->operators, device), request->operators_path));
    if (!request->from_path)
        return STATUS_OK;
    State *from = NULL;
    TRY(state_load(arena, request->from_path, &from));
    plan->from = from;
    if (request->drive && from->time > 0) { /* the drive goes on, on the same clock */
        plan->has_steady = false;
        if (isnan(request->bias) && isnan(request->field))
            return INVALID("%s is part of the way through a transient; give the --bias that the "
                           "drive rests on",
                           request->from_path);
    }
    if (!plan->has_steady && from->time >= request->until)
        return INVALID("%s is already at %g ps; give a later --until", request->from_path,
                       from->time);
    return STATUS_OK;
}

Status request_plan(Arena *arena, const Request *request, Plan *plan) {
    TRY(request_check(request, ranks_count()));
    *plan =
        (Plan){.has_steady = request->steady || request->drive, .has_transient = !request->steady};
    Case device;
    TRY(load_inputs(arena, request, &device, plan));
    TRY(isnan(request->field) ? plan_device(arena, request, &device, plan)
                              : plan_bulk(arena, request, plan));
    TRY(plan_methods(arena, request, plan));
    TRY(check_method_suits_band(plan));
    TRY(in_context(resources_check(plan), device.path));
    return describe(arena, &device, plan);
}

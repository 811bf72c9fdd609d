/* What can be said of a request without its operators. The pipeline asks this before it starts. */
#include "request/request.h"

#include "io/assignments.h"
#include "io/number.h"

#include <math.h>

const char *const METHOD_NAMES[6] = {"auto", "implicit", "implicit4", "rk2", "rk3", NULL};

static Status check_mode(const Request *request, int32_t ranks) {
    const bool timed = !isnan(request->until), bulk = !isnan(request->field);
    if (request->steady == timed)
        return INVALID("give either --steady or --until PS");
    if (!timed && (request->drive || request->history_path || request->limiter ||
                   !isnan(request->snapshots) || request->method != METHOD_AUTO))
        return INVALID("--drive, --history, --limiter, --method and --snapshots are for "
                       "transients; give --until PS in place of --steady");
    if (request->admittance && (timed || bulk))
        return INVALID("--admittance needs a device's steady state; give --steady, and no --field");
    if (bulk && (!isnan(request->bias) || request->sweep || request->hold))
        return INVALID("--field replaces the device, so it takes no --bias, --sweep or --hold");
    if (!bulk && !isnan(request->doping))
        return INVALID("--doping is for bulk runs; add --field, or set the doping in the case");
    if (request->limiter && method_is_implicit((Method)request->method))
        return INVALID("--limiter works on explicit steps; use --method rk2 or rk3");
    if (ranks > 1 && (!timed || request->drive || method_is_implicit((Method)request->method)))
        return INVALID("only explicit transients run on several ranks; find the steady state "
                       "without MPI, and go on from it with --from and --until, and no --drive");
    return STATUS_OK;
}

static Status check_range(const char *option, double value, double least, double most) {
    if (value < least || value > most)
        return INVALID("--%s %g is out of range; give %g to %g", option, value, least, most);
    return STATUS_OK;
}

static Status check_ranges(const Request *request) {
    TRY(check_range("bias", request->bias, -1e3, 1e3));
    TRY(check_range("field", request->field, -1e4, 1e4));
    TRY(check_range("doping", request->doping, 0, 1e23));
    TRY(check_range("until", request->until, 1e-9, 1e9));
    TRY(check_range("snapshots", request->snapshots, 1e-4 * request->until, 1e9));
    TRY(check_range("tolerance", request->tolerance, 1e-12, 0.1));
    TRY(check_range("checkpoint-seconds", request->checkpoint_seconds, 0, 1e9));
    return check_range("max-steps", request->max_steps, 1, 1e6);
}

Status request_check(const Request *request, int32_t ranks) {
    TRY(check_mode(request, ranks));
    return check_ranges(request);
}

Method request_method(const Request *request, int32_t ranks) {
    if (request->method != METHOD_AUTO)
        return (Method)request->method;
    return request->limiter || ranks > 1 ? METHOD_RK2 : METHOD_IMPLICIT4;
}

Status request_hold(const char *text, const Case *device, int32_t swept, double *voltages) {
    SCOPED_ARENA(scratch);
    Assignment *list = NULL;
    size_t count = 0;
    TRY(assignments_parse(&scratch, text, &list, &count));
    for (size_t i = 0; i < count; i++) {
        int32_t terminal = 0;
        TRY(case_find_terminal(device, list[i].name, &terminal));
        TRY(check_range("hold", list[i].value, -1e3, 1e3));
        if (terminal == swept)
            return INVALID("%s is the swept terminal; give its voltage with --bias", list[i].name);
        voltages[terminal] = list[i].value;
    }
    return STATUS_OK;
}

Status request_frequencies(Arena *arena, const Request *request, double **values, size_t *count) {
    if (!request->admittance)
        return STATUS_OK;
    const Status status = number_parse_list(arena, request->admittance, values, count);
    if (status != STATUS_OK)
        status_add_context("--admittance");
    for (size_t i = 0; status == STATUS_OK && i < *count; i++)
        TRY(check_range("admittance", (*values)[i], 0, 1e6));
    return status;
}

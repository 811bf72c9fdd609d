/* What operators depend on, and whether they suit a case. Apart from their building, so that the
 * pipeline can ask without loading BLAS and OpenMP. */
#include "dg/operator/operators.h"

#include "io/capture.h"

#include <string.h>

static void write_conditions(FILE *stream, const Case *device, bool has_valleys) {
    fprintf(stream, "temperature = %.17g K\n", device->temperature);
    if (has_valleys)
        fprintf(stream, "orientation = %s\n",
                CUBIC_DIRECTION_NAMES[device->orientation ? device->orientation : DIRECTION_100]);
    material_write_transport(stream, &device->material);
}

void operators_write_inputs(FILE *stream, const Case *device, bool has_valleys) {
    write_conditions(stream, device, has_valleys);
    fprintf(stream, "\n[mesh]\nscheme = %s\n", SCHEME_NAMES[device->scheme]);
    if (device->tail)
        fputs("tail = on\n", stream);
    axis_write(stream, AXIS_R, &device->mesh[AXIS_R]);
    axis_write(stream, AXIS_MU, &device->mesh[AXIS_MU]);
    if (device->dimensions == 2)
        axis_write(stream, AXIS_PHI, &device->mesh[AXIS_PHI]);
}

static Status check_conditions(const Operators *operators, const Case *device) {
    SCOPED_ARENA(scratch);
    Capture *capture = NULL;
    const char *wanted = NULL;
    TRY(capture_open(&scratch, &capture));
    write_conditions(capture_stream(capture), device, operators_have_valleys(operators));
    fputs("\n[mesh]\n", capture_stream(capture));
    TRY(capture_text(capture, &wanted));
    for (const char *made = operators->inputs; *wanted;) {
        const size_t length = strcspn(wanted, "\n");
        if (strncmp(made, wanted, length + 1) != 0)
            return INVALID("made with \"%.*s\", but %s has \"%.*s\"; run precompute on this case",
                           (int)strcspn(made, "\n"), made, device->path, (int)length, wanted);
        made += length + 1;
        wanted += length + 1;
    }
    return STATUS_OK;
}

static Status fit_axis(const Axis *made, AxisName name, Case *device) {
    Axis *wanted = &device->mesh[name];
    if (wanted->cells > 0 && !axis_equal(wanted, made))
        return INVALID("made on another %s mesh (%d cells to %g) than that of %s (%d cells to %g); "
                       "run precompute on this case, with the same --mesh",
                       AXIS_NAMES[name], made->cells, axis_end(made), device->path, wanted->cells,
                       axis_end(wanted));
    *wanted = *made;
    return STATUS_OK;
}

Status operators_fit(const Operators *operators, Case *device) {
    TRY(check_conditions(operators, device));
    if (operators->dimensions != device->dimensions)
        return INVALID("made for a %dD device, but %s is %dD; run precompute on this case",
                       operators->dimensions, device->path, device->dimensions);
    TRY(fit_axis(&operators->r, AXIS_R, device));
    TRY(fit_axis(&operators->mu, AXIS_MU, device));
    if (device->dimensions == 2)
        TRY(fit_axis(&operators->phi, AXIS_PHI, device));
    if (device->tail && !operators->tail)
        return INVALID("made without the \"tail = on\" of %s or its mesh; run precompute on this "
                       "case, with the same --mesh",
                       device->path);
    device->scheme = operators->scheme;
    device->tail = operators->tail;
    return STATUS_OK;
}

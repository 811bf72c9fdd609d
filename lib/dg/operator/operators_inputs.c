/* What operators depend on, and whether they suit a case. Apart from their building, so that the
 * pipeline can ask without loading BLAS and OpenMP. */
#include "dg/operator/operators.h"

#include "model/conditions.h"

void operators_write_inputs(FILE *stream, const Case *device, bool has_valleys) {
    conditions_write(stream, device, has_valleys);
    fprintf(stream, "\n[mesh]\nscheme = %s\n", SCHEME_NAMES[device->scheme]);
    if (device->tail)
        fputs("tail = on\n", stream);
    axis_write(stream, AXIS_R, &device->mesh[AXIS_R]);
    axis_write(stream, AXIS_MU, &device->mesh[AXIS_MU]);
    if (device->dimensions == 2)
        axis_write(stream, AXIS_PHI, &device->mesh[AXIS_PHI]);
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
    TRY(conditions_check(operators->inputs, operators->dimensions,
                         operators_have_valleys(operators), device));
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

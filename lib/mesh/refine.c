#include "mesh/refine.h"

#include "io/assignments.h"
#include "io/number.h"

#include <gsl/gsl_poly.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static void keep_face(const Axis *axis, double position, bool *kept) {
    const int32_t face = axis_find_face(axis, position);
    if (face >= 0)
        kept[face] = true;
}

static void mark_kept(const Case *device, AxisName name, const Axis *axis, bool *kept) {
    kept[axis->cells] = true;
    if (name == AXIS_PHI) /* the two halves stay each other's mirror images */
        kept[axis->cells / 2] = true;
    if (name > AXIS_Y)
        return;
    for (int32_t r = 0; r < device->region_count; r++) {
        const Region *region = &device->regions[r];
        const bool graded_on = device->dimensions == 1 && r > 0 && case_layer_goes_on(region);
        if (!graded_on)
            keep_face(axis, region->box.low[name], kept);
    }
    for (int32_t e = 0; e < device->edge_count; e++) {
        keep_face(axis, device->edges[e].line.low[name], kept);
        keep_face(axis, device->edges[e].line.high[name], kept);
    }
    for (int32_t i = device->gate_line_count; i < device->line_count; i++) {
        keep_face(axis, device->lines[i].line.low[name], kept);
        keep_face(axis, device->lines[i].line.high[name], kept);
    }
}

static Status no_room(double factor, AxisName name, const Axis *axis) {
    return INVALID("cannot refine the %d cells of %s by %g; the factor must be positive, and "
                   "the axis has room for %d cells",
                   axis->cells, AXIS_NAMES[name], factor, AXIS_MAX_CELLS[name]);
}

static Status refine_axis(Arena *arena, double factor, const Case *device, AxisName name,
                          Axis *axis) {
    SCOPED_ARENA(scratch);
    const Axis old = *axis;
    if (!(factor > 0) || factor * old.cells > AXIS_MAX_CELLS[name])
        return no_room(factor, name, &old);
    bool *kept = NULL;
    double *faces = NULL;
    ALLOCATE(&scratch, kept, old.cells + 1);
    ALLOCATE(arena, faces, ceil((factor + 1) * old.cells) + 1);
    mark_kept(device, name, &old, kept);
    int32_t cells = 0;
    faces[0] = old.faces[0];
    for (int32_t start = 0, end = 1; end <= old.cells; end++) {
        if (!kept[end])
            continue;
        const int32_t count = (int32_t)fmax(round(factor * (end - start)), 1);
        for (int32_t i = 1; i < count; i++) {
            const double index = start + (double)(end - start) * i / count;
            faces[++cells] = old.faces[(int32_t)index] +
                             (index - floor(index)) * axis_width(&old, (int32_t)index);
        }
        faces[++cells] = old.faces[end];
        start = end;
    }
    if (cells > AXIS_MAX_CELLS[name])
        return no_room(factor, name, &old);
    *axis = (Axis){cells, faces};
    return STATUS_OK;
}

static Status parse_factors(const char *text, RefineFactors *factors) {
    SCOPED_ARENA(scratch);
    double all = 1;
    Assignment *list = NULL;
    size_t count = 0;
    TRY(strchr(text, '=') ? assignments_parse(&scratch, text, &list, &count)
                          : number_parse(text, &all));
    *factors = (RefineFactors){0};
    for (int32_t name = 0; name < AXIS_COUNT; name++)
        factors->by_axis[name] = all;
    for (size_t i = 0; i < count; i++) {
        int32_t name = 0;
        while (name < AXIS_COUNT && strcasecmp(list[i].name, AXIS_NAMES[name]) != 0)
            name++;
        if (name == AXIS_COUNT)
            return INVALID("\"%s\" is no axis; use x, y, r, mu or phi", list[i].name);
        factors->by_axis[name] = list[i].value;
        factors->named[name] = true;
    }
    return STATUS_OK;
}

static Status blame(const char *text, Status status) {
    if (status != STATUS_OK)
        status_add_context("--refine %s", text);
    return status;
}

Status refine_parse(const char *text, RefineFactors *factors) {
    return blame(text, parse_factors(text, factors));
}

/* Each half of phi is rounded to whole cells, which can add one cell to the two together. The
 * factor f in the remedy therefore solves (f·mu + ½)(f·phi + 1) = the limit, and is rounded down.
 */
static Status check_angles(const Case *before, const Case *after) {
    const int32_t mu = after->mesh[AXIS_MU].cells, phi = after->mesh[AXIS_PHI].cells;
    if (mu * phi <= MESH_MAX_ANGLES)
        return STATUS_OK;
    const double old_mu = before->mesh[AXIS_MU].cells, old_phi = before->mesh[AXIS_PHI].cells;
    double lower = 0, upper = 0;
    gsl_poly_solve_quadratic(old_mu * old_phi, old_mu + 0.5 * old_phi, 0.5 - MESH_MAX_ANGLES,
                             &lower, &upper);
    upper = fmin(upper, fmin(AXIS_MAX_CELLS[AXIS_MU] / old_mu, AXIS_MAX_CELLS[AXIS_PHI] / old_phi));
    return INVALID("%d cells of mu times %d of phi are more than the limit of %d angular cells; "
                   "refine mu and phi by at most %g",
                   mu, phi, MESH_MAX_ANGLES, fmax(floor(100 * upper) / 100, 1));
}

Status refine_mesh(Arena *arena, const char *text, Case *device) {
    const Case before = *device;
    RefineFactors factors;
    TRY(refine_parse(text, &factors));
    for (AxisName name = AXIS_X; name < AXIS_COUNT; name++)
        if (device->mesh[name].cells > 0 && factors.by_axis[name] != 1)
            TRY(blame(text, refine_axis(arena, factors.by_axis[name], device, name,
                                        &device->mesh[name])));
    return blame(text, check_angles(&before, device));
}

static Status multiply(double factor, AxisName name, double *total) {
    const double product = number_tidy(*total * factor);
    if (!(product >= RESOLUTION_LEAST_FACTOR && product <= RESOLUTION_MOST_FACTOR))
        return INVALID("cannot refine %s by %g in all; keep the factor from %g to %g",
                       AXIS_NAMES[name], product, RESOLUTION_LEAST_FACTOR, RESOLUTION_MOST_FACTOR);
    *total = product;
    return STATUS_OK;
}

Status refine_resolution(Arena *arena, const char *text, bool has_levels, Case *device) {
    Resolution *resolution = &device->resolution;
    RefineFactors factors;
    TRY(refine_parse(text, &factors));
    for (AxisName name = AXIS_X; name <= AXIS_Y && (int32_t)name < device->dimensions; name++) {
        const double factor = factors.by_axis[name];
        if (resolution->fixed[name].cells == 0)
            TRY(blame(text, multiply(factor, name, &resolution->refine[name])));
        else if (factor != 1)
            TRY(blame(text, refine_axis(arena, factor, device, name, &resolution->fixed[name])));
    }
    return has_levels ? blame(text, multiply(factors.by_axis[AXIS_R], AXIS_R, &resolution->levels))
                      : STATUS_OK;
}

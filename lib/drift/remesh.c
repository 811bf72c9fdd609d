#include "drift/remesh.h"

#include "drift/coupled.h"
#include "mesh/spacing.h"

/* Of an axis's length: twenty times the tolerance to which the grid finds an edge's face. */
static const double THINNEST_CELL = 2e-7;

/* In one pass. An indicator that asks for more has not seen the feature's shape yet. */
static const double MOST_SPLITTING = 12;

/* The most that a mesh is refined along each axis for being small. */
static const double MOST_BONUS = 2;

static void pin_box(Spacing *spacing, const Box *box, int32_t axis) {
    spacing_pin(spacing, box->low[axis]);
    spacing_pin(spacing, box->high[axis]);
}

/* Faces lie on the ends of regions, edges and lines, but not between the layers of a smooth
 * profile. */
static Status start_spacing(Arena *arena, const Case *device, int32_t axis, int32_t demands,
                            Spacing *spacing) {
    const int32_t pins = 2 * (device->region_count + device->edge_count + device->line_count + 1);
    TRY(spacing_new(arena, demands + pins, pins, spacing));
    spacing_pin(spacing, 0);
    spacing_pin(spacing, device->size[axis]);
    for (int32_t r = 0; r < device->region_count; r++) {
        const Region *region = &device->regions[r];
        if (device->dimensions == 2)
            pin_box(spacing, &region->box, axis);
        else if (r > 0 && !case_layer_goes_on(region))
            spacing_pin(spacing, region->box.low[0]);
    }
    for (int32_t e = 0; e < device->edge_count; e++)
        pin_box(spacing, &device->edges[e].line, axis);
    for (int32_t l = 0; l < device->line_count; l++)
        pin_box(spacing, &device->lines[l].line, axis);
    spacing_sort_pins(spacing);
    return STATUS_OK;
}

/* Just fine enough to show where the features are: the pins, and the implants' peaks and sides. */
static Status first_axis(Arena *arena, const Case *device, int32_t axis, Axis *faces) {
    SCOPED_ARENA(scratch);
    const double length = device->size[axis], growth = 0.8;
    const double widest = length / (device->dimensions == 1 ? 40 : 6), at_pins = widest / 8;
    Spacing spacing;
    TRY(start_spacing(&scratch, device, axis, 1 + 2 * device->implant_count, &spacing));
    spacing_demand(&spacing, (Demand){0, length, widest, 0});
    for (int32_t pin = 0; pin < spacing.pin_count; pin++)
        if (device->dimensions == 1 || (pin > 0 && pin + 1 < spacing.pin_count))
            spacing_demand(&spacing,
                           (Demand){spacing.pins[pin], spacing.pins[pin], at_pins, growth});
    for (int32_t i = 0; i < device->implant_count; i++) {
        const Implant *implant = &device->implants[i];
        const double straggle = fmax(implant->straggle[axis], THINNEST_CELL * length);
        for (int32_t side = 0; side < 2; side++) {
            const double middle = axis == 0 ? implant->window[side] : implant->y;
            if (axis == 1 || implant->masked[side])
                spacing_demand(
                    &spacing, (Demand){middle - straggle, middle + straggle, 2 * straggle, growth});
        }
    }
    return spacing_divide(arena, &spacing, (AxisName)axis, faces);
}

static Status next_axis(const Stage *stage, int32_t axis, const double *counts, double growth,
                        double refine, Axis *faces) {
    SCOPED_ARENA(scratch);
    const Axis *old = &stage->grid.axes[axis];
    Spacing spacing;
    TRY(start_spacing(&scratch, stage->course->problem->device, axis, old->cells, &spacing));
    for (int32_t cell = 0; cell < old->cells; cell++) {
        const double size = axis_width(old, cell) / (refine * fmin(counts[cell], MOST_SPLITTING));
        spacing_extend(&spacing,
                       (Demand){old->faces[cell], old->faces[cell + 1],
                                fmax(size, THINNEST_CELL * axis_end(old)), growth / refine});
    }
    return spacing_divide(stage->course->arena, &spacing, (AxisName)axis, faces);
}

Status remesh(const Stage *stage, const double *energies, const Fineness *fineness,
              const double refine[2], Remeshing *next) {
    SCOPED_ARENA(scratch);
    const Axis *old = stage->grid.axes, *fixed = stage->course->problem->device->resolution.fixed;
    double *counts[2] = {NULL, NULL};
    for (int32_t axis = 0; axis < 2; axis++)
        ALLOCATE(&scratch, counts[axis], old[axis].cells);
    TRY(indicators_count(stage, energies, fineness, counts));
    *next = (Remeshing){{old[0], old[1]}, 0};
    const int32_t dimensions = stage->nodes.dimensions;
    double nodes = 1;
    for (int32_t axis = 0; axis < 2 && axis < dimensions; axis++) {
        double wanted = 1;
        for (int32_t cell = 0; cell < old[axis].cells; cell++) {
            wanted += counts[axis][cell];
            if (fixed[axis].cells == 0 &&
                axis_width(&old[axis], cell) > 4 * THINNEST_CELL * axis_end(&old[axis]))
                next->shortfall = fmax(next->shortfall, counts[axis][cell]);
        }
        nodes *= wanted;
    }
    const double bonus =
        fmin(fmax(pow(fineness->least_nodes / nodes, 1.0 / dimensions), 1), MOST_BONUS);
    for (int32_t axis = 0; axis < 2 && axis < dimensions; axis++)
        if (fixed[axis].cells == 0)
            TRY(next_axis(stage, axis, counts[axis], fineness->growth, bonus * refine[axis],
                          &next->axes[axis]));
    return STATUS_OK;
}

bool remeshing_is_idle(const Remeshing *next, const Stage *stage) {
    return axis_equal(&next->axes[0], &stage->grid.axes[0]) &&
           axis_equal(&next->axes[1], &stage->grid.axes[1]);
}

Status remesh_until_sure(Course *course, const Fineness *fineness, const double refine[2],
                         double tolerance, Stage **stage) {
    const int32_t most_passes = 12;
    const double rough = fmax(tolerance, 0.1), unrefined[2] = {1, 1};
    const Case *device = course->problem->device;
    Remeshing next = {{device->resolution.fixed[0], device->resolution.fixed[1]}, INFINITY};
    *stage = NULL;
    for (int32_t axis = 0; axis < 2 && axis < device->dimensions; axis++)
        if (next.axes[axis].cells == 0)
            TRY(first_axis(course->arena, device, axis, &next.axes[axis]));
    TRY(stage_new(course, next.axes, stage));
    TRY(coupled_ramp(*stage, rough));
    for (int32_t pass = 1; !remeshing_is_sure(&next); pass++) {
        const Stage *coarser = *stage;
        TRY(remesh(coarser, NULL, fineness, unrefined, &next));
        if (remeshing_is_sure(&next) || pass == most_passes) {
            TRY(remesh(coarser, NULL, fineness, refine, &next));
            next.shortfall = 0;
        }
        TRY(stage_new(course, next.axes, stage));
        TRY(coupled_solve_from(*stage, coarser, remeshing_is_sure(&next) ? tolerance : rough));
    }
    return STATUS_OK;
}

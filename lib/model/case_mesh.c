/* The [mesh] and [resolution] sections. */
#include "model/case_parts.h"

#include <math.h>

static const double LARGEST_R = 1e5;

/* Ten times the tolerance to which faces are matched, as a share of the axis. */
static const double THINNEST_CELL = 1e-8;

typedef struct {
    AxisName name;
    double start, end; /* the end of r is the file's choice */
    const char *unit;
} Extent;

typedef struct {
    const Entry *entry;
    int32_t cells;
    double end, growth;
} Run;

static Extent find_extent(const Case *device, AxisName name) {
    if (name <= AXIS_Y)
        return (Extent){name, 0, device->size[name], " um"};
    if (name == AXIS_MU)
        return (Extent){name, -1, 1, ""};
    return (Extent){name, 0, name == AXIS_R ? LARGEST_R : M_PI, ""};
}

static Status read_run(const Entry *entry, Extent extent, Run *run) {
    Phrase phrase;
    *run = (Run){.entry = entry, .end = extent.end, .growth = 1};
    TRY(phrase_start(&phrase, entry));
    TRY(phrase_take_count(&phrase, AXIS_MAX_CELLS[extent.name], &run->cells));
    const bool counted = phrase_take_word(&phrase, "cells") || phrase_take_word(&phrase, "cell");
    const bool bounded = extent.name != AXIS_PHI && phrase_take_word(&phrase, "to");
    if (!counted || (extent.name == AXIS_R && !bounded))
        return entry_blame(
            entry, INVALID("write it like '%s = %s'", entry->rule->name, entry->rule->example));
    const Quantity pure = {NULL, extent.start, extent.end};
    if (bounded)
        TRY(phrase_take(&phrase, extent.name <= AXIS_Y ? POSITION_RANGE : pure, &run->end));
    if (extent.name != AXIS_PHI && phrase_take_word(&phrase, "growth"))
        TRY(phrase_take(&phrase, (Quantity){NULL, 1 / AXIS_MAX_GROWTH, AXIS_MAX_GROWTH},
                        &run->growth));
    if (extent.name == AXIS_PHI && run->cells % 2 != 0)
        return entry_blame(entry,
                           INVALID("walls mirror phi about its middle; give an even number"));
    return phrase_finish(&phrase);
}

static Status check_end(Extent extent, Run *last) {
    if (extent.name == AXIS_R)
        return STATUS_OK;
    if (fabs(last->end - extent.end) > 1e-9 * (extent.end - extent.start))
        return entry_blame(last->entry,
                           INVALID("the mesh ends at %.15g%s, but %s ends at %.15g%s; end it there",
                                   last->end, extent.unit,
                                   extent.name == AXIS_MU ? "mu" : "the device", extent.end,
                                   extent.unit));
    last->end = extent.end;
    return STATUS_OK;
}

static Status read_runs(const Entry *entry, Extent extent, Run *runs, int32_t *cells) {
    const int32_t most = AXIS_MAX_CELLS[extent.name];
    for (Run *run = runs; entry; entry = entry->next, run++) {
        TRY(read_run(entry, extent, run));
        const double start = run == runs ? extent.start : run[-1].end;
        if (run->end <= start)
            return entry_blame(entry, INVALID("these cells start at %.15g%s, so they must end "
                                              "beyond it; 'to' gives a position, not a length",
                                              start, extent.unit));
        *cells += run->cells;
        if (*cells > most)
            return entry_blame(entry, INVALID("%d cells along %s are more than the limit of %d; "
                                              "use fewer",
                                              *cells, AXIS_NAMES[extent.name], most));
        if (!entry->next)
            TRY(check_end(extent, run));
    }
    return STATUS_OK;
}

static Status read_axis(Arena *arena, const Entry *entry, Extent extent, Axis *axis) {
    const int32_t run_count = entry_count(entry);
    int32_t cells = 0;
    Run *runs = NULL;
    double *faces = NULL;
    ALLOCATE(arena, runs, run_count);
    TRY(read_runs(entry, extent, runs, &cells));
    ALLOCATE(arena, faces, cells + 1);
    *axis = (Axis){cells, faces};
    faces[0] = extent.start;
    const double thinnest = THINNEST_CELL * (runs[run_count - 1].end - extent.start);
    for (const Run *run = runs; run < runs + run_count; faces += run->cells, run++) {
        axis_fill_run(faces, run->cells, run->end, run->growth);
        for (int32_t i = 0; i < run->cells; i++)
            if (!(faces[i + 1] - faces[i] > thinnest))
                return entry_blame(run->entry,
                                   INVALID("a cell is thinner than %g of the axis; use fewer "
                                           "cells, or a growth nearer 1",
                                           THINNEST_CELL));
    }
    return STATUS_OK;
}

Status case_check_faces(const Axis *axis, AxisName name, const Box *box, const char *kind,
                        const char *owner) {
    const double ends[] = {box->low[name], box->high[name]};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        if (axis_find_face(axis, ends[i]) < 0)
            return INVALID("no cell has a face at %s = %.15g um, where the %s %s ends; end a line "
                           "of cells there, or leave %s to the automatic mesh",
                           AXIS_NAMES[name], ends[i], kind, owner, AXIS_NAMES[name]);
    return STATUS_OK;
}

static Status check_faces(const Case *device, AxisName name, const Axis *axis) {
    for (const Region *region = device->regions; region < device->regions + device->region_count;
         region++)
        TRY(case_check_faces(axis, name, &region->box, "region", region->name));
    for (const Edge *edge = device->edges; edge < device->edges + device->edge_count; edge++)
        TRY(case_check_faces(axis, name, &edge->line, EDGE_KIND_NAMES[edge->kind], edge->name));
    return STATUS_OK;
}

/* An automatic mu or phi has too few cells to pass the limit with any other. */
static Status check_angles(const Case *device) {
    const int32_t mu = device->mesh[AXIS_MU].cells, phi = device->mesh[AXIS_PHI].cells;
    if (mu * phi > MESH_MAX_ANGLES)
        return INVALID("%d cells of mu times %d of phi are more than the limit of %d angular "
                       "cells; give mu at most %d cells, or phi at most %d",
                       mu, phi, MESH_MAX_ANGLES, MESH_MAX_ANGLES / phi,
                       MESH_MAX_ANGLES / mu / 2 * 2);
    return STATUS_OK;
}

static Status replace_axis(Arena *arena, const Section *section, const Case *device, AxisName name,
                           Axis *axis) {
    const Entry *entry = section_find(section, AXIS_NAMES[name]);
    if (!entry)
        return STATUS_OK;
    if (device->dimensions == 1 && (name == AXIS_Y || name == AXIS_PHI))
        return entry_blame(entry, INVALID("a 1D device has only x, r and mu; remove this line"));
    TRY(read_axis(arena, entry, find_extent(device, name), axis));
    return device->dimensions == 2 && name <= AXIS_Y
               ? entry_blame(entry, check_faces(device, name, axis))
               : STATUS_OK;
}

static Status read_mesh(Arena *arena, const Section *section, Case *device) {
    TRY(entry_switch(section_find(section, "tail"), &device->tail));
    for (AxisName name = AXIS_X; name < AXIS_COUNT; name++)
        TRY(replace_axis(arena, section, device, name, &device->mesh[name]));
    for (AxisName name = AXIS_MU; name <= AXIS_PHI; name++) {
        const Entry *entry = section_find(section, AXIS_NAMES[name]);
        if (entry)
            TRY(entry_blame(entry, check_angles(device)));
    }
    const Status status = case_check_size(device);
    return status == STATUS_OK ? status : section_blame(section, status);
}

/* A mesh with cells in momentum is DG's, whose cells in space have slopes and would be too few as
 * nodes. */
static void take_as_own(const Section *mesh, Case *device) {
    bool for_dg = device->tail;
    for (AxisName name = AXIS_R; name < AXIS_COUNT; name++)
        for_dg |= section_find(mesh, AXIS_NAMES[name]) != NULL;
    device->own_momentum_mesh |= for_dg;
    for (AxisName name = AXIS_X; name <= AXIS_Y && !for_dg; name++)
        if (section_find(mesh, AXIS_NAMES[name]))
            device->resolution.fixed[name] = device->mesh[name];
}

Status case_read_order(const Section *section, Case *device) {
    int32_t index = -1;
    TRY(entry_choice(section_find(section, "order"), ORDER_NAMES, &index));
    if (index >= 0)
        device->resolution.order = 2 * index + 1;
    return STATUS_OK;
}

static Status read_resolution(Arena *arena, const Section *section, Case *device) {
    const Quantity factor = {NULL, RESOLUTION_LEAST_FACTOR, RESOLUTION_MOST_FACTOR};
    Resolution *resolution = &device->resolution;
    int32_t accuracy = (int32_t)resolution->accuracy;
    TRY(entry_choice(section_find(section, "accuracy"), ACCURACY_NAMES, &accuracy));
    resolution->accuracy = (Accuracy)accuracy;
    TRY(case_read_order(section, device));
    TRY(entry_quantity(section_find(section, "refine_levels"), factor, &resolution->levels));
    for (AxisName name = AXIS_X; name <= AXIS_Y; name++) {
        const Entry *refine = section_find(section, name == AXIS_X ? "refine_x" : "refine_y");
        TRY(replace_axis(arena, section, device, name, &resolution->fixed[name]));
        if (refine && (resolution->fixed[name].cells > 0 || (int32_t)name >= device->dimensions))
            return entry_blame(refine, INVALID("the device has no automatic %s axis to refine; "
                                               "remove this line",
                                               AXIS_NAMES[name]));
        TRY(entry_quantity(refine, factor, &resolution->refine[name]));
    }
    return STATUS_OK;
}

Status case_read_meshes(Arena *arena, const Section *sections, Case *device) {
    const Section *mesh = settings_find(sections, "mesh");
    const Section *resolution = settings_find(sections, "resolution");
    if (mesh)
        TRY(read_mesh(arena, mesh, device));
    if (mesh && !resolution)
        take_as_own(mesh, device);
    return resolution ? read_resolution(arena, resolution, device) : STATUS_OK;
}

Status case_check_size(const Case *device) {
    double total = 1;
    for (AxisName name = AXIS_X; name < AXIS_COUNT; name++)
        total *= fmax(1, device->mesh[name].cells);
    if (total > MESH_MAX_CELLS)
        return INVALID("%.3g cells in all are more than the limit of %g; use fewer", total,
                       MESH_MAX_CELLS);
    return STATUS_OK;
}

void case_make_bulk(Case *device) {
    device->dimensions = 1;
    device->tail = false;
    device->resolution = RESOLUTION_NORMAL;
    device->line_count = device->gate_line_count = 0;
    for (AxisName name = AXIS_X; name < AXIS_COUNT; name++)
        device->mesh[name] = (Axis){0};
}

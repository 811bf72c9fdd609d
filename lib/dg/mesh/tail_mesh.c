/* The tail goes as exp(potential/kT), which a linear function follows only over a fraction of kT.
 * The mesh comes before any solution, so the field F is that of electrons that only drift, at a
 * velocity that saturates:
 *
 *     dF/dx = (q/ε) (n∞ (1 + F_c/F) - donors),
 *
 * with F = 0 at the cathode. n∞, the current over the saturated velocity, is found from ∫ F dx. */
#include "dg/mesh/tail_mesh.h"

#include "base/constants.h"

#include <math.h>

/* kT across a cell. At 1, the 50 nm diode at 2 V is off twofold at 1e-7 of its electrons. */
static const double LARGEST_DROP = 0.5;

/* F_c in V/µm, about silicon's. It only shares the voltage between ohmic and saturated layers. */
static const double SATURATING_FIELD = 0.8;

enum { STEPS_PER_CELL = 8 };

typedef struct {
    double width;     /* µm */
    double donors;    /* cm⁻³, net; holes are left out, so a p layer counts as undoped */
    double stiffness; /* q/ε, in V/µm² for each cm⁻³ */
} Slab;

Status tail_mesh_check(const Case *device) {
    if (device->tail && device->dimensions == 2)
        return INVALID("%s: the mesh for the tail is only for 1D devices; use ACCURACY=fine, and "
                       "no \"tail = on\"",
                       device->path);
    if (device->tail && device->scheme == SCHEME_PAPER)
        return INVALID("%s: the paper's scheme cannot resolve the tail; write \"scheme = "
                       "balanced\", and leave x and r out of [mesh]",
                       device->path);
    return STATUS_OK;
}

static void fill_slabs(const Case *device, Slab *slabs) {
    const Axis *x = &device->mesh[AXIS_X];
    const Region *region = device->regions, *last = region + device->region_count - 1;
    for (int32_t cell = 0; cell < x->cells; cell++) {
        const double centre = axis_centre(x, cell);
        while (region < last && region->box.high[0] < centre)
            region++;
        slabs[cell] = (Slab){
            axis_width(x, cell), fmax(doping_net(case_doping_at(device, region, centre, 0)), 0),
            1e-6 * ELEMENTARY_CHARGE / (region->permittivity * VACUUM_PERMITTIVITY)};
    }
}

/* Implicit Euler steps from one end, each a quadratic in F. Fills in each cell's drop in V, and
 * returns their sum. */
static double march(const Slab *slabs, int32_t cells, bool backwards, double saturated,
                    double *drops) {
    double field = 0, total = 0;
    for (int32_t i = 0; i < cells; i++) {
        const int32_t cell = backwards ? cells - 1 - i : i;
        const double step = slabs[cell].width / STEPS_PER_CELL, rise = step * slabs[cell].stiffness;
        drops[cell] = 0;
        for (int32_t j = 0; j < STEPS_PER_CELL; j++) {
            const double half = 0.5 * (field + rise * (saturated - slabs[cell].donors));
            field = half + sqrt(half * half + rise * saturated * SATURATING_FIELD);
            drops[cell] += field * step;
        }
        total += drops[cell];
    }
    return total;
}

/* The voltage rises with n∞, which is bisected on a logarithmic scale. */
static void estimate_drops(const Slab *slabs, int32_t cells, bool backwards, double voltage,
                           double *drops) {
    double low = 1, high = 1e26; /* cm⁻³ */
    while (high > low * (1 + 1e-6)) {
        const double middle = sqrt(low * high);
        *(march(slabs, cells, backwards, middle, drops) < voltage ? &low : &high) = middle;
    }
}

/* Hot electrons carry the field a little further into the anode than drift does, so a cell also
 * takes the field of the one before it. */
static Status count_parts(const Case *device, double voltage, double *parts) {
    SCOPED_ARENA(scratch);
    const int32_t cells = device->mesh[AXIS_X].cells;
    const double allowed = LARGEST_DROP * thermal_voltage_at(device->temperature);
    Slab *slabs = NULL;
    double *drops = NULL;
    ALLOCATE(&scratch, slabs, cells);
    ALLOCATE(&scratch, drops, cells);
    fill_slabs(device, slabs);
    for (int32_t backwards = 0; backwards < 2; backwards++) {
        estimate_drops(slabs, cells, backwards, voltage, drops);
        for (int32_t cell = 0; cell < cells; cell++) {
            const int32_t before = backwards ? cell + (cell + 1 < cells) : cell - (cell > 0);
            const double drop =
                fmax(drops[cell], drops[before] * slabs[cell].width / slabs[before].width);
            parts[cell] = fmax(parts[cell], fmax(ceil(drop / allowed), 1));
        }
    }
    return STATUS_OK;
}

Status tail_mesh_split(Arena *arena, double voltage, Case *device) {
    SCOPED_ARENA(scratch);
    const Axis old = device->mesh[AXIS_X];
    double *parts = NULL, *faces = NULL, total = 0;
    ALLOCATE(&scratch, parts, old.cells);
    TRY(count_parts(device, voltage, parts));
    for (int32_t cell = 0; cell < old.cells; cell++)
        total += parts[cell];
    if (total > AXIS_MAX_CELLS[AXIS_X])
        return INVALID("%s: the tail at %g V would need %.0f cells along x, and the limit is %d; "
                       "use ACCURACY=fine, and no \"tail = on\"",
                       device->path, voltage, total, AXIS_MAX_CELLS[AXIS_X]);
    if (case_has_holes(device) || device->edges[0].schottky || device->edges[1].schottky)
        warning(
            "%s: the mesh for the tail does not foresee the field of a p-n junction or Schottky "
            "barrier, and may resolve fewer decades there; compare with REFINE=x=2",
            device->path);
    ALLOCATE(arena, faces, total + 1);
    device->mesh[AXIS_X] = (Axis){(int32_t)total, faces};
    for (int32_t cell = 0; cell < old.cells; faces += (int32_t)parts[cell++])
        axis_fill_run(faces, (int32_t)parts[cell], old.faces[cell + 1], 1);
    return STATUS_OK;
}

/* In each tile, for every linear v and each axis d:
 *   ∫ E_d v - ∫ V ∂_d v + ∮ V̂ v n_d = 0,     -∫ εE·∇v + ∮ D̂ v = ∫ ρ v.
 * The fluxes are the hybridisable ones of Cockburn, Dong and Guzmán: D̂ = εE·n + τ (V - V̂), with V̂
 * such that D̂ is continuous. Unlike alternating fluxes they favour no direction, so a mirrored
 * device gives the mirrored field, and the field is of second order as well as the potential. */
#include "dg/field/poisson_ldg.h"

#include <math.h>

/* A linear combination of the entries of the Poisson vector. */
typedef struct {
    int32_t count, column[16];
    double value[16];
} Form;

/* One coefficient of a function along a tile's side: `mode` is 0 for its mean, 1 for its slope. */
typedef struct {
    int32_t tile, axis, side, mode;
} Trace;

static void form_add(Form *form, int32_t column, double value) {
    form->column[form->count] = column;
    form->value[form->count++] = value;
}

static void add_form(Sparse *matrix, int32_t row, double scale, const Form *form) {
    for (int32_t i = 0; i < form->count; i++)
        sparse_add(matrix, row, form->column[i], scale * form->value[i]);
}

static double outward(Trace trace) {
    return trace.side == HIGH ? 1 : -1;
}

/* Adds the trace of the function whose coefficients start at `first`. */
static void add_trace(Form *form, Trace trace, int32_t first, double scale) {
    if (trace.mode == 1) {
        form_add(form, first + 2 - trace.axis, scale);
    } else {
        form_add(form, first, scale);
        form_add(form, first + 1 + trace.axis, scale * outward(trace));
    }
}

/* A length that neither refining the mesh nor mirroring the device changes: that over which the
 * densest doping, depleted, or the electrons at a contact would bend the potential by a few kT.
 * With no doping it stops at 1000 times the device, as a weaker penalty would only lose digits. */
static double screening_length(const Grid *grid) {
    const double volts = 0.1;
    double length = 1000 * fmax(axis_end(&grid->axes[0]), axis_end(&grid->axes[1]));
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const Tile *tile = &grid->tiles[grid->tile_of[cell]];
        double density = fmax(fabs(tile->doping[0]), 1);
        for (int32_t face = 0; face < MAX_FACES; face++)
            if (tile->sides[face_axis(face)][face_side(face)].kind == CONTACT_SCHOTTKY)
                density = fmax(density, tile->sides[face_axis(face)][face_side(face)].electrons);
        length = fmin(length, sqrt(tile->permittivity * volts / (POISSON_CHARGE_SCALE * density)));
    }
    return length;
}

/* τ. On tiles wider than the length it weakens, or linear functions would be too stiff. */
static double penalty(const Poisson *poisson, Trace trace) {
    return poisson->grid->tiles[trace.tile].permittivity /
           fmax(poisson->penalty_length, grid_width(poisson->grid, trace.tile, trace.axis));
}

/* Adds scale · (εE·n + τV), seen from the trace's own tile. */
static void add_own_flux(const Poisson *poisson, Form *form, Trace trace, double scale) {
    add_trace(form, trace, poisson_field(poisson, trace.tile, trace.axis),
              scale * outward(trace) * poisson->grid->tiles[trace.tile].permittivity);
    add_trace(form, trace, poisson_potential(poisson, trace.tile), scale * penalty(poisson, trace));
}

/* V̂: imposed at a terminal, and otherwise such that the sides' D̂ sum to zero. */
static Form face_potential(const Poisson *poisson, Trace trace) {
    const Boundary *boundary = &poisson->grid->tiles[trace.tile].sides[trace.axis][trace.side];
    const int32_t next = grid_next_tile(poisson->grid, trace.tile, trace.axis, trace.side);
    Form form = {0};
    if (boundary->terminal >= 0) {
        if (trace.mode == 0) {
            form_add(&form, poisson_voltage(poisson, boundary->terminal), 1);
            form_add(&form, poisson->size - 1, boundary->offset);
        }
    } else if (next < 0) {
        add_own_flux(poisson, &form, trace, 1 / penalty(poisson, trace));
    } else {
        const Trace other = {next, trace.axis, 1 - trace.side, trace.mode};
        const double scale = 1 / (penalty(poisson, trace) + penalty(poisson, other));
        add_own_flux(poisson, &form, trace, scale);
        add_own_flux(poisson, &form, other, scale);
    }
    return form;
}

/* Adds scale · ∮ form · v / area to the three rows from `first`, one for each test function v. */
static void add_face_integral(Poisson *poisson, Trace trace, int32_t first, double scale,
                              const Form *form) {
    const double per_width = scale / grid_width(poisson->grid, trace.tile, trace.axis);
    if (trace.mode == 1) {
        add_form(&poisson->equations, first + 2 - trace.axis, per_width / 3, form);
    } else {
        add_form(&poisson->equations, first, per_width, form);
        add_form(&poisson->equations, first + 1 + trace.axis, per_width * outward(trace), form);
    }
}

static void add_face(Poisson *poisson, Trace trace) {
    const Grid *grid = poisson->grid;
    const Form potential = face_potential(poisson, trace);
    Form flux = {0};
    add_own_flux(poisson, &flux, trace, 1);
    for (int32_t i = 0; i < potential.count; i++)
        form_add(&flux, potential.column[i], -penalty(poisson, trace) * potential.value[i]);

    add_face_integral(poisson, trace, poisson_field(poisson, trace.tile, trace.axis),
                      outward(trace), &potential);
    add_face_integral(poisson, trace, poisson_potential(poisson, trace.tile), 1, &flux);
    add_form(&poisson->traces, poisson_trace(trace.tile, trace.axis, trace.side) + trace.mode, 1,
             &potential);
    const int32_t terminal = grid->tiles[trace.tile].sides[trace.axis][trace.side].terminal;
    if (terminal >= 0 && trace.mode == 0)
        add_form(&poisson->charges, terminal,
                 -grid_width(grid, trace.tile, 1 - trace.axis) / POISSON_CHARGE_SCALE, &flux);
}

static void add_interior(Poisson *poisson, int32_t tile) {
    const int32_t potential = poisson_potential(poisson, tile);
    for (int32_t mode = 0; mode < 3; mode++) {
        const double mass = mode == 0 ? 1 : 1.0 / 3;
        sparse_add(&poisson->equations, potential + mode, poisson_charge(poisson, tile) + mode,
                   -mass * POISSON_CHARGE_SCALE);
        for (int32_t axis = 0; axis < 2; axis++) {
            const int32_t field = poisson_field(poisson, tile, axis) + mode;
            sparse_add(&poisson->equations, field, field, mass);
        }
    }
    for (int32_t axis = 0; axis < 2; axis++) {
        const double gradient = 2 / grid_width(poisson->grid, tile, axis);
        const int32_t field = poisson_field(poisson, tile, axis);
        sparse_add(&poisson->equations, field + 1 + axis, potential, -gradient);
        sparse_add(&poisson->equations, potential + 1 + axis, field,
                   -gradient * poisson->grid->tiles[tile].permittivity);
    }
}

void poisson_ldg_assemble(Poisson *poisson) {
    poisson->penalty_length = screening_length(poisson->grid);
    for (int32_t tile = 0; tile < poisson->grid->tile_count; tile++) {
        add_interior(poisson, tile);
        for (int32_t i = 0; i < 8; i++)
            add_face(poisson, (Trace){tile, i / 4, i / 2 % 2, i % 2});
    }
}

#include "operator/operators.h"

#include "base/simd.h"
#include "io/capture.h"
#include "operator/collision.h"
#include "operator/transport.h"

#include <math.h>
#include <string.h>

/* kT. Above this the lattice's Maxwellian is below 1e-13, and the balanced scheme drops it from
 * the weight so that wide shells can hold hot electrons. */
static const double MAXWELLIAN_REACH = 30;

static ShellWeight weight_of(Scheme scheme, double floor_energy) {
    if (scheme == SCHEME_PAPER)
        return SHELL_FLAT;
    return floor_energy < MAXWELLIAN_REACH ? SHELL_MAXWELLIAN : SHELL_STATES;
}

static void project_equilibrium(Operators *operators) {
    double total = 0;
    for (int32_t k = 0; k < operators->r.cells; k++) {
        const Shell *shell = &operators->shells[k];
        const Quadrature rule = shell_quadrature(shell->low, shell->high);
        for (int32_t i = 0; i < rule.count; i++) {
            const double r = rule.point[i], energy = shell_energy(shell, r);
            const double electrons = rule.weight[i] * sqrt(r) * exp(-energy);
            const double share = rule.weight[i] * shell_weight(shell, r) * energy;
            operators->maxwellian[0][k] += electrons;
            operators->maxwellian[1][k] += electrons * shell_basis(shell, r);
            operators->energy[0][k] += share;
            operators->energy[1][k] += share * shell_basis(shell, r);
        }
        total += operators->maxwellian[0][k];
    }
    for (int32_t k = 0; k < operators->r.cells; k++) {
        operators->maxwellian[0][k] /= total;
        operators->maxwellian[1][k] /= total;
    }
}

Status operators_lay_out(Arena *arena, const double *band, Operators *operators) {
    const Axis *r = &operators->r;
    const int64_t stride = (int64_t)((r->cells + SIMD_LANES - 1) / SIMD_LANES) * SIMD_LANES;
    operators->stride = stride;
    ALLOCATE(arena, operators->shells, r->cells);
    for (int64_t k = 0; k < r->cells; k++) {
        Shell *shell = &operators->shells[k];
        *shell = (Shell){.low = r->faces[k], .high = r->faces[k + 1]};
        memcpy(shell->band, band + 4 * k, sizeof shell->band);
        shell->weight = weight_of(operators->scheme, shell->band[0]);
        shell_normalise(shell);
    }
    for (int32_t part = 0; part < 2; part++) {
        ALLOCATE(arena, operators->maxwellian[part], stride);
        ALLOCATE(arena, operators->energy[part], stride);
        ALLOCATE(arena, operators->basis_ends[part], stride);
        for (int32_t k = 0; k < r->cells; k++)
            operators->basis_ends[part][k] = shell_basis(&operators->shells[k], r->faces[k + part]);
    }
    project_equilibrium(operators);
    for (int32_t kind = 0; kind < RADIAL_KINDS; kind++) {
        const int32_t shift = (kind == RADIAL_FALL_INFLOW) - (kind == RADIAL_RISE_INFLOW);
        TRY(radial_factor_new(arena, stride, shift, &operators->transport[kind]));
    }
    TRY(radial_factor_new(arena, stride, 0, &operators->loss));
    operators->angle_count = operators->mu.cells * operators->phi.cells;
    return angles_build(arena, operators->dimensions, &operators->mu, &operators->phi,
                        &operators->angles);
}

/* The paper takes the tangent at the shell's middle. Balance needs a continuous band, so that
 * scheme takes the cubic through both faces' energies and slopes, limited to keep it rising. */
static void fit_band(const Operators *operators, const Band *band, int32_t k, double cubic[4]) {
    const double unit = operators->scales.r_unit, thermal = operators->scales.thermal_energy;
    const double low = operators->r.faces[k] * unit;
    const double high = fmin(operators->r.faces[k + 1] * unit, band_end(band));
    const double per_shell = (high - low) / thermal;
    if (operators->scheme == SCHEME_PAPER) {
        cubic[1] = band_slope(band, 0.5 * (low + high)) * per_shell;
        cubic[0] = band_energy(band, 0.5 * (low + high)) / thermal - 0.5 * cubic[1];
        return;
    }
    cubic[0] = band_energy(band, low) / thermal;
    const double rise = band_energy(band, high) / thermal - cubic[0];
    const double start = fmin(band_slope(band, low) * per_shell, 2.5 * rise);
    const double end = fmin(band_slope(band, high) * per_shell, 2.5 * rise);
    cubic[1] = start;
    cubic[2] = 3 * rise - 2 * start - end;
    cubic[3] = start + end - 2 * rise;
}

static void write_conditions(FILE *stream, const Case *device) {
    fprintf(stream, "temperature = %.17g K\n", device->temperature);
    material_write_transport(stream, &device->material);
}

void operators_write_inputs(FILE *stream, const Case *device) {
    write_conditions(stream, device);
    fprintf(stream, "\n[mesh]\nscheme = %s\n", SCHEME_NAMES[device->scheme]);
    axis_write(stream, AXIS_R, &device->mesh[AXIS_R]);
    axis_write(stream, AXIS_MU, &device->mesh[AXIS_MU]);
    if (device->dimensions == 2)
        axis_write(stream, AXIS_PHI, &device->mesh[AXIS_PHI]);
}

Status operators_build(Arena *arena, const Case *device, const Band *band, Operators *operators) {
    *operators = (Operators){
        .scheme = device->scheme,
        .dimensions = device->dimensions,
        .scales = scales_of(&device->material, device->temperature, band),
        .r = device->mesh[AXIS_R],
        .mu = device->mesh[AXIS_MU],
        .phi = device->mesh[AXIS_PHI],
    };
    const double reach = band_end(band) / operators->scales.r_unit;
    if (axis_end(&operators->r) > reach * (1 + 1e-9))
        return INVALID("%s: the mesh goes to r = %g, but the band's table ends at r = %g; end the "
                       "mesh there, or extend the table",
                       device->path, axis_end(&operators->r), reach);
    if (device->dimensions == 1)
        TRY(axis_uniform(arena, 0, M_PI, 1, &operators->phi));
    Capture *inputs = NULL;
    TRY(capture_open(arena, &inputs));
    operators_write_inputs(capture_stream(inputs), device);
    TRY(capture_text(inputs, &operators->inputs));

    double *cubics = NULL;
    ALLOCATE(arena, cubics, 4 * operators->r.cells);
    for (int32_t k = 0; k < operators->r.cells; k++)
        fit_band(operators, band, k, &cubics[4 * k]);
    TRY(operators_lay_out(arena, cubics, operators));
    transport_build(operators);
    return collision_build(arena, &device->material, operators);
}

static Status check_conditions(const Operators *operators, const Case *device) {
    SCOPED_ARENA(scratch);
    Capture *capture = NULL;
    const char *wanted = NULL;
    TRY(capture_open(&scratch, &capture));
    write_conditions(capture_stream(capture), device);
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
    device->scheme = operators->scheme;
    return STATUS_OK;
}

bool operators_share_basis(const Operators *a, const Operators *b) {
    if (a->scheme != b->scheme || a->dimensions != b->dimensions || !axis_equal(&a->r, &b->r) ||
        !axis_equal(&a->mu, &b->mu) || !axis_equal(&a->phi, &b->phi) ||
        fabs(a->scales.r_unit / b->scales.r_unit - 1) > 1e-9)
        return false;
    for (int32_t k = 0; k < a->r.cells; k++)
        if (fabs(a->energy[0][k] / b->energy[0][k] - 1) > 1e-6)
            return false;
    return true;
}

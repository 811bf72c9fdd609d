/* Poisson's equation against exact solutions. */
#include "base/quadrature.h"
#include "dg/kinetic/observables.h"
#include "support/devices.h"
#include "support/relative.h"

typedef double Function(double x, double y);

/* A function's coefficient of 1, s or t on a tile. */
static double project(const Grid *grid, int32_t tile, Function *function, int32_t mode) {
    const Quadrature rule = quadrature_gauss(5, -1, 1);
    double sum = 0;
    for (int32_t i = 0; i < 25; i++) {
        const double basis[] = {1, rule.point[i / 5], rule.point[i % 5]};
        double at[2];
        for (int32_t axis = 0; axis < 2; axis++)
            at[axis] = axis_centre(&grid->axes[axis], grid_position(grid, tile, axis)) +
                       basis[1 + axis] * grid_width(grid, tile, axis) / 2;
        sum += rule.weight[i / 5] * rule.weight[i % 5] / 4 * function(at[0], at[1]) * basis[mode];
    }
    return mode == 0 ? sum : 3 * sum;
}

/* `source` is div(εE) in V/µm². */
static const double *solve(const State *state, Function *source) {
    const Poisson *poisson = &state->kinetics.poisson;
    double *vector = state->field.poisson;
    for (int32_t tile = 0; tile < state->grid.tile_count; tile++)
        for (int32_t mode = 0; mode < poisson->modes; mode++)
            vector[poisson_charge(poisson, tile) + mode] =
                project(&state->grid, tile, source, mode) / POISSON_CHARGE_SCALE;
    poisson_solve(poisson, vector);
    return vector;
}

/* ε is 4 up to x = 0.5 and 12 beyond; D = 3x² + 1, so V(1) = -(0.625/4 + 1.375/12). */
static double line_source(double x, double y) {
    return 6 * x + 0 * y;
}

static double line_field(double x, double y) {
    return (3 * x * x + 1) / (x < 0.5 ? 4 : 12) + 0 * y;
}

static double line_potential(double x, double y) {
    const double integral = x * x * x + x + 0 * y;
    return x < 0.5 ? -integral / 4 : -0.625 / 4 - (integral - 0.625) / 12;
}

static void the_integral_formula_is_exact(void **unused) {
    (void)unused;
    const State *state = device_from(
        "[device]\nmaterial = silicon\ntemperature = 300 K\nlayer = 0.5 um 1e14 cm-3 permittivity "
        "4\n"
        "layer = 0.5 um 1e14 cm-3 permittivity 12\n[mesh]\nx = 3 cells to 0.5 um growth 1.7\n"
        "x = 2 cells to 1 um\n",
        (RigOptions){.bias = line_potential(1, 0)});
    const Poisson *poisson = &state->kinetics.poisson;
    const double *vector = solve(state, line_source);
    double residual[20] = {0}, charges[2];
    sparse_multiply_add(&poisson->equations, 1, vector, residual);
    for (int32_t i = 0; i < 10; i++) {
        const int32_t tile = i / 2, mode = i % 2;
        assert_within(vector[poisson_potential(poisson, tile) + mode],
                      project(&state->grid, tile, line_potential, mode), 1e-14);
        assert_within(vector[poisson_field(poisson, tile, 0) + mode],
                      project(&state->grid, tile, line_field, mode), 1e-14);
    }
    for (int32_t row = 0; row < 20; row++)
        assert_within(residual[row], 0, 1e-13);
    observe_terminal_charges(&state->kinetics, &state->field, charges);
    assert_relative(charges[0] * POISSON_CHARGE_SCALE, 1, 1e-13);
    assert_relative(charges[1] * POISSON_CHARGE_SCALE, -4, 1e-13);
}

/* V = sin(πx) g(y): zero on the contacts, flat at y = 0 and 1, and with V and ε dV/dy continuous
 * where ε falls from 12 to 4 at y = 0.5. */
static double permittivity_at(double y) {
    return y < 0.5 ? 12 : 4;
}

static double plane_potential(double x, double y) {
    return sin(M_PI * x) * (1 + 4 * cos(M_PI * y) / permittivity_at(y));
}

static double plane_field_x(double x, double y) {
    return -M_PI * cos(M_PI * x) * (1 + 4 * cos(M_PI * y) / permittivity_at(y));
}

static double plane_field_y(double x, double y) {
    return 4 * M_PI * sin(M_PI * x) * sin(M_PI * y) / permittivity_at(y);
}

static double plane_source(double x, double y) {
    return M_PI * M_PI * sin(M_PI * x) * (permittivity_at(y) + 8 * cos(M_PI * y));
}

/* The root mean square distances of the potential and the field from their projections. */
static void plane_errors(const char *refine, double errors[3]) {
    const State *state =
        device_from("[device]\nmaterial = silicon\ntemperature = 300 K\n"
                    "[region low]\nx = 0 um to 1 um\ny = 0 um to 0.5 um\ndoping = 1e14 "
                    "cm-3\npermittivity = 12\n"
                    "[region high]\nx = 0 um to 1 um\ny = 0.5 um to 1 um\ndoping = 1e14 "
                    "cm-3\npermittivity = 4\n"
                    "[contact left]\nx = 0 um\n[contact right]\nx = 1 um\n"
                    "[mesh]\nx = 4 cells growth 1.2\ny = 2 cells to 0.5 um\ny = 3 cells to 1 um\n"
                    "r = 2 cells to 9\nmu = 2 cells\nphi = 2 cells\n",
                    (RigOptions){.refine = refine});
    Function *const exact[] = {plane_potential, plane_field_x, plane_field_y};
    const double *vector = solve(state, plane_source);
    for (int32_t part = 0; part < 3; part++) {
        double sum = 0;
        for (int32_t tile = 0; tile < state->grid.tile_count; tile++)
            for (int32_t mode = 0; mode < 3; mode++)
                sum += grid_area(&state->grid, tile) / (mode == 0 ? 1 : 3) *
                       pow(vector[9 * tile + 3 * part + mode] -
                               project(&state->grid, tile, exact[part], mode),
                           2);
        errors[part] = sqrt(sum);
    }
}

static void ldg_is_of_second_order_across_a_permittivity_jump(void **unused) {
    (void)unused;
    double coarse[3], fine[3];
    plane_errors("x=4,y=4", coarse);
    plane_errors("x=8,y=8", fine);
    assert_true(fine[0] < 2e-3);
    assert_true(log2(coarse[0] / fine[0]) > 1.9);
    for (int32_t part = 1; part < 3; part++)
        assert_true(log2(coarse[part] / fine[part]) > 1.5);
}

/* Shoots the Poisson–Boltzmann equation from the middle of a 12 nm half body with 1e15 donors,
 * given the potential there over that of 1e19 electrons. Returns the voltage on the far side of
 * 2 nm of oxide, and gives the electrons in cm⁻³ µm. */
static double shoot(double potential, double *electrons) {
    const int32_t steps = 20000;
    const double thermal = BOLTZMANN * 300 / ELEMENTARY_CHARGE, step = 0.012 / steps;
    double slope = 0;
    *electrons = 0;
    for (int32_t i = 0; i < steps && potential < 1; i++) {
        potential += slope * step / 2;
        const double density = 1e19 * exp(potential / thermal);
        slope += POISSON_CHARGE_SCALE / 11.7 * (density - 1e15) * step;
        potential += slope * step / 2;
        *electrons += density * step;
    }
    return potential + slope * 11.7 / 3.9 * 0.002;
}

static double exact_inversion_charge(double gate) {
    double low = -1, high = 0, electrons = 0;
    for (int32_t i = 0; i < 50; i++)
        *(shoot(0.5 * (low + high), &electrons) < gate ? &low : &high) = 0.5 * (low + high);
    return electrons;
}

static void a_long_channel_holds_the_poisson_boltzmann_charge(void **unused) {
    (void)unused;
    const double gates[] = {-0.25, 0, 0.5};
    for (size_t i = 0; i < COUNT_OF(gates); i++) {
        State *state = device_from(
            scratch_format(
                "[device]\nmaterial = silicon\ntemperature = 300 K\n"
                "[region source]\nx = 0 nm to 20 nm\ny = 0 nm to 12 nm\ndoping = 1e19 cm-3\n"
                "[region channel]\nx = 20 nm to 320 nm\ny = 0 nm to 12 nm\ndoping = 1e15 cm-3\n"
                "[region oxide]\nx = 0 nm to 320 nm\ny = 12 nm to 14 nm\ntype = oxide\n"
                "permittivity = 3.9\n[contact source]\nx = 0 nm\ny = 0 nm to 12 nm\n"
                "[gate gate]\nx = 20 nm to 320 nm\ny = 14 nm\nvoltage = %g V\n"
                "[mesh]\nx = 4 cells to 20 nm growth 0.6\nx = 14 cells to 320 nm growth 1.35\n"
                "y = 10 cells to 12 nm growth 0.7\ny = 1 cell to 14 nm\n"
                "r = 6 cells to 25\nmu = 2 cells\nphi = 2 cells\n",
                gates[i]),
            (RigOptions){0});
        assert_ok(rig_settle(state));
        double electrons = 0;
        for (int32_t cell = state->grid.cell_count - 10; cell < state->grid.cell_count; cell++)
            electrons += observe_density(&state->kinetics, state->values, cell) *
                         grid_width(&state->grid, state->grid.tile_of[cell], 1);
        assert_relative(electrons, exact_inversion_charge(gates[i]), 3e-3);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_integral_formula_is_exact),
        scratch_test(ldg_is_of_second_order_across_a_permittivity_jump),
        scratch_test(a_long_channel_holds_the_poisson_boltzmann_charge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Holes at rest, body and Schottky contacts, and terminals that face air. */
#include "dg/kinetic/observables.h"
#include "dg/kinetic/rate.h"
#include "dg/state/state_file.h"
#include "numeric/vector.h"
#include "support/devices.h"
#include "support/ellipsoids.h"
#include "support/relative.h"

#include <gsl/gsl_rng.h>

#define MOMENTA "r = 8 cells to 24 growth 1.2\nmu = 2 cells to 1\n"

static const char *line_device(const char *material, double kelvin, const char *rest) {
    return scratch_format("[device]\nmaterial = %s\ntemperature = %g K\n%s" MOMENTA, material,
                          kelvin, rest);
}

static const char PN[] = "layer = 200 nm 2e17 cm-3\nlayer = 300 nm 1e17 cm-3 acceptors\n[mesh]\n"
                         "x = 50 cells to 500 nm\n";

/* An implanted n-MOSFET with its contacts on top, beside air, and a Schottky contact on its drain.
 */
static const char PLANAR[] =
    "[device]\nmaterial = silicon-full\ntemperature = 300 K\n"
    "[region body]\nx = 0 to 120 nm\ny = 0 to 60 nm\nacceptors = 1e18 cm-3\n"
    "[region oxide]\nx = 40 to 80 nm\ny = 60 to 63 nm\ntype = oxide\npermittivity = 3.9\n"
    "[region cap]\nx = 100 to 120 nm\ny = 60 to 66 nm\ndoping = 1e18 cm-3\n"
    "[implant left]\ndonors = 1e19 cm-3\nx = 0 to 40 nm\ny = 60 nm\nstraggle = 10 nm\n"
    "[implant right]\ndonors = 1e19 cm-3\nx = 80 to 120 nm\ny = 60 nm\nstraggle = 10 nm\n"
    "[contact source]\nx = 0 to 20 nm\ny = 60 nm\n"
    "[contact metal]\nx = 100 to 120 nm\ny = 66 nm\nbarrier = 0.3 eV\n"
    "[contact body]\ny = 0 nm\n"
    "[gate gate]\nx = 40 to 80 nm\ny = 63 nm\n"
    "[mesh]\nx = 12 cells to 120 nm\ny = 6 cells to 60 nm growth 0.7\ny = 2 cells to 66 "
    "nm\n" MOMENTA "phi = 2 cells\n";
enum { SOURCE, METAL, BODY, GATE };

static const double PERMITTIVITY = 11.7;

static double mean_of(const State *state, const double *coefficients, int32_t cell) {
    return coefficients[cell * state->kinetics.poisson.modes];
}

static double potential_of(const State *state, int32_t tile) {
    return state->field.poisson[poisson_potential(&state->kinetics.poisson, tile)];
}

static double *rate_of(const State *state) {
    double *rate = device_vector(state);
    rate_apply(&state->kinetics, &state->field, NULL, RATE_ALONE, rate);
    return rate;
}

static State *at_rest_at(const State *like, const double *voltages) {
    State *state = NULL;
    assert_ok(state_new(scratch_arena(), &like->operators, &like->grid, voltages, &state));
    kinetics_fill_equilibrium(&state->kinetics, state->values);
    state_refresh(state);
    return state;
}

/* With the tails of the majority carriers, an abrupt junction has
 * W = √(2ε (Vbi - V - 2kT/q)/q · (1/Na + 1/Nd)). */
static void a_junction_has_its_built_in_voltage_and_width(void **unused) {
    (void)unused;
    for (int32_t i = 0; i < 2; i++) {
        const double bias = -1.5 * i;
        const State *state =
            device_from(line_device("silicon-full", 300, PN), (RigOptions){.bias = bias});
        const double thermal = state->operators.scales.thermal_energy;
        const double built_in = thermal * log(2e17 * 1e17 / pow(state->grid.intrinsic_density, 2));
        assert_relative(state->grid.intrinsic_density, 1e10, 0.15);
        assert_within(potential_of(state, 0) - potential_of(state, 49), built_in - bias, 1e-4);
        double width = 0;
        for (int32_t cell = 0; cell < 50; cell++)
            width += 0.01 * (1 - mean_of(state, state->field.density, cell) / 2e17 -
                             mean_of(state, state->field.holes, cell) / 1e17);
        assert_relative(width,
                        sqrt(2 * PERMITTIVITY * (built_in - bias - 2 * thermal) /
                             POISSON_CHARGE_SCALE * (1 / 2e17 + 1 / 1e17)),
                        2e-3);
    }
}

/* Each cell against its own density, which spans up to 200 decades. */
static void assert_at_rest(const State *state) {
    const double *rate = rate_of(state);
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++)
        for (int64_t i = 0; i < state->kinetics.cell_size; i++)
            assert_within(rate[kinetics_row(&state->kinetics, cell, 0) + i], 0,
                          1e-7 * mean_of(state, state->field.density, cell));
}

static void at_equal_voltages_all_is_at_rest(void **unused) {
    (void)unused;
    const char *const schottky = "layer = 100 nm 0 cm-3\n[contact left]\nbarrier = 0.2 eV\n"
                                 "[contact right]\nbarrier = 0.7 eV\n[mesh]\nx = 9 cells\n";
    const char *const pin =
        "layer = 50 nm 1e18 cm-3 acceptors\nlayer = 100 nm 0 cm-3\n[mesh]\nx = 30 cells\n";
    assert_at_rest(device_from(line_device("silicon-full", 300, PN), (RigOptions){0}));
    assert_at_rest(device_from(line_device("gan", 77, PN), (RigOptions){0}));
    assert_at_rest(device_from(line_device("gaas", 77, schottky), (RigOptions){0}));
    assert_at_rest(device_from(line_device("silicon", 300, pin), (RigOptions){0}));
    const State *planar = device_from(PLANAR, (RigOptions){0});
    assert_at_rest(planar);
    assert_at_rest(at_rest_at(planar, (double[]){0.3, 0.3, 0.3, 1.5}));
}

/* A change of every electron and voltage, which also moves the holes between contacts. */
static void assert_linearised(State *state) {
    const double step = 1e-6;
    const Kinetics *kinetics = &state->kinetics;
    const int32_t terminals = state->grid.terminal_count;
    double *direction = device_vector(state), *linear = device_vector(state), *sides[2];
    double voltages[CASE_MAX_TERMINALS], charges[3][CASE_MAX_TERMINALS];
    rig_disturb(state, 1, 0.1);
    for (int64_t i = 0; i < kinetics->size; i++)
        direction[i] = state->values[i] * (0.3 + sin((double)i));
    for (int32_t terminal = 0; terminal < terminals; terminal++)
        voltages[terminal] = cos(2 * terminal);
    MeanField change;
    assert_ok(mean_field_new(scratch_arena(), kinetics, &change));
    mean_field_update_change(kinetics, &state->field, direction, voltages, &change);
    rate_apply(kinetics, &state->field, &change, RATE_ALONE, linear);
    observe_terminal_charges(kinetics, &change, charges[2]);
    for (int32_t side = 0; side < 2; side++) {
        const double move = side == 0 ? -step : 2 * step;
        vector_combine(kinetics->size, 1, state->values, move, direction, state->values);
        vector_combine(terminals, 1, state->voltages, move, voltages, state->voltages);
        state_refresh(state);
        sides[side] = rate_of(state);
        observe_terminal_charges(kinetics, &state->field, charges[side]);
    }
    vector_combine(kinetics->size, 0.5 / step, sides[1], -0.5 / step, sides[0], sides[1]);
    assert_true(device_distance(state, linear, sides[1]) < 1e-6);
    double electrons = 0;
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++)
        electrons += grid_area(&state->grid, state->grid.tile_of[cell]) *
                     mean_of(state, change.density, cell);
    for (int32_t terminal = 0; terminal < terminals; terminal++)
        assert_relative(charges[2][terminal],
                        (charges[1][terminal] - charges[0][terminal]) / (2 * step), 1e-5);
    /* Gauss's law: so the total currents sum to zero. */
    assert_relative(vector_total(terminals, charges[2]), electrons, 1e-9);
}

static void the_jacobian_and_the_charges_follow_the_holes(void **unused) {
    (void)unused;
    const char *const npn = "layer = 50 nm 1e18 cm-3\nlayer = 100 nm 1e18 cm-3 acceptors\n"
                            "layer = 50 nm 1e18 cm-3\n[mesh]\nx = 24 cells\n";
    assert_linearised(device_from(line_device("gaas", 300, PN), (RigOptions){.bias = 0.4}));
    assert_linearised(device_from(line_device("silicon", 300, npn), (RigOptions){.bias = -0.2}));
    assert_linearised(
        at_rest_at(device_from(PLANAR, (RigOptions){0}), (double[]){0, 0.1, -0.3, 0.8}));
}

static void the_full_band_has_holes_and_barriers_too(void **unused) {
    (void)unused;
    const char *text = line_device("silicon-full", 300,
                                   "layer = 60 nm 1e18 cm-3 acceptors\nlayer = 90 nm 1e18 cm-3\n"
                                   "[contact right]\nbarrier = 0.5 eV\n[mesh]\nx = 15 cells\n");
    State *state = device_from(text, (RigOptions){.band = ellipsoid_band(DIRECTION_100)});
    assert_non_null(state->operators.segments);
    assert_at_rest(state);
    assert_linearised(state);
}

/* The impurities' part of the rate at which the second shell loses electrons. Cell 0 has none. */
static double impurity_loss(const State *state, int32_t cell) {
    const CellCollisions *cells = state->kinetics.collisions;
    return cells[cell].loss->entry[0][0][1] - cells[0].loss->entry[0][0][1];
}

static void all_ions_scatter_and_the_majority_screens(void **unused) {
    (void)unused;
    const State *state = device_from(
        line_device(
            "gaas", 300,
            "layer = 50 nm 0 cm-3\nlayer = 50 nm 2e17 cm-3\nlayer = 50 nm 2e17 cm-3 acceptors\n"
            "layer = 50 nm 3e17 cm-3 and 1e17 cm-3 acceptors\n"
            "layer = 50 nm 2e17 cm-3 and 2e17 cm-3 acceptors\n[mesh]\nx = 5 cells\n"),
        (RigOptions){0});
    assert_true(impurity_loss(state, 1) > 0.1);
    assert_relative(impurity_loss(state, 2), impurity_loss(state, 1), 1e-9);
    assert_relative(impurity_loss(state, 3), 2 * impurity_loss(state, 1), 1e-9);
    /* With no carriers the ions' spacing screens, as 1e17 cm⁻³ of them would. */
    assert_within(impurity_loss(state, 4) / impurity_loss(state, 3), 1.5, 0.45);
}

static void a_contact_towards_air_holds_both_sides(void **unused) {
    (void)unused;
    const State *state = at_rest_at(device_from(PLANAR, (RigOptions){0}), (double[]){0, 0, 0, 1});
    const int32_t below = 5, above = 6;
    double *traces = NULL;
    assert_ok(vector_new(scratch_arena(), poisson_trace(state->grid.tile_count, 0, 0), &traces));
    sparse_multiply_add(&state->kinetics.poisson.traces, 1, state->field.poisson, traces);
    assert_true(state->grid.tiles[above].cell < 0);
    assert_within(traces[poisson_trace(above, 1, LOW)], 0, 1e-4);
    assert_true(traces[poisson_trace(above, 1, LOW)] == traces[poisson_trace(below, 1, HIGH)]);
    assert_relative(grid_terminal_length(&state->grid, SOURCE), 0.02, 1e-12);
    assert_relative(grid_terminal_length(&state->grid, GATE), 0.04, 1e-12);
}

/* Half of each Gaussian lies in the body, and the two masks' edges mirror each other. */
static void tiles_hold_the_implants_dose_and_depth(void **unused) {
    (void)unused;
    const Grid *grid = &device_from(PLANAR, (RigOptions){0})->grid;
    double dose = 0, depth = 0;
    for (int32_t tile = 0; tile < grid->tile_count; tile++) {
        const double *doping = grid->tiles[tile].doping;
        const double y = axis_centre(&grid->axes[1], grid_position(grid, tile, 1));
        if (y > 0.06)
            continue;
        assert_relative(grid->tiles[tile].impurities, doping[0] + 2e18, 1e-12);
        dose += grid_area(grid, tile) * (doping[0] + 1e18);
        depth += grid_area(grid, tile) *
                 ((0.06 - y) * (doping[0] + 1e18) - doping[2] * grid_width(grid, tile, 1) / 6);
    }
    assert_relative(dose, 1e19 * 0.08 * 0.01 * sqrt(M_PI / 2), 1e-4);
    assert_relative(depth / dose, 0.01 * sqrt(2 / M_PI), 1e-4);
}

/* A p substrate under buried oxide is at rest at its own voltage, whatever the film's. */
static void carriers_rest_at_the_contact_that_they_reach(void **unused) {
    (void)unused;
    const State *state = device_from(
        "[device]\nmaterial = silicon\ntemperature = 300 K\n"
        "[region substrate]\nx = 0 to 20 nm\ny = 0 to 100 nm\nacceptors = 1e18 cm-3\n"
        "[region box]\nx = 0 to 20 nm\ny = 100 to 120 nm\ntype = oxide\npermittivity = 3.9\n"
        "[region film]\nx = 0 to 20 nm\ny = 120 to 140 nm\ndoping = 1e18 cm-3\n"
        "[contact top]\ny = 140 nm\n[contact back]\ny = 0 nm\n"
        "[mesh]\nx = 1 cells\ny = 28 cells\n" MOMENTA "phi = 2 cells\n",
        (RigOptions){.bias = 3});
    assert_at_rest(state);
    assert_relative(state->field.density[0] * state->field.holes[0],
                    pow(state->grid.intrinsic_density, 2), 1e-6);
    assert_true(mean_of(state, state->field.holes, state->grid.cell_count - 1) < 1e4);
}

static void a_stored_state_keeps_its_holes(void **unused) {
    (void)unused;
    State *state = at_rest_at(device_from(PLANAR, (RigOptions){0}), (double[]){0, 0.1, -0.3, 0.8});
    State *loaded = NULL;
    state->voltages[SOURCE] = 2;
    rig_disturb(state, 2, 0.1);
    assert_ok(state_save(scratch_path("state.gz"), state));
    assert_ok(state_load(scratch_arena(), scratch_path("state.gz"), &loaded));
    for (int32_t tile = 0; tile < state->grid.tile_count; tile++)
        assert_within(potential_of(loaded, tile), potential_of(state, tile), 1e-11);
    assert_true(device_distance(state, rate_of(loaded), rate_of(state)) < 1e-9);
}

static void a_field_that_is_not_found_is_no_field(void **unused) {
    (void)unused;
    State *state = device_from(line_device("silicon", 300, PN), (RigOptions){0});
    const double potential = potential_of(state, 20), kept = state->values[0];
    state->values[0] = INFINITY;
    state_refresh(state);
    assert_int_equal(mean_field_check(&state->field), STATUS_FAILED);
    state->values[0] = kept;
    state_refresh(state);
    assert_ok(mean_field_check(&state->field));
    assert_within(potential_of(state, 20), potential, 1e-12);
}

/* On coarse meshes too, from cold and after a jump of every voltage. */
static void random_junctions_find_their_potential(void **unused) {
    (void)unused;
    const char *const materials[] = {"silicon", "gaas", "gan"};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    const State *planar = device_from(PLANAR, (RigOptions){0});
    for (int32_t i = 0; i < 42; i++) {
        const char *layers = "";
        for (int32_t layer = 0; layer < 4; layer++)
            layers = scratch_format("%slayer = %.0f nm %.1e cm-3 %s\n", layers,
                                    20 + 200 * gsl_rng_uniform(random),
                                    pow(10, 14 + 5 * gsl_rng_uniform(random)),
                                    layer == 1 || gsl_rng_uniform(random) < 0.4 ? "acceptors" : "");
        const char *text =
            line_device(materials[i % 3], i % 2 ? 300 : 77,
                        scratch_format("%s[mesh]\nx = %d cells\n", layers, 20 + 10 * (i % 20)));
        double voltages[2][4];
        for (int32_t j = 0; j < 8; j++)
            voltages[j / 4][j % 4] = 6 * gsl_rng_uniform(random) - 3;
        State *state = at_rest_at(i % 8 ? device_from(text, (RigOptions){0}) : planar, voltages[0]);
        assert_ok(mean_field_check(&state->field));
        vector_copy(state->grid.terminal_count, voltages[1], state->voltages);
        state_refresh(state);
        assert_ok(mean_field_check(&state->field));
    }
    gsl_rng_free(random);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_junction_has_its_built_in_voltage_and_width),
        scratch_test(at_equal_voltages_all_is_at_rest),
        scratch_test(the_jacobian_and_the_charges_follow_the_holes),
        scratch_test(the_full_band_has_holes_and_barriers_too),
        scratch_test(all_ions_scatter_and_the_majority_screens),
        scratch_test(a_contact_towards_air_holds_both_sides),
        scratch_test(tiles_hold_the_implants_dose_and_depth),
        scratch_test(carriers_rest_at_the_contact_that_they_reach),
        scratch_test(a_stored_state_keeps_its_holes),
        scratch_test(a_field_that_is_not_found_is_no_field),
        scratch_test(random_junctions_find_their_potential),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The results of a state on nodes, and its file. The state is written down here: Maxwellians on a
 * parabolic band, so that every table has a closed form. */
#include "base/constants.h"
#include "drift/nodal_file.h"
#include "drift/nodal_view.h"
#include "result/distribution.h"
#include "result/inside.h"
#include "result/lines.h"
#include "result/products.h"
#include "result/profile.h"
#include "result/spectrum.h"
#include "scheme/scheme.h"
#include "support/relative.h"
#include "support/scratch.h"

#include <stdlib.h>
#include <string.h>

/* Two rows of four cells under a row of oxide. */
static const char CASE[] =
    "[device]\nmaterial = silicon\ntemperature = 300 K\n"
    "[region body]\nx = 0 nm to 40 nm\ny = 0 nm to 20 nm\ndoping = 1e17 cm-3\n"
    "[region oxide]\ntype = oxide\nx = 0 nm to 40 nm\ny = 20 nm to 30 nm\npermittivity = 3.9\n"
    "[contact source]\nx = 0 nm\ny = 0 nm to 20 nm\n[contact drain]\nx = 40 nm\ny = 0 nm to 20 nm\n"
    "[gate gate]\nx = 0 nm to 40 nm\ny = 30 nm\n"
    "[mesh]\nx = 4 cells to 40 nm\ny = 3 cells to 30 nm\n";

enum { ROWS = 4, NODES = 5 * ROWS, SURFACE = 2, LEVELS = 120 };

/* Levels as wide as silicon's phonon; g = STATES √ε, k = √ε and the speed is √ε. */
static const double KT = 0.025, WIDTH = 2.4, STATES = 3e19, FLUX = 1e15, COSINE = 0.3;

/* A barrier along x, which is lowest at the surface. */
static double band_edge_at(int32_t node) {
    const double along[] = {0.3, 3, 3.5, 0.9, -4};
    return along[node / ROWS] + 0.7 * (SURFACE - node % ROWS);
}

static double density_at(int32_t node) {
    return 1e18 * exp(-band_edge_at(node));
}

/* Per kT. */
static double maxwellian(double density, double temperature, double energy) {
    return density * M_2_SQRTPI * sqrt(energy / temperature) * exp(-energy / temperature) /
           temperature;
}

/* ∫ ε^power exp(-(ε - start)/temperature) dε over a level. */
static double over_level(double start, double temperature, double power) {
    const int32_t steps = 200;
    const double low = sqrt(fmax(start, 0)), step = (sqrt(start + WIDTH) - low) / steps;
    double sum = 0;
    for (int32_t i = 0; i < steps; i++) {
        const double root = low + (i + 0.5) * step;
        sum += 2 * step * pow(root, 2 * power + 1) * exp((start - root * root) / temperature);
    }
    return sum;
}

static double *zeros(int32_t count) {
    return arena_allocate(scratch_arena(), (size_t)count, sizeof(double));
}

static void fill_levels(NodalState *state, double temperature) {
    static double states[CARRIER_SAMPLES], radius[CARRIER_SAMPLES];
    static int32_t first[NODES], starts[NODES + 1];
    static CarrierPopulation band = {"", .root_step = 0.02, .states = states, .radius = radius};
    static NodalLinePoint point = {0, ROWS + SURFACE, NULL};
    NodalSpectra *spectra = &state->spectra;
    *spectra = (NodalSpectra){LEVELS,
                              -2 * WIDTH,
                              WIDTH,
                              &band,
                              first,
                              starts,
                              zeros(NODES * LEVELS),
                              {zeros(NODES * LEVELS), zeros(NODES * LEVELS)}};
    point.flux = zeros(LEVELS);
    for (int32_t i = 0; i < CARRIER_SAMPLES; i++) {
        radius[i] = i * band.root_step;
        states[i] = STATES * radius[i];
    }
    for (int32_t node = 0; node < NODES; node++) {
        first[node] = (int32_t)floor((band_edge_at(node) - spectra->lowest) / WIDTH);
        starts[node + 1] = starts[node] + (node % ROWS > SURFACE ? 0 : LEVELS - first[node]);
        for (int32_t i = starts[node]; i < starts[node + 1]; i++) {
            const double start =
                spectra->lowest + (first[node] + i - starts[node]) * WIDTH - band_edge_at(node);
            const double scale =
                density_at(node) * M_2_SQRTPI * pow(temperature, -1.5) * exp(-start / temperature);
            spectra->occupation[i] =
                scale * over_level(start, temperature, 0.5) / (STATES * over_level(start, 1, 0.5));
            spectra->cosine[0][i] = COSINE;
            if (node == point.node)
                point.flux[i - starts[node]] = scale * over_level(start, temperature, 1) / 4;
        }
    }
    state->line_points = &point;
    state->line_point_count = 1;
}

static NodalResult result_at(double temperature) {
    static const char *names[] = {"gate"};
    static NodalPopulation population;
    Case device;
    assert_ok(case_load(scratch_arena(), scratch_write("case.ini", CASE), &device));
    population = (NodalPopulation){"", zeros(NODES), zeros(NODES), {zeros(NODES), zeros(NODES)}};
    NodalState state = {.thermal_energy = KT,
                        .potential = zeros(NODES),
                        .band_edge = zeros(NODES),
                        .populations = &population,
                        .population_count = 1,
                        .line_names = names,
                        .line_count = 1};
    assert_ok(grid_build(scratch_arena(), &device, KT, &state.grid));
    for (int32_t node = 0; node < NODES; node++) {
        state.band_edge[node] = band_edge_at(node);
        state.potential[node] = -KT * band_edge_at(node);
        if (node % ROWS > SURFACE)
            continue;
        population.density[node] = density_at(node);
        population.energy[node] = 1.5 * temperature;
        population.flux[0][node] = node < NODES - ROWS ? FLUX : 0;
    }
    fill_levels(&state, temperature);
    return (NodalResult){"", state, device.lines, device.gate_line_count};
}

static Status through_file(const NodalResult *result, const Solution **solution) {
    assert_ok(nodal_view_new(scratch_arena(), result, solution));
    assert_ok(nodal_save(scratch_path("state.gz"), *solution));
    return scheme_load_solution(scratch_arena(), scratch_path("state.gz"), solution);
}

static const Solution *solution_at(double temperature) {
    const NodalResult result = result_at(temperature);
    const Solution *solution = NULL;
    assert_ok(through_file(&result, &solution));
    return solution;
}

static void a_tile_has_the_means_of_its_corners_and_edges(void **unused) {
    (void)unused;
    const Solution *solution = solution_at(2);
    const double corners[] = {density_at(0), density_at(1), density_at(ROWS), density_at(ROWS + 1)};
    const double mean = (corners[0] + corners[1] + corners[2] + corners[3]) / 4;
    TileProfile *tile = NULL;
    const Inside *inside = NULL;
    assert_ok(profile_measure(scratch_arena(), solution, &tile));
    assert_relative(tile->density, mean, 1e-12);
    assert_relative(tile->velocity[0], 1e8 * FLUX / mean, 1e-12);
    assert_relative(tile->energy, 3 * KT, 1e-12);
    assert_relative(tile->field[0], 10 * KT * 2.7 / 0.01, 1e-9);
    assert_relative(tile->field[1], -10 * KT * 0.7 / 0.01, 1e-9);
    assert_ok(solution->operations->inside(scratch_arena(), solution, &inside));
    const Sample sample = inside->sample(inside, 0, (const double[]){0.003, 0.008});
    assert_relative(sample.density, 1e18 * exp(sample.potential / KT), 1e-9);
    assert_relative(sample.current, CURRENT_PER_FLUX * FLUX, 1e-12);
}

static void spectra_are_smooth_and_hold_the_density(void **unused) {
    (void)unused;
    const double temperatures[] = {1, 3, 20};
    for (size_t i = 0; i < COUNT_OF(temperatures); i++) {
        const Solution *solution = solution_at(temperatures[i]);
        Track track;
        Spectra *spectra = NULL;
        CellMoments *cells = NULL;
        assert_ok(solution_moments(scratch_arena(), solution, &cells));
        assert_ok(track_find(scratch_arena(), solution, &track));
        assert_ok(solution->operations->spectra(scratch_arena(), solution, &track, &spectra));
        double *electrons = zeros(spectra->count);
        for (int32_t step = 0; step < track.count; step++) {
            const double density = cells[track.cells[step]].density, *energies = spectra->energies;
            double sum = 0;
            spectra->mean(spectra, track.cells[step], electrons);
            assert_true(spectra->resolved.ceilings[step] > 250 * KT);
            for (int32_t k = 1; energies[k] <= spectra->resolved.ceilings[step]; k++) {
                sum += (energies[k] - energies[k - 1]) * (electrons[k] + electrons[k - 1]) / 2;
                assert_relative(KT * electrons[k],
                                maxwellian(density, temperatures[i], energies[k] / KT),
                                i == 0 ? 1e-4 : 0.03);
            }
            assert_relative(sum, density, 0.005);
        }
    }
}

static void a_comb_of_levels_keeps_its_density(void **unused) {
    (void)unused;
    const NodalResult result = result_at(20);
    const NodalSpectra *levels = &result.state.spectra;
    const int32_t node = result.state.line_points->node;
    const Solution *solution = NULL;
    LineSpectra lines;
    double density = 0, sum = 0;
    for (int32_t i = levels->starts[node], j = levels->first[node]; j < LEVELS; i++, j++) {
        levels->occupation[i] *= j % 3 ? 1 : 30;
        density += levels->occupation[i] * STATES *
                   over_level(levels->lowest + j * WIDTH - band_edge_at(node), 1, 0.5);
    }
    assert_ok(through_file(&result, &solution));
    assert_ok(solution->operations->lines(scratch_arena(), solution, &lines));
    for (int32_t k = 1; k < lines.rung_count; k++)
        sum += (lines.energies[k] - lines.energies[k - 1]) *
               (lines.points->carriers[k] + lines.points->carriers[k - 1]) / 2;
    assert_relative(sum, density, 0.01);
}

static void a_line_gets_a_quarter_of_the_speed(void **unused) {
    (void)unused;
    const Solution *solution = solution_at(3);
    LineSpectra lines;
    assert_ok(solution->operations->lines(scratch_arena(), solution, &lines));
    assert_relative(lines.points->position[0], 0.01, 1e-12);
    assert_relative(lines.points->position[1], 0.02, 1e-12);
    for (int32_t k = 0; lines.energies[k] < 250 * KT; k++)
        assert_relative(lines.points->flux[k],
                        1e8 * lines.points->carriers[k] * sqrt(lines.energies[k] / KT) / 4, 0.02);
}

static void the_distribution_has_the_density_and_the_mean_cosine(void **unused) {
    (void)unused;
    Series f = {0};
    double electrons = 0, along = 0;
    assert_ok(distribution_measure(scratch_arena(), solution_at(3), (double[]){0.01, 0.02}, &f));
    const double step = f.values[DISTRIBUTION_COLUMNS + 1] - f.values[1];
    for (const double *row = f.values; row < f.values + f.count; row += DISTRIBUTION_COLUMNS) {
        const double ring = M_PI * fabs(row[1]) * step * step * row[2]; /* about the x axis */
        assert_true(row[2] >= 0);
        electrons += ring;
        along += ring * row[0] / hypot(row[0], row[1]);
    }
    assert_relative(electrons, density_at(ROWS + SURFACE), 0.01);
    assert_relative(along / electrons, COSINE, 0.01);
}

static void the_channel_marks_the_top_of_its_barrier(void **unused) {
    (void)unused;
    enum { X, Y, BAND_EDGE, SHEET, VELOCITY, ENERGY, TOP, COLUMNS };
    FILE *stream = scratch_stream();
    assert_ok(product_write(stream, solution_at(1), PRODUCT_CHANNEL));
    const char *text = scratch_stream_text(stream);
    for (int32_t slice = 0; slice < 4; slice++) {
        double row[COLUMNS], sheet = 0;
        text = strstr(text, "\ngate");
        assert_non_null(text);
        text += strlen("\ngate");
        for (int32_t column = 0; column < COLUMNS; column++) {
            char *end = NULL;
            row[column] = strtod(text + 1, &end);
            text = end;
        }
        for (int32_t node = slice * ROWS; node < (slice + 2) * ROWS; node++)
            sheet += (double[]){0.25, 0.5, 0.25, 0}[node % ROWS] * 1e-6 * density_at(node);
        assert_relative(row[SHEET], sheet, 1e-9);
        assert_relative(row[SHEET] * row[VELOCITY], 1e8 * FLUX * 2e-6, 1e-9);
        assert_within(row[TOP], slice == 1, 0);
        if (slice == 1)
            assert_relative(row[BAND_EDGE], 3.25 * KT, 1e-9);
    }
}

static void a_file_whose_levels_do_not_fit_is_refused(void **unused) {
    (void)unused;
    const Solution *solution = NULL;
    NodalResult result = result_at(1);
    result.state.spectra.first[1]++;
    assert_refused(through_file(&result, &solution), "first_level|impossible");
    result = result_at(1);
    result.state.spectra.starts[2] = 1;
    assert_refused(through_file(&result, &solution), "level_starts|impossible");
    result = result_at(1);
    result.state.line_count = 0;
    assert_refused(through_file(&result, &solution), "point_line|impossible");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_tile_has_the_means_of_its_corners_and_edges),
        scratch_test(spectra_are_smooth_and_hold_the_density),
        scratch_test(a_comb_of_levels_keeps_its_density),
        scratch_test(a_line_gets_a_quarter_of_the_speed),
        scratch_test(the_distribution_has_the_density_and_the_mean_cosine),
        scratch_test(the_channel_marks_the_top_of_its_barrier),
        scratch_test(a_file_whose_levels_do_not_fit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

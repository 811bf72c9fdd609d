/* The momentum operators, against conservation laws, closed forms and the published scaling. */
#include "band/analytic.h"
#include "base/constants.h"
#include "scattering/rates.h"
#include "support/devices.h"
#include "support/relative.h"

#include <gsl/gsl_rng.h>
#include <string.h>

static const Operators *operators_for(const char *material, const char *scheme, const char *r_mesh,
                                      const Band *band) {
    const char *text = scratch_format("[device]\nmaterial = %s\ntemperature = 300 K\nscheme = %s\n"
                                      "layer = 1 um 1e15 cm-3\n[mesh]\nx = 1 cell\nr = %s\n"
                                      "mu = 2 cells to 0.3\nmu = 3 cells to 1\n",
                                      material, scheme, r_mesh);
    return &device_from(text, (RigOptions){.band = band})->operators;
}

/* Parabolic, Kane's, and a table whose slope swings as no formula's does. */
static const Band *band_number(int32_t number) {
    enum { ROWS = 200 };
    Band *band = NULL;
    double k[ROWS], energy[ROWS];
    for (int32_t i = 0; i < ROWS; i++) {
        k[i] = 0.03 * i;
        energy[i] = 0.08 * k[i] * k[i] + 0.02 * sin(2 * k[i] * k[i]);
    }
    assert_ok(number == 2 ? band_new(scratch_arena(), k, energy, ROWS, &band)
                          : band_analytic(scratch_arena(), 0.32, 0.5 * number, &band));
    return band;
}

/* What all phonons' diagonals give shell k's equation `test` from a distribution. */
static double gain_from(const Operators *operators, double *const *values, int32_t test,
                        int32_t k) {
    double sum = 0;
    for (int32_t i = 0; i < operators->process_count; i++) {
        const GainRange range = collisions_into(&operators->uniform[i], 0, 0);
        for (const Gain *gain = range.first; gain < range.end; gain++)
            for (int32_t trial = 0; k >= gain->first && k < gain->end && trial < 2; trial++)
                sum += gain->factor.entry[test][trial][k] * values[trial][k + gain->factor.offset];
    }
    return sum;
}

static double loss_entry(const Operators *operators, int32_t test, int32_t trial, int32_t k) {
    double sum = 0;
    for (int32_t i = 0; i < operators->process_count; i++)
        sum += operators->uniform[i].loss[0].entry[test][trial][k];
    return sum;
}

static double loss_from(const Operators *operators, double *const *values, int32_t test,
                        int32_t k) {
    return loss_entry(operators, test, 0, k) * values[0][k] +
           loss_entry(operators, test, 1, k) * values[1][k];
}

static void collisions_conserve_electrons(void **state) {
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int32_t trial = 0; trial < 24; trial++) {
        const int32_t shells = 3 + (int32_t)gsl_rng_uniform_int(random, 60);
        const Operators *operators =
            operators_for(trial % 2 ? "silicon" : "silicon-full", SCHEME_NAMES[trial / 2 % 2],
                          scratch_format("%d cells to %d growth %.3f", shells,
                                         5 + (int32_t)gsl_rng_uniform_int(random, 100),
                                         0.97 + 0.1 * gsl_rng_uniform(random)),
                          band_number(trial / 4 % 3));
        double means[64], slopes[64], gained = 0, lost = 0;
        double *const values[] = {means, slopes};
        for (int32_t k = 0; k < shells; k++) {
            means[k] = gsl_rng_uniform(random);
            slopes[k] = gsl_rng_uniform(random) - 0.5;
        }
        for (int32_t k = 0; k < shells; k++) {
            gained += gain_from(operators, values, 0, k);
            lost += loss_from(operators, values, 0, k);
        }
        assert_true(lost > 1);
        assert_relative(gained, lost, 1e-14);
    }
    gsl_rng_free(random);
}

static void balanced_collisions_leave_the_maxwellian_alone(void **state) {
    (void)state;
    for (int32_t band = 0; band < 3; band++) {
        const Operators *operators = operators_for("silicon-full", "balanced",
                                                   "11 cells to 25 growth 1.1", band_number(band));
        for (int32_t k = 0; k < operators->r.cells; k++) {
            const double scale = loss_from(operators, operators->populations[0].maxwellian, 0, k);
            for (int32_t test = 0; test < 2; test++)
                assert_within(gain_from(operators, operators->populations[0].maxwellian, test, k),
                              loss_from(operators, operators->populations[0].maxwellian, test, k),
                              1e-11 * scale);
        }
    }
}

/* Lundstrom's textbook rates in 1/ps for silicon.ini's constants, at an energy in eV. */
static double kane_rate(double energy) {
    const double q = ELEMENTARY_CHARGE, thermal = BOLTZMANN * 300, phonon = 0.063;
    const double occupation = 1 / expm1(phonon * q / thermal);
    const double optical = M_PI * pow(11.4e10 * q, 2) / (2330 * phonon * q / HBAR);
    const double strengths[] = {2 * M_PI * pow(9 * q, 2) * thermal / (HBAR * 2330 * 9040 * 9040),
                                optical * occupation, optical * (occupation + 1)};
    const double finals[] = {energy, energy + phonon, energy - phonon};
    double rate = 0;
    for (int32_t i = 0; i < 3; i++)
        if (finals[i] > 0)
            rate += strengths[i] * pow(2 * 0.32 * ELECTRON_MASS, 1.5) /
                    (4 * M_PI * M_PI * pow(HBAR, 3)) * sqrt(finals[i] * (1 + 0.5 * finals[i]) * q) *
                    (1 + finals[i]);
    return 1e-12 * rate;
}

static void the_total_rate_is_kanes(void **state) {
    (void)state;
    for (int32_t scheme = 0; scheme < 2; scheme++) {
        const Operators *operators =
            operators_for("silicon", SCHEME_NAMES[scheme], "1000 cells to 50", NULL);
        /* From past the emission threshold's square root, to where absorption leaves the mesh. */
        for (int32_t k = 10; k < 880; k += k == 40 ? 30 : 10)
            assert_relative(loss_entry(operators, 0, 0, k),
                            kane_rate(operators->populations[0].energy[0][k] *
                                      operators->scales.thermal_energy),
                            3e-4);
    }
}

/* At an energy in kT. */
static Rate rate_named(const Medium *medium, const char *name, double energy, double doping) {
    Rates list;
    assert_ok(
        rates_list(medium, 0, energy, (Site){.impurities = doping, .carriers = doping}, &list));
    for (int32_t i = 0; i < list.count; i++)
        if (strcmp(list.rates[i].name, name) == 0)
            return list.rates[i];
    fail();
    return (Rate){0};
}

/* A parabolic band, on which a rate is its strength times the final energy's root. */
static Medium parabolic_medium(const char *material, Case *device) {
    Band *band = NULL;
    Medium medium;
    *device = (Case){.temperature = 300, .dimensions = 1};
    assert_ok(material_load(scratch_arena(), material, NULL, &device->material));
    assert_ok(band_analytic(scratch_arena(), device->material.families[0].mass, 0, &band));
    assert_ok(medium_of(device, band, &medium));
    return medium;
}

static void the_scales_are_the_papers(void **state) {
    (void)state;
    Case device;
    const Medium medium = parabolic_medium("silicon", &device);
    const double phonon = rate_named(&medium, "emission1", 4, 0).loss;
    assert_relative(phonon, 2.43695, 1e-5);
    assert_relative(rate_named(&medium, "acoustic", 4, 0).rate / (2 * M_PI * 2), 0.26537, 1e-4);
    assert_relative(rate_named(&medium, "emission1", 4 + phonon, 0).rate / (2 * M_PI * 2), 0.50713,
                    1e-4);
    assert_relative(rate_named(&medium, "absorption1", 4 - phonon, 0).rate / (2 * M_PI * 2),
                    0.044337, 1e-4);
    assert_relative(medium.scales[0].speed, 0.084288, 1e-4);
}

static void impurities_scatter_as_brooks_and_herring_say(void **state) {
    (void)state;
    Case device;
    const Medium medium = parabolic_medium("silicon-full", &device);
    const double fitted = rate_named(&medium, "impurity", 2, 1e18).rate;
    const Material material = device.material;
    device.material.impurity_fit_count = 0;
    const double q = ELEMENTARY_CHARGE, thermal = BOLTZMANN * 300, energy = 2 * thermal;
    const double mass = cbrt(0.916 * 0.191 * 0.191) * ELECTRON_MASS, donors = 1e24;
    const double permittivity = 11.7 * VACUUM_PERMITTIVITY;
    const double b = 8 * mass * energy * permittivity * thermal / (HBAR * HBAR * q * q * donors);
    const double textbook = 1e-12 * donors * pow(q, 4) * (log1p(b) - b / (1 + b)) /
                            (16 * M_PI * sqrt(2 * mass) * pow(permittivity, 2) * pow(energy, 1.5));
    assert_relative(rate_named(&medium, "impurity", 2, 1e18).rate, textbook, 1e-6);
    assert_true(material.impurity_fit[2].doping == 1e18);
    assert_relative(fitted, material.impurity_fit[2].factor * textbook, 1e-6);
}

/* A force moves an isotropic distribution's directions as -div t = 2 · (its component). */
static void directions_integrate_exactly(void **state) {
    (void)state;
    const double faces[] = {-1, -0.6, 0.2, 0.9, 1};
    const Axis mu = {4, faces};
    Axis phi;
    AngleCell *cells = NULL;
    assert_ok(axis_uniform(scratch_arena(), 0, M_PI, 6, &phi));
    assert_ok(angles_build(scratch_arena(), 2, &mu, &phi, &cells));
    for (int32_t part = 0; part < 4; part++) {
        const int32_t axis = part / 2, sense = part % 2;
        double hemisphere = 0;
        for (const AngleCell *cell = cells; cell < cells + 24; cell++) {
            hemisphere += cell->weight * cell->along[axis][sense].at[0][0];
            for (int32_t q = 0; q < 3; q++) {
                double turned = 0;
                for (int32_t from = 0; from < ANGLE_STENCIL; from++)
                    turned += cell->turn[axis][sense][from].at[q][0];
                assert_within(turned, (sense == FORWARD ? 2 : -2) * cell->direction[axis][q],
                              1e-12);
            }
        }
        assert_relative(hemisphere, 0.25, 1e-14);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(collisions_conserve_electrons),
        scratch_test(balanced_collisions_leave_the_maxwellian_alone),
        scratch_test(the_total_rate_is_kanes),
        scratch_test(the_scales_are_the_papers),
        scratch_test(impurities_scatter_as_brooks_and_herring_say),
        scratch_test(directions_integrate_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

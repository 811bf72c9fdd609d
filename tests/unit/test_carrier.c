/* A carrier's tables, against textbook bands and rates in SI units. */
#include "band/analytic.h"
#include "base/constants.h"
#include "scattering/carrier.h"
#include "support/ellipsoids.h"
#include "support/relative.h"
#include "support/scratch.h"

#include <gsl/gsl_sf_legendre.h>
#include <string.h>

static const double Q = ELEMENTARY_CHARGE, THERMAL = BOLTZMANN * 300;

static Case case_of(const char *material) {
    Case device = {.temperature = 300, .dimensions = 2, .orientation = DIRECTION_100};
    assert_ok(material_load(scratch_arena(), material, NULL, &device.material));
    return device;
}

static Carrier carrier_on(const Case *device, const Band *band) {
    Medium medium;
    Carrier carrier;
    assert_ok(medium_of(device, band, &medium));
    assert_ok(carrier_build(scratch_arena(), &medium, &carrier));
    return carrier;
}

/* One isotropic band for all valleys. */
static Carrier merged_carrier(const Case *device, double nonparabolicity) {
    Band *band = NULL;
    assert_ok(
        band_analytic(scratch_arena(), device->material.families[0].mass, nonparabolicity, &band));
    return carrier_on(device, band);
}

static Carrier parabolic_valleys(Case *device) {
    Band *band = NULL;
    for (int32_t f = 0; f < device->material.family_count; f++)
        device->material.families[f].nonparabolicity = 0;
    assert_ok(band_of_valleys(scratch_arena(), &device->material, &band));
    return carrier_on(device, band);
}

static const CarrierChannel *channel_of(const Carrier *carrier, int32_t from, int32_t to,
                                        double electronvolts) {
    for (int32_t i = 0; i < carrier->channel_count; i++) {
        const CarrierChannel *channel = &carrier->channels[i];
        if (channel->from == from && channel->to == to &&
            fabs(channel->step * THERMAL / Q - electronvolts) < 1e-9)
            return channel;
    }
    fail();
    return NULL;
}

/* In 1/s, times the mean of Pₗ, into the final kinetic energy in kT. */
static double rate_into(const Carrier *carrier, const CarrierChannel *channel, int64_t degree,
                        double final) {
    const CarrierPopulation *to = &carrier->populations[channel->to];
    const double moment =
        channel->moments ? carrier_sample(to, channel->moments + degree * CARRIER_SAMPLES, final)
                         : degree == 0;
    return channel->strength * moment * carrier_sample(to, to->states, final) / PICOSECOND;
}

/* Per J and m³ of one parabolic valley, with both spins, at an energy in kT. */
static double valley_states(double mass, double energy) {
    return pow(2 * mass * ELECTRON_MASS / (HBAR * HBAR), 1.5) * sqrt(energy * THERMAL) /
           (2 * M_PI * M_PI);
}

/* µm/ps */
static double parabolic_speed(double mass, double energy) {
    return 1e-6 * sqrt(2 * energy * THERMAL / (mass * ELECTRON_MASS));
}

static void parabolic_valleys_have_their_states_and_speeds(void **state) {
    (void)state;
    Case device = case_of("silicon-full");
    device.material.families[0].axis = DIRECTION_100;
    const Carrier carrier = parabolic_valleys(&device);
    const double mass = cbrt(0.916 * 0.191 * 0.191) * ELECTRON_MASS;
    assert_relative(carrier_effective_states(&carrier),
                    6 * 2e-6 * pow(mass * THERMAL / (2 * M_PI * HBAR * HBAR), 1.5), 1e-7);
    assert_int_equal(carrier.population_count, 3);
    int32_t heavy[2] = {0};
    for (int32_t p = 0; p < 3; p++) {
        const CarrierPopulation *valleys = &carrier.populations[p];
        assert_relative(carrier_reach(valleys), 16 * Q / THERMAL, 1e-12);
        assert_relative(carrier_sample(valleys, valleys->radius, 3),
                        1e-9 * sqrt(2 * mass * 3 * THERMAL) / HBAR, 1e-7);
        for (int32_t axis = 0; axis < 2; axis++) {
            const double speed = carrier_sample(valleys, valleys->speed[axis], 3);
            const bool is_heavy = speed < parabolic_speed(0.5, 3);
            assert_relative(speed, parabolic_speed(is_heavy ? 0.916 : 0.191, 3), 1e-7);
            heavy[axis] += is_heavy * valleys->valleys;
        }
    }
    assert_true(heavy[0] == 2 && heavy[1] == 2);
}

static void a_kane_band_has_its_states_and_speeds(void **state) {
    (void)state;
    const Case device = case_of("silicon");
    const CarrierPopulation *band = merged_carrier(&device, 0.5).populations;
    const double energies[] = {0.01, 1, 40, 500};
    for (size_t i = 0; i < COUNT_OF(energies); i++) {
        const double energy = energies[i], bent = 0.5 * energy * THERMAL / Q;
        assert_relative(carrier_sample(band, band->states, energy),
                        band->valleys * 1e-6 * THERMAL * valley_states(0.32, energy * (1 + bent)) *
                            (1 + 2 * bent),
                        1e-4);
        assert_relative(carrier_sample(band, band->speed[0], energy),
                        parabolic_speed(0.32, energy * (1 + bent)) / (1 + 2 * bent), 1e-4);
    }
}

static void a_table_of_states_keeps_its_states_and_speeds(void **state) {
    (void)state;
    Case device = case_of("silicon-full");
    device.dimensions = 1;
    device.material.families[0].axis = DIRECTION_100;
    const Carrier carrier = carrier_on(&device, ellipsoid_band(DIRECTION_100));
    const double energy = 0.1 * Q / THERMAL;
    const Surface exact = ellipsoid_surface(0.1);
    assert_int_equal(carrier.population_count, 2);
    for (const CarrierPopulation *set = carrier.populations; set < carrier.populations + 2; set++) {
        const double share = set->valleys == 2 ? exact.share : 0.5 * (1 - exact.share);
        assert_relative(carrier_sample(set, set->states, energy),
                        exact.states * THERMAL / Q * set->valleys / 6, 2e-3);
        assert_relative(carrier_sample(set, set->speed[0], energy),
                        1e-8 * exact.speed * sqrt(3 * share), 2e-3);
    }
}

/* The way back has no channel, so the last rate is that of detailed balance. */
static void deformation_potentials_scatter_at_the_textbook_rates(void **state) {
    (void)state;
    Case device = case_of("gaas");
    const Carrier carrier = parabolic_valleys(&device);
    assert_relative(rate_into(&carrier, channel_of(&carrier, 0, 0, 0), 0, 2),
                    M_PI * pow(7.01 * Q, 2) * THERMAL * valley_states(0.063, 2) /
                        (HBAR * 5360 * 5240 * 5240),
                    1e-7);
    const double step = 0.0278 * Q / THERMAL, occupation = 1 / (exp(step) - 1);
    const double coupling = M_PI * pow(10e10 * Q, 2) / (2 * 5360 * 0.0278 * Q / HBAR);
    assert_relative(carrier.populations[1].floor, 0.284 * Q / THERMAL, 1e-12);
    assert_relative(rate_into(&carrier, channel_of(&carrier, 0, 1, 0.0278), 0, 2),
                    4 * coupling * (occupation + 1) * valley_states(0.22, 2), 1e-7);
    const CarrierPopulation *upper = &carrier.populations[1];
    assert_relative(channel_of(&carrier, 1, 0, 0.0278)->strength * exp(-step) *
                        carrier_sample(upper, upper->states, 2) / PICOSECOND,
                    4 * coupling * occupation * valley_states(0.22, 2), 1e-7);
}

static void polar_phonons_scatter_as_froehlich_says(void **state) {
    (void)state;
    Case device = case_of("gaas");
    const Carrier carrier = parabolic_valleys(&device);
    const CarrierChannel *channel = channel_of(&carrier, 0, 0, 0.03536);
    const double step = channel->step, final = 3, start = final + step;
    const double scale = Q * Q * (0.03536 * Q / HBAR) * (1 / 10.92 - 1 / 12.9) /
                         (2 * M_PI * VACUUM_PERMITTIVITY * HBAR * (1 - exp(-step)));
    const double speed = 1e6 * parabolic_speed(0.063, start), angle = asinh(sqrt(final / step));
    assert_relative(rate_into(&carrier, channel, 0, final), scale * angle / speed, 1e-4);
    assert_relative(rate_into(&carrier, channel, 1, final),
                    scale * (angle * (start + final) / (2 * sqrt(start * final)) - 0.5) / speed,
                    1e-4);
    /* The floor holds the limit: every degree's mean of Pₗ falls as the final k to the power l. */
    assert_relative(channel->moments[0], channel->moments[1], 1e-3);
    for (int64_t l = 1; l <= CARRIER_MAX_DEGREE; l++) {
        const double *moments = channel->moments + l * CARRIER_SAMPLES;
        assert_true(moments[0] == 0);
        assert_relative(moments[2] / moments[1], pow(2, (double)l), 1e-2);
    }
}

/* N v ∫ (1 - Pₗ) dσ, by the midpoint rule, for the screened Coulomb cross-section. */
static double coulomb_rate(Site site, int32_t degree, double energy) {
    enum { STEPS = 4000 };
    const double mass = 0.063 * ELECTRON_MASS, permittivity = 12.9 * VACUUM_PERMITTIVITY;
    const double k_squared = 2 * mass * energy * THERMAL / (HBAR * HBAR);
    const double screening = Q * Q * 1e6 * site.carriers / (permittivity * THERMAL);
    double sum = 0;
    for (int32_t i = 0; i < STEPS; i++) {
        const double theta = M_PI * (i + 0.5) / STEPS, c = cos(theta);
        const double amplitude = mass * Q * Q / (2 * M_PI * HBAR * HBAR * permittivity) /
                                 (2 * k_squared * (1 - c) + screening);
        sum += (1 - gsl_sf_legendre_Pl(degree, c)) * amplitude * amplitude * sin(theta);
    }
    return 1e6 * site.impurities * 1e6 * parabolic_speed(0.063, energy) * 2 * M_PI * sum * M_PI /
           STEPS * PICOSECOND;
}

static void impurities_relax_each_degree_by_their_cross_section(void **state) {
    (void)state;
    enum { COUNT = 70, LAST = CARRIER_MAX_DEGREE };
    const Site site = {.impurities = 3e17, .carriers = 1e17};
    double energies[COUNT], rates[LAST][COUNT];
    for (int32_t i = 0; i < COUNT; i++)
        energies[i] = 1e-3 * pow(1.15, i);
    Case device = case_of("gaas");
    for (int32_t directed = 0; directed < 2; directed++) {
        device.material.true_impurity_angles = directed;
        const Carrier carrier = parabolic_valleys(&device);
        assert_true(carrier_has_local_rates(&carrier));
        assert_int_equal(carrier_local_rates_are_directed(&carrier), directed);
        carrier_local_rates(&carrier, 0, site, COUNT, energies, LAST, (double *)rates);
        for (int32_t l = 1; l <= LAST; l++)
            for (int32_t i = 0; i < COUNT; i += 23)
                assert_relative(rates[l - 1][i], coulomb_rate(site, directed ? l : 1, energies[i]),
                                1e-5);
    }
    device.material.impurity_scattering = false;
    const Carrier pure = parabolic_valleys(&device);
    assert_false(carrier_has_local_rates(&pure) || carrier_local_rates_are_directed(&pure));
}

static void an_impact_shares_what_the_gap_leaves(void **state) {
    (void)state;
    Case device = case_of("silicon-full");
    assert_null(merged_carrier(&device, 0.5).populations->ionisation);
    device.material.ionisation.on = true;
    const CarrierPopulation *band = merged_carrier(&device, 0.5).populations;
    const double per_ev = Q / THERMAL;
    assert_true(carrier_sample(band, band->ionisation, 1.1 * per_ev) == 0);
    assert_relative(carrier_sample(band, band->ionisation, 3 * per_ev), 1.13 * pow(3 - 1.572, 2),
                    1e-4);
    assert_relative(carrier_sample(band, band->offspring, 3 * per_ev), (3 - 1.12) / 3 * per_ev,
                    1e-4);
}

static Status through_file(const char *name, const Carrier *carrier, Carrier *copy) {
    ArtefactWriter *writer = NULL;
    ArtefactReader *reader = NULL;
    assert_ok(artefact_create(scratch_arena(), scratch_path(name), "carrier", 1, &writer));
    assert_ok(carrier_put(writer, carrier));
    assert_ok(artefact_commit(writer));
    assert_ok(artefact_open(scratch_arena(), scratch_path(name), "carrier", 1, &reader));
    TRY(carrier_get(reader, scratch_arena(), copy));
    return artefact_finish(reader);
}

static Carrier with_every_part(void) {
    Case device = case_of("gaas");
    device.material.true_impurity_angles = true;
    device.material.ionisation = case_of("silicon-full").material.ionisation;
    device.material.ionisation.on = true;
    Band *band = NULL;
    assert_ok(band_of_valleys(scratch_arena(), &device.material, &band));
    return carrier_on(&device, band);
}

static void a_file_keeps_a_carrier(void **state) {
    (void)state;
    const Carrier carrier = with_every_part();
    Carrier copy, again;
    assert_ok(through_file("first", &carrier, &copy));
    assert_ok(through_file("second", &copy, &again));
    size_t sizes[2];
    const char *first = scratch_read(scratch_path("first"), &sizes[0]);
    const char *second = scratch_read(scratch_path("second"), &sizes[1]);
    assert_int_equal(sizes[0], sizes[1]);
    assert_memory_equal(first, second, sizes[0]);
    assert_string_equal(copy.populations[2].name, carrier.populations[2].name);
    assert_true(carrier_effective_states(&copy) == carrier_effective_states(&carrier));
    assert_true(rate_into(&copy, channel_of(&copy, 1, 1, 0.03536), 3, 2) ==
                rate_into(&carrier, channel_of(&carrier, 1, 1, 0.03536), 3, 2));
    const double energy = 2;
    double rates[2][3];
    carrier_local_rates(&carrier, 1, (Site){1e17, 1e17, false}, 1, &energy, 3, rates[0]);
    carrier_local_rates(&copy, 1, (Site){1e17, 1e17, false}, 1, &energy, 3, rates[1]);
    assert_true(rates[0][2] > rates[0][0]);
    assert_memory_equal(rates[0], rates[1], sizeof rates[0]);
}

static void impossible_records_are_refused(void **state) {
    (void)state;
    const Carrier carrier = with_every_part();
    const CarrierChannel polar = *channel_of(&carrier, 0, 0, 0.03536);
    static const double zeros[CARRIER_SAMPLES], lopsided[8 * CARRIER_SAMPLES] = {[2000] = 1};
    const struct {
        CarrierChannel channel;
        const char *record;
    } faults[] = {{{0, 3, 1, 1, NULL}, "channel_to"},
                  {{0, 0, -1, 1, NULL}, "channel_step_kT"},
                  {{0, 1, 1, 1, polar.moments}, "channel_directed"},
                  {{0, 0, 1, 1, lopsided}, "channel_moments"}};
    Carrier spoilt = carrier, copy;
    spoilt.channel_count = 1;
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        spoilt.channels = &faults[i].channel;
        assert_refused(through_file("spoilt", &spoilt, &copy), faults[i].record);
    }
    CarrierPopulation empty = carrier.populations[0];
    empty.states = zeros;
    spoilt.populations = &empty;
    spoilt.population_count = 1;
    assert_refused(through_file("spoilt", &spoilt, &copy), "states_per_kT_cm3");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(parabolic_valleys_have_their_states_and_speeds),
        scratch_test(a_kane_band_has_its_states_and_speeds),
        scratch_test(a_table_of_states_keeps_its_states_and_speeds),
        scratch_test(deformation_potentials_scatter_at_the_textbook_rates),
        scratch_test(polar_phonons_scatter_as_froehlich_says),
        scratch_test(impurities_relax_each_degree_by_their_cross_section),
        scratch_test(an_impact_shares_what_the_gap_leaves),
        scratch_test(a_file_keeps_a_carrier),
        scratch_test(impossible_records_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

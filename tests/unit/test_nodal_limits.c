/* The schemes on nodes where the answer is known: ballistic flight, long resistors and channels,
 * and a diode that DG resolves. */
#include "drift/maxwellian.h"
#include "support/nodal_rig.h"
#include "support/relative.h"
#include "support/scratch.h"

static const double MASS = 0.32 * ELECTRON_MASS, KT = BOLTZMANN * 300, DONORS = 1e16;

/* silicon.ini with a parabolic band, and its couplings to the lattice times a factor. */
static const char *parabolic_device(double coupling, const char *rest) {
    const char *text = scratch_read("data/materials/silicon.ini", NULL);
    text = scratch_replace(text, "0.5 /eV", "0 /eV");
    text = scratch_replace(text, "= 9 eV", scratch_format("= %g eV", 9 * coupling));
    text = scratch_replace(text, "11.4e8", scratch_format("%g", 11.4e8 * coupling));
    return scratch_format("[device]\nmaterial = %s\ntemperature = 300 K\n%s",
                          scratch_write("parabolic.ini", text), rest);
}

/* J = q n √(kT/2πm) exp(-barrier) (1 - exp(-qV/kT)), with the barrier that the solution has. */
static void assert_ballistic(double acceptors, double coupling, double refine,
                             const double tolerances[4]) {
    const double bias = 0.1;
    const double emitted = ELEMENTARY_CHARGE * 1e18 * 100 * sqrt(KT / (2 * M_PI * MASS));
    const char *layers = scratch_format("layer = 40 nm 1e18 cm-3\nlayer = 30 nm %g cm-3 acceptors\n"
                                        "layer = 40 nm 1e18 cm-3\n",
                                        acceptors);
    NodalRig *rig = nodal_rig_of_text(parabolic_device(coupling, layers), ACCURACY_FINE);
    rig->device.resolution.refine[0] = refine;
    for (int32_t order = 1; order <= RESOLUTION_MAX_ORDER; order += 2) {
        rig->device.resolution.order = order;
        const NodalState solved = nodal_rig_solved(rig, SCHEME_SHE, bias);
        double barrier = 0;
        for (int32_t node = 0; node < nodal_count(&solved.grid); node++)
            barrier = fmax(barrier, solved.band_edge[node] - solved.band_edge[0]);
        assert_true(barrier > 5);
        const double ballistic = emitted * exp(-barrier) * -expm1(-bias / solved.thermal_energy);
        assert_relative(nodal_rig_current(&solved), ballistic, tolerances[order / 2]);
    }
}

/* Above order 1 the closure is exact only in the limit of a high barrier. On the lower one, of 13
 * kT, orders 5 and 7 are known misses, at 4.4 and 5.8%. */
static void a_barrier_passes_its_ballistic_current_at_every_order(void **state) {
    (void)state;
    assert_ballistic(4e18, 0.01, 1, (double[]){0.03, 0.03, 0.03, 0.03});
    assert_ballistic(1e18, 0.01, 1, (double[]){0.03, 0.03, 0.05, 0.065});
    /* The free path is then more than 1e11 cells long. */
    assert_ballistic(4e18, 1e-5, 4, (double[]){0.03, 0.03, 0.03, 0.03});
}

/* Fuchs and Sondheimer's factor on the conductivity of a film that is κ free paths thick, and whose
 * walls mirror the share p: 1 - 3(1 - p)/2κ ∫₀¹ (u - u³) (1 - exp(-κ/u))/(1 - p exp(-κ/u)) du. */
static double film_factor(double paths, double specularity) {
    const int32_t steps = 100;
    double sum = 0;
    for (int32_t i = 0; i < steps; i++) {
        const double u = (i + 0.5) / steps, kept = exp(-paths / u);
        sum += (u - u * u * u) * (1 - kept) / (1 - specularity * kept) / steps;
    }
    return 1 - 1.5 * (1 - specularity) / paths * sum;
}

/* cm²/Vs: μ = q/m ⟨ε τ F⟩/⟨ε⟩, with silicon.ini's acoustic and optical phonons on a parabolic band,
 * and the factor F of a film of 20 nm. Specular walls leave the bulk's. */
static double film_mobility(double specularity) {
    const double density = 2330, sound = 9040, acoustic = 9 * ELEMENTARY_CHARGE;
    const double phonon = 0.063 * ELEMENTARY_CHARGE, optical = 11.4e10 * ELEMENTARY_CHARGE;
    const double phonons = 1 / expm1(phonon / KT);
    const double states = pow(2 * MASS, 1.5) / (4 * M_PI * M_PI * pow(HBAR, 3)); /* over √ε */
    const double elastic = 2 * M_PI * acoustic * acoustic * KT / (HBAR * density * sound * sound);
    const double inelastic = M_PI * optical * optical * HBAR / (density * phonon);
    double weighted = 0, weights = 0;
    for (int32_t i = 0; i < 2500; i++) {
        const double energy = (i + 0.5) * 0.01 * KT, weight = pow(energy, 1.5) * exp(-energy / KT);
        const double rate =
            states * (elastic * sqrt(energy) + inelastic * phonons * sqrt(energy + phonon) +
                      inelastic * (phonons + 1) * sqrt(fmax(energy - phonon, 0)));
        weights += weight;
        weighted +=
            weight / rate * film_factor(20e-9 * rate / sqrt(2 * energy / MASS), specularity);
    }
    return 1e4 * ELEMENTARY_CHARGE / MASS * weighted / weights;
}

/* Of a device 400 µm long, whose contacts add 0.02% to its resistance, at 10 V/cm. */
static double mobility_of(NodalRig *rig, Scheme scheme, int32_t order) {
    rig->device.resolution.order = order;
    const NodalState solved = nodal_rig_solved(rig, scheme, 0.4);
    return nodal_rig_current(&solved) / (ELEMENTARY_CHARGE * DONORS * 10);
}

static void a_long_resistor_has_the_mobility_of_the_bulk(void **state) {
    (void)state;
    const double bulk = film_mobility(1);
    NodalRig *rig =
        nodal_rig_of_text(parabolic_device(1, "layer = 400 um 1e16 cm-3\n"), ACCURACY_NORMAL);
    assert_relative(mobility_of(rig, SCHEME_DRIFT_DIFFUSION, 0), bulk, 0.01);
    for (int32_t order = 1; order <= RESOLUTION_MAX_ORDER; order += 2)
        assert_relative(mobility_of(rig, SCHEME_SHE, order), bulk, 0.02);
}

static NodalRig *channel(const char *walls) {
    const char *rest = scratch_format(
        "walls = %s\n[region film]\nx = 0 to 400 um\ny = 0 to 20 nm\ndoping = 1e16 cm-3\n"
        "[contact source]\nx = 0 um\n[contact drain]\nx = 400 um\n",
        walls);
    return nodal_rig_of_text(parabolic_device(1, rest), ACCURACY_NORMAL);
}

static void a_specular_wall_keeps_the_mobility_and_a_rough_one_lowers_it(void **state) {
    (void)state;
    const double bulk = film_mobility(1);
    NodalRig *specular = channel("specular"), *mixed = channel("0.5 specular");
    NodalRig *rough = channel("diffusive");
    assert_relative(mobility_of(specular, SCHEME_DRIFT_DIFFUSION, 0), bulk, 0.01);
    for (int32_t order = 1; order <= 3; order += 2) {
        assert_relative(mobility_of(specular, SCHEME_SHE, order), bulk, 0.02);
        const double half = mobility_of(mixed, SCHEME_SHE, order);
        assert_true(half < 0.95 * bulk && mobility_of(rough, SCHEME_SHE, order) < 0.95 * half);
    }
    /* Order 1 has the wall as a rate. */
    assert_relative(mobility_of(mixed, SCHEME_SHE, 1), film_mobility(0.5), 0.15);
    assert_relative(mobility_of(rough, SCHEME_SHE, 1), film_mobility(0), 0.15);
    /* The boundary term alone would leave these 20% and 56% high. */
    assert_relative(mobility_of(mixed, SCHEME_SHE, 3), film_mobility(0.5), 0.15);
    assert_relative(mobility_of(rough, SCHEME_SHE, 3), film_mobility(0), 0.2);
}

/* The velocities are DG's, from `make bulk` on a case of gaas with DOPING=1e17. */
static void the_table_of_gaas_has_its_peak_and_its_negative_slope(void **state) {
    (void)state;
    const double points[][2] = {{1, 5.198e6},  {3, 1.471e7},  {5, 1.653e7},
                                {10, 1.150e7}, {30, 9.381e6}, {100, 7.698e6}}; /* kV/cm, cm/s */
    NodalRig *rig = nodal_rig_of_text(
        "[device]\nmaterial = gaas\ntemperature = 300 K\nlayer = 1 um 1e17 cm-3\n",
        ACCURACY_NORMAL);
    const Site site = {.impurities = 1e17, .carriers = 1e17};
    const MobilityTable *table = NULL;
    Maxwellian maxwellian;
    assert_ok(she_tabulate_mobility(scratch_arena(), &rig->electrons, 1, &table));
    maxwellian_init(&rig->electrons, 1, &maxwellian);
    const LocalMobility local =
        mobility_at_site(table, site, maxwellian_diffusivity(&maxwellian, site));
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        const double force = 0.1 * points[i][0] / table->thermal_energy;
        const double mobility = mobility_look_up(table, &local, BULK_MOBILITY, force).value;
        assert_relative(1e8 * mobility * force, points[i][1], 0.05);
    }
}

/* DG gives 1.143 MA/cm² when it is resolved, and on the tail's mesh 1.8e-10 pairs an electron. */
static void a_50_nm_diode_has_the_current_and_the_pairs_of_dg(void **state) {
    (void)state;
    const char *diode =
        "[device]\nmaterial = silicon-full\ntemperature = 300 K\nimpact_ionisation = on\n"
        "layer = 100 nm 5e18 cm-3\nlayer = 50 nm 1e15 cm-3\nlayer = 100 nm 5e18 cm-3\n";
    const NodalState draft =
        nodal_rig_solved(nodal_rig_of_text(diode, ACCURACY_DRAFT), SCHEME_SHE, 1);
    const NodalState fine =
        nodal_rig_solved(nodal_rig_of_text(diode, ACCURACY_FINE), SCHEME_SHE, 1);
    assert_relative(nodal_rig_current(&draft), 1.143e6, 0.1);
    assert_relative(nodal_rig_current(&fine), 1.143e6, 0.03);
    assert_relative(fine.pairs / fine.flows[fine.grid.measured], 1.8e-10, 0.25);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_barrier_passes_its_ballistic_current_at_every_order),
        scratch_test(a_long_resistor_has_the_mobility_of_the_bulk),
        scratch_test(a_specular_wall_keeps_the_mobility_and_a_rough_one_lowers_it),
        scratch_test(the_table_of_gaas_has_its_peak_and_its_negative_slope),
        scratch_test(a_50_nm_diode_has_the_current_and_the_pairs_of_dg),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#!/usr/bin/env bats
# The independent Monte Carlo against reference values and a closed form, and the solver against it.
load ../tools/helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# monte_carlo KEY=VALUE...: in silicon's lattice at 300 K.
monte_carlo() {
    "$BIN/../tests/monte_carlo" temperature_K=300 density_kg_m3=2330 sound_m_s=9040 acoustic_eV=9 \
        permittivity=11.7 "$@"
}

@test "the Monte Carlo matches the reference on the parabolic and Kane bands" {
    skip_if_sanitized
    local -A alpha=([parabolic]=0 [kane]=0.5) time=([1]=2000 [10]=100 [30]=50)
    local rows=0
    while IFS=, read -r band field velocity _ energy _; do
        monte_carlo longitudinal_mass=0.32 transverse_mass=0.32 phonon=63,11.4e8,1 \
            nonparabolicity_eV="${alpha[$band]}" field_kV_cm="$field" time_ns="${time[$field]}" >mc.csv
        assert_close "$(csv_value mc.csv velocity_cm_s)" "$velocity" 0.02
        assert_close "$(csv_value mc.csv energy_eV)" "$energy" 0.02
        rows=$((rows + 1))
    done < <(grep -E '^(parabolic|kane),' "$REFERENCE/bulk_mc.csv")
    assert_equal "$rows" 6
}

# On a parabolic band in a weak field, v = qF<E tau>/(m_c <E>), where the rates in 1/tau add.
@test "with impurities and an ellipsoid, the Monte Carlo gives the textbook mobility" {
    skip_if_sanitized
    monte_carlo longitudinal_mass=0.916 transverse_mass=0.191 nonparabolicity_eV=0 \
        phonon=30,3e8,2 doping_cm3=1e18 impurity_factor=0.5 field_kV_cm=2 time_ns=900 >mc.csv
    expected=$(awk 'BEGIN {
        pi = atan2(0, -1); q = 1.602177e-19; h = 1.054572e-34; kT = 4.141947e-21; m0 = 9.109384e-31
        m = m0 * (0.916 * 0.191 ^ 2) ^ (1 / 3); mc = 3 * m0 / (1 / 0.916 + 2 / 0.191)
        eps = 11.7 * 8.854188e-12; N = 1e24; w = 0.03 * q; n = 1 / (exp(w / kT) - 1)
        for (E = kT / 2000; E < 30 * kT; E += kT / 1000) {
            b = 8 * m * E * eps * kT / (h * h * q * q * N)
            rate = sqrt(2 * E) * m ^ 1.5 * kT * (9 * q) ^ 2 / (pi * h ^ 4 * 2330 * 9040 ^ 2)
            rate += 2 * (3e10 * q) ^ 2 * m ^ 1.5 / (sqrt(2) * pi * h * h * 2330 * w) * \
                (n * sqrt(E + w) + (E > w ? (n + 1) * sqrt(E - w) : 0))
            rate += 0.5 * N * q ^ 4 * (log(1 + b) - b / (1 + b)) / \
                (16 * sqrt(2 * m) * pi * eps ^ 2 * E ^ 1.5)
            weight = E ^ 1.5 * exp(-E / kT); sum += weight / rate; total += weight
        }
        print 100 * q * 2e5 * sum / total / mc }')
    assert_close "$(csv_value mc.csv velocity_cm_s)" "$expected" 0.02
}

@test "the Monte Carlo repeats with its seed, and its errors cover another seed" {
    local run=(longitudinal_mass=0.9 transverse_mass=0.2 nonparabolicity_eV=0.5 "phonon=63,11e8,1"
        doping_cm3=1e17 field_kV_cm=20 time_ns=10)
    monte_carlo "${run[@]}" >first.csv
    monte_carlo "${run[@]}" seed=1 | cmp - first.csv
    monte_carlo "${run[@]}" seed=2 >second.csv
    run -1 cmp first.csv second.csv
    local error
    error=$(csv_value first.csv velocity_error_cm_s)
    assert_close "$(csv_value second.csv velocity_cm_s)" "$(csv_value first.csv velocity_cm_s)" 0 \
        "$(awk -v error="$error" 'BEGIN { print 4 * error }')"
    run -2 monte_carlo "${run[@]}" dopping=1
}

# solver_agrees FIELD DOPING FACTOR: on the Kane band of material.ini.
solver_agrees() {
    printf '[device]\nmaterial = ./material.ini\ntemperature = 300 K\nlayer = 1 um 1e17 cm-3\n' >case.ini
    "$BIN/bandavg" --model kane --case case.ini -o band.csv
    "$BIN/precompute" case.ini band.csv --bulk "$1" -o operators.gz
    "$BIN/step" case.ini operators.gz --field "$1" --doping "$2" --steady -o state.gz
    "$BIN/moments" state.gz --summary -o solver.csv
    monte_carlo longitudinal_mass=0.916 transverse_mass=0.191 nonparabolicity_eV=0.5 \
        phonon=12.06,0.5e8,1 phonon=18.53,0.8e8,1 phonon=62.04,11e8,1 \
        phonon=18.86,0.3e8,4 phonon=47.39,2e8,4 phonon=59.03,2e8,4 \
        field_kV_cm="$1" doping_cm3="$2" impurity_factor="$3" time_ns=100 >mc.csv
    for column in velocity_cm_s energy_eV; do
        assert_close "$(csv_value solver.csv "$column")" "$(csv_value mc.csv "$column")" 0.02
    done
}

@test "the solver is within 2% of the Monte Carlo with six phonons and an ellipsoid" {
    cp "$FIXTURES/silicon-unfitted.ini" material.ini
    solver_agrees 10 0 1
    solver_agrees 50 0 1
}

@test "the solver is within 2% of the Monte Carlo with ionised impurities" {
    skip_if_sanitized
    cp "$FIXTURES/silicon-unfitted.ini" material.ini
    solver_agrees 10 1e17 1
    solver_agrees 10 1e18 1
    echo "impurity_fit = 1e18 cm-3 2.5" >>material.ini
    solver_agrees 20 1e18 2.5
}

#!/usr/bin/env bats
# Junctions, barriers and hot tails under the schemes on nodes: devices that DG cannot resolve.
load helpers

KT=0.025852 # eV at 300 K

# take NAME [OPTION]...: prepares a case of fixtures/barriers, on its own band.
take() {
    local case=$FIXTURES/barriers/$1.ini
    prepare "$case" "$(sed -n 's/^band = //p' "$case")" "${@:2}"
}

# ratio BIAS OTHER_BIAS: of their currents.
ratio() {
    calculate "$(steady_current "$1") / $(steady_current "$2")"
}

# assert_between LOW VALUE HIGH
assert_between() {
    assert_less "$1" "$2" && assert_less "$2" "$3"
}

@test "an avalanche diode's gain rises with the bias, and stays under what its rates allow" {
    for accuracy in draft normal; do
        take apd --accuracy $accuracy
        current=0 gain=1
        for bias in 2 5 8; do
            assert_less "$current" "$(steady_current $bias)"
            assert_between "$gain" "$(summary steady.gz multiplication)" 2.4
            current=$(summary steady.gz current_A_cm2) gain=$(summary steady.gz multiplication)
        done
        assert_less 1.2 "$gain"
    done
}

# The field falls from its peak F at the rate qN/ε, so with the bulk's α(F) an electron makes
# ε/qN ∫ α dF pairs. It needs 0.1 µm to heat up, and that is where the field is highest.
@test "a junction makes fewer pairs than the local field gives, and drift-diffusion just as many" {
    slope=$(calculate "1.602e-19 * 1e16 / (11.7 * 8.854e-14) / 1e3")  # kV/cm²
    peak=$(calculate "sqrt(2e-3 * $slope * (10 + 0.88 - 2 * $KT))") # 0.88 V are built in
    local_pairs=0
    for below in 0 20 40 60 80; do
        field=$(calculate "$peak - $below")
        take ionising-junction --bulk "$field"
        solve bulk.gz --steady --field "$field" --doping 1e16
        simpson=$((below % 80 == 0 ? 1 : below % 40 == 0 ? 2 : 4))
        local_pairs=$(calculate "$local_pairs + $simpson * 20 / 3 * $(summary bulk.gz ionisation_per_cm) / $slope")
    done
    take ionising-junction
    assert_close "$(steady_current 10)" 1.02e-13 0.02
    assert_between 0.3 "$(calculate "($(summary steady.gz multiplication) - 1) / $local_pairs")" 1
    assert_less "$("$BIN/moments" steady.gz | largest '-v("density_cm3")')" 0
    take ionising-junction --scheme drift-diffusion
    solve steady.gz --steady --bias 10
    assert_close "$(calculate "$(summary steady.gz multiplication) - 1")" "$local_pairs" 0.15
}

@test "a diode at 200 K conducts forwards, on the ideal slope" {
    take cold-diode
    assert_close "$(steady_current 0.2)" 4e-16 0.1
    ideality=$(calculate "0.1 / ($KT * 200 / 300 * log($(ratio 0.3 0.2)))")
    assert_close "$ideality" 1 0.01
    assert_between -1e-20 "$(steady_current -0.2)" 0
}

@test "a diode makes pairs at a bias under the gap" {
    take sub-gap --scheme she
    solve steady.gz --steady --bias 1
    assert_close "$(summary steady.gz generation_A_cm2)" 2.3e-4 0.25
    assert_less 1 "$(summary steady.gz multiplication)"
}

@test "a Schottky diode's reverse current saturates" {
    take schottky-reverse
    assert_close "$(steady_current -6)" -8.68e-5 0.03
    assert_close "$(steady_current -20)" -8.78e-5 0.03
    assert_between 1 "$(ratio -20 -6)" 1.03
}

@test "a layer between two barriers passes its current from cold" {
    take two-barriers
    assert_close "$(steady_current 0.5)" 8.9e-9 0.05
}

@test "between two metals the barrier in reverse sets the current, and equal ones are antisymmetric" {
    take msm
    assert_less 0 "$(steady_current 1)"
    assert_close "$(ratio -1 1)" "$(calculate "-exp((0.9 - 0.8) / $KT)")" 0.02
    sed 's/0.9 eV/0.8 eV/' "$DEVICE" >equal.ini
    prepare equal.ini kane
    assert_close "$(ratio -1 1)" -1 1e-3
}

# Its p layer is depleted, so it passes nearly all that the contact emits: Richardson's current over
# the barrier E_g - kT ln(N_v/N_A). Non-parabolicity adds 2αkT to that.
@test "a GaN junction has a steady state, just under the current that its p contact emits" {
    take gan-pn
    emitted=$(calculate "120.17 * 0.2 * 300 ^ 2 * (1 + 2 * 0.189 * $KT) * 4.6e19 / 1e16 * exp(-3.39 / $KT)")
    assert_between 0.9 "$(calculate "$(steady_current 0.5) / $emitted")" 1
}

@test "a thick p-i-n diode is depleted near 69 V, and is then a plate capacitor" {
    take thick-pin --scheme drift-diffusion
    for bias in 50 80 1000; do
        solve steady.gz --steady --bias $bias --admittance 1e-5
        # ε/W, where W = √(2εV/qN) up to the layer's 298 µm, with 0.5 V built in.
        width=$(calculate "sqrt(2 * 11.7 * 8.854e-14 * ($bias + 0.5) / (1.602e-19 * 1e12))")
        assert_close "$("$BIN/moments" steady.gz --cv | csv_value - capacitance_F_cm2)" \
            "$(calculate "11.7 * 8.854e-14 / ($width < 0.0298 ? $width : 0.0298)")" 0.02
    done
}

@test "a capacitor on p material has its whole inversion layer" {
    take moscap-p --scheme drift-diffusion
    solve steady.gz --steady --sweep back --bias -2 --admittance 0.001
    assert_close "$("$BIN/moments" steady.gz --cv | csv_value - capacitance_F_cm2)" 7.56e-8 0.01
}

@test "the substrate current of a 180 nm transistor is a bell against the gate's voltage" {
    skip_if_sanitized
    prepare "$ROOT/data/cases/hc180.ini" epm-dos --accuracy draft
    body=()
    for gate in 0.3 0.6 1 2; do
        solve steady.gz --steady --sweep gate --bias $gate --hold drain=2
        assert_less 0 "$(summary steady.gz generation_A_cm2)"
        body+=("$(calculate "-($(summary steady.gz current_body_A_um))")")
        assert_between 0 "${body[-1]}" "$(calculate "0.01 * $(summary steady.gz current_drain_A_um)")"
    done
    for top in 1 2; do
        assert_less "$(calculate "2 * ${body[0]}")" "${body[top]}"
        assert_less "$(calculate "2 * ${body[3]}")" "${body[top]}"
    done
}

# Beyond 3 kV/cm such a layer of GaAs is a Gunn diode, so test_nodal_limits reads the table there.
@test "in the middle of a long layer, drift-diffusion has the velocity of DG's bulk" {
    for point in "silicon-full kane "{1,10,100} "gaas valleys "{1,3}; do
        read -r material band bias <<<"$point"
        printf '[device]\nmaterial = %s\ntemperature = 300 K\n' "$material" >layer.ini
        printf 'layer = %s cm-3\n' '0.2 um 2e18' '10 um 1e16' '0.2 um 2e18' >>layer.ini
        prepare layer.ini "$band" --scheme drift-diffusion
        solve layer.gz --steady --bias "$bias"
        read -r field velocity < <("$BIN/moments" layer.gz |
            over_rows 'v("x_um") > 5 && !seen++ { print -v("field_kV_cm") " " v("velocity_cm_s") }')
        prepare layer.ini "$band" --bulk "$field"
        solve bulk.gz --steady --field "$field" --doping 1e16
        assert_close "$velocity" "$(summary bulk.gz velocity_cm_s)" 0.05
    done
}

@test "one thread and two give the same state, in 1D and in 2D" {
    grep -v '^\(r\|mu\|phi\) =' "$MOSFET" >mosfet.ini
    for scheme in she drift-diffusion; do
        prepare "$FIXTURES/barriers/apd.ini" kane --scheme $scheme
        assert_threads_agree 6 --steady
        prepare mosfet.ini kane --scheme $scheme
        assert_threads_agree 0.3 --steady
    done
}

@test "a point alone is the same as in a sweep" {
    for scheme in she drift-diffusion; do
        for biases in 0.5 "-0.5 0 0.25 0.5"; do
            "$BIN/hotband" run "$FIXTURES/barriers/two-barriers.ini" --scheme $scheme --bias "$biases" \
                --out "$scheme-${#biases}"
        done
        assert_close "$(csv_value "$scheme-3/iv.csv" current_A_cm2)" \
            "$(csv_value "$scheme-15/iv.csv" current_A_cm2 4)" 1e-9
    done
}

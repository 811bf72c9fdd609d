#!/usr/bin/env bats
# Two-dimensional devices on tiny meshes.
load helpers

# terminal_sum STATE: of the source's and drain's currents, over the drain's.
terminal_sum() {
    "$BIN/moments" "$1" --summary | evaluate 'v("current_source_A_um") / v("current_drain_A_um") + 1'
}

@test "a strip between specular walls carries the 1D current" {
    prepare "$DIODE" kane
    line=$(steady_current 0.5)
    prepare "$STRIP" kane
    assert_close "$(steady_current 0.5)" "$line" 0.01
    # 40 nm by 1 um is 4e-10 cm2.
    assert_close "$(summary steady.gz current_right_A_um)" "$(calculate "4e-10 * $line")" 0.01
}

@test "the strip turned along y carries it too" {
    skip_if_sanitized
    prepare "$DIODE" kane --refine mu=2
    line=$(steady_current 0.5)
    turned "$STRIP" >case.ini
    prepare case.ini kane --refine x=0.5,mu=2,phi=2
    assert_close "$(steady_current 0.5)" "$line" 0.02
}

@test "rougher walls lower the current, and lose none of it" {
    previous=''
    for walls in specular "0.5 specular" diffusive; do
        with_setting "$STRIP" walls "$walls" >case.ini
        prepare case.ini kane
        current=$(steady_current 0.2)
        assert_less 0 "$current"
        [[ -z $previous ]] || assert_less "$current" "$(calculate "0.95 * $previous")"
        assert_close "$(summary steady.gz current_left_A_um)" "-$(summary steady.gz current_right_A_um)" 1e-6
        previous=$current
    done
}

@test "a MOSFET's currents sum to zero, rise with the gate, and vanish at equilibrium" {
    prepare "$MOSFET" kane
    previous=0
    for gate in -0.2 0 0.3; do
        solve on.gz --steady --bias 0.2 --hold "gate=$gate"
        current=$(summary on.gz current_drain_A_um)
        assert_less "$previous" "$current"
        assert_small "$(terminal_sum on.gz)" 1e-5
        assert_equal "$(summary on.gz current_gate_A_um)" 0
        solve off.gz --steady --bias 0 --hold "gate=$gate"
        assert_small "$(calculate "$(summary off.gz current_drain_A_um) / $current")" 1e-6
        previous=$current
    done
}

@test "in a transient the total currents sum to zero, with the gate's displacement current" {
    prepare "$MOSFET" kane
    solve state.gz --sweep gate --hold drain=0.1 --bias 0.1 --drive "sine 0.1 2000" --until 0.1 --history history.csv
    peak=$(largest 'abs(v("total_gate_A_um"))' <history.csv)
    assert_less 1e-6 "$peak"
    assert_small "$(largest "abs(v(\"total_source_A_um\") + v(\"total_drain_A_um\") + v(\"total_gate_A_um\")) / $peak" <history.csv)" 1e-8
}

# Poisson's penalty scales with the device's shorter side. So the two are the same discrete problem
# if that is the length, and otherwise differ by an error of discretisation.
@test "the whole MOSFET carries twice the current of its half" {
    for part in mosfet mosfet-whole; do
        prepare "$FIXTURES/small-$part.ini" kane
        solve "$part.gz" --steady --bias 0.2
    done
    assert_close "$(summary mosfet-whole.gz current_drain_A_um)" \
        "$(calculate "2 * $(summary mosfet.gz current_drain_A_um)")" 3e-6
}

@test "2D states are the same bytes on one thread and on two" {
    skip_if_sanitized
    prepare "$MOSFET" kane --refine r=2
    assert_threads_agree 0.2 "--steady" "--until 0.001" "--until 0.005 --method rk2"
}

@test "the current does not depend on which contact is named first, or on the voltages' zero" {
    prepare "$MOSFET" kane
    solve plain.gz --steady --bias 0.4 --hold gate=0.1
    sed 's/\[contact source\]/[contact other]/; s/\[contact drain\]/[contact source]/' "$MOSFET" |
        sed 's/\[contact other\]/[contact drain]/' >swapped.ini
    prepare swapped.ini kane
    solve swapped.gz --steady --bias 0.4 --hold gate=0.1
    solve shifted.gz --steady --sweep source --bias -0.4 --hold gate=-0.3
    for state in swapped.gz shifted.gz; do
        assert_close "$(summary "$state" current_drain_A_um)" "$(summary plain.gz current_drain_A_um)" 1e-5
    done
}

@test "a transient that goes on keeps its swept terminal" {
    prepare "$MOSFET" kane
    solve first.gz --sweep gate --bias 0.1 --hold drain=0.05 --until 0.002
    solve second.gz --from first.gz --until 0.004 --history history.csv
    assert_equal "$(csv_column history.csv bias_V | sort -u)" 0.1
    run -2 solve third.gz --from first.gz --until 0.004 --sweep drain
    assert_contains "$output" "follows gate"
}

#!/usr/bin/env bats
# A sample of the comparisons of `make validate`.
load helpers

# matches_reference DEVICE BAND TOLERANCE: at 0.5 V, on the paper's mesh.
matches_reference() {
    local current velocity energy column
    IFS=, read -r _ _ _ current velocity energy < <(grep "^$1,$2,0.5," "$REFERENCE/steady_dg.csv")
    prepare "$CASES/$1.ini" "$2"
    assert_close "$(steady_current 0.5)" "$current" "$3"
    "$BIN/moments" steady.gz -o profile.csv
    assert_close "$(largest 'v("velocity_cm_s")' <profile.csv)" "$velocity" "$3"
    assert_close "$(largest 'v("energy_eV")' <profile.csv)" "$energy" "$3"
    for column in density_cm3 velocity_cm_s energy_eV field_kV_cm; do
        assert_small "$(difference "$column" profile.csv "$REFERENCE/profile_$1_$2.csv")" 0.01
    done
}

@test "the 400 nm diode matches the reference on the EPM band, and is hardly negative" {
    skip_if_sanitized
    matches_reference diode400 epm 0.005
    assert_small "$(summary steady.gz negative_share)" 1e-6
}

@test "the 50 nm diode matches the reference on the Kane band" {
    skip_if_sanitized
    matches_reference diode50 kane 0.01
}

@test "with thermal contacts the 50 nm diode matches Monte Carlo" {
    skip_if_sanitized
    with_setting "$CASES/diode50.ini" contacts thermal >case.ini
    prepare case.ini kane
    assert_close "$(steady_current 0.5)" "$(grep ^diode50,thermal, "$REFERENCE/steady_mc.csv" | cut -d , -f 5)" 0.015
}

@test "the transient matches the reference at both contacts, on a third of the mu cells" {
    skip_if_sanitized
    prepare "$CASES/diode400.ini" kane --refine mu=0.34
    solve state.gz --bias 0.5 --until 4 --snapshots 1 --history history.csv
    for time in 1 2 3 4; do
        for column in current_left_A_cm2 current_right_A_cm2; do
            assert_close "$(interpolate "$column" "$time" <history.csv)" \
                "$(csv_value "$REFERENCE/transient_diode400_kane.csv" "$column" "$time")" 0.02
        done
    done
}

@test "bulk velocity and energy match Monte Carlo on every band" {
    skip_if_sanitized
    local rows=0
    while IFS=, read -r band field velocity _ energy _; do
        prepare "$DIODE" "$band" --bulk "$field"
        solve bulk.gz --steady --field "$field"
        assert_close "$(summary bulk.gz velocity_cm_s)" "$velocity" 0.02
        assert_close "$(summary bulk.gz energy_eV)" "$energy" 0.02
        rows=$((rows + 1))
    done < <(sed 1d "$REFERENCE/bulk_mc.csv")
    assert_equal "$rows" 12
}

@test "silicon-full follows Canali's velocity and Masetti's mobility on the epm-sphere band" {
    skip_if_sanitized
    bulk_case silicon-full 300 >case.ini
    for field in 100 10 1; do
        prepare case.ini epm-sphere --bulk "$field"
        solve bulk.gz --steady --field "$field"
        assert_close "$(summary bulk.gz velocity_cm_s)" "$(canali "$field" 300)" 0.1
    done
    for doping in 1e15 1e17 1e19; do
        solve bulk.gz --steady --field 0.05 --doping "$doping"
        assert_close "$(summary bulk.gz velocity_cm_s)" "$(calculate "50 * $(masetti "$doping")")" 0.1
    done
}

@test "after a field step the velocity overshoots, and settles on the steady one" {
    prepare "$DIODE" kane --bulk 50 --accuracy draft
    solve steady.gz --steady --field 50
    solve state.gz --field 50 --until 10 --history history.csv
    steady=$(summary steady.gz velocity_cm_s)
    assert_less "$(calculate "1.5 * $steady")" "$(largest 'v("velocity_cm_s")' <history.csv)"
    assert_close "$(summary state.gz velocity_cm_s)" "$steady" 1e-3
}

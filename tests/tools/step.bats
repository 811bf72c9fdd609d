#!/usr/bin/env bats
# step's refusals, warnings and failures.
load ../physics/helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    prepare "$DIODE" kane
}

# step_refuses MESSAGE OPTION...
step_refuses() {
    refused "$1" "$BIN/step" "$DEVICE" operators.gz -o refused.gz "${@:2}"
    [[ ! -e refused.gz ]]
}

@test "the three tools work in a pipe, and step prints one line" {
    "$BIN/precompute" "$DIODE" - <band.csv | "$BIN/step" "$DIODE" - --steady --bias 0.5 2>log | "$BIN/moments" >piped.csv
    assert_equal "$(wc -l <log)" 1
    assert_contains "$(<log)" "converged in"
    solve state.gz --steady --bias 0.5
    "$BIN/moments" state.gz | cmp - piped.csv
}

@test "options that contradict each other are refused" {
    step_refuses "either --steady or --until"
    step_refuses "either --steady or --until" --steady --until 1
    for option in --drive=step --history=h.csv --limiter --method=rk2 --snapshots=1; do
        step_refuses "are for transients" --steady "$option"
    done
    step_refuses "--admittance needs a device's steady state" --until 1 --admittance 1
    step_refuses "--admittance needs a device's steady state" --steady --field 1 --admittance 1
    for option in --bias=1 --sweep=left --hold=left=1; do
        step_refuses "--field replaces the device" --steady --field 1 "$option"
    done
    step_refuses "--doping is for bulk runs" --steady --doping 1e17
    step_refuses "--limiter works on explicit steps" --until 1 --limiter --method implicit
    step_refuses "--limiter works on explicit steps" --until 1 --limiter --method implicit4
}

@test "numbers out of range are refused" {
    step_refuses "--bias 2000 is out of range" --steady --bias 2000
    step_refuses "--field 20000 is out of range" --steady --field 2e4
    step_refuses "--doping -1 is out of range" --steady --field 1 --doping -1
    step_refuses "--until 0 is out of range" --until 0
    step_refuses "--snapshots 1e-06 is out of range" --until 1 --snapshots 1e-6
    step_refuses "--tolerance 1 is out of range" --steady --tolerance 1
    step_refuses "--checkpoint-seconds -1 is out of range" --steady --checkpoint-seconds -1
    step_refuses "max-steps" --steady --max-steps 0
    step_refuses "--hold 2000 is out of range" --steady --hold left=2000
    step_refuses "--admittance -1 is out of range" --steady --admittance "1 -1"
    step_refuses "--admittance" --steady --admittance fast
}

@test "wrong terminals and drives are refused" {
    step_refuses "--sweep" --steady --sweep gate
    step_refuses "--hold" --steady --hold gate=1
    step_refuses "right is the swept terminal" --steady --hold right=1
    for drive in step "pulse 1 0 0" "pulse 1 -1 1" "sine 1" "sine 1 0"; do
        step_refuses "cannot read the drive \"$drive\"" --until 1 --drive "$drive"
    done
    step_refuses absent.csv --until 1 --drive absent.csv
    printf '%s\n' t_ps,bias_V 0,0 2,1 1,0 >drive.csv
    step_refuses "drive.csv:4: the time 1 ps comes after 2 ps" --until 1 --drive drive.csv
}

@test "operators that do not fit the case are refused" {
    DEVICE=case.ini
    with_setting "$DIODE" temperature "350 K" >case.ini
    step_refuses "run precompute on this case" --steady
    with_setting "$DIODE" material silicon-full >case.ini
    step_refuses "run precompute on this case" --steady
    sed 's/^r = 16/r = 18/' "$DIODE" >case.ini
    step_refuses "made on another r mesh" --steady
    sed 's/^mu = 4/mu = 6/' "$DIODE" >case.ini
    step_refuses "made on another mu mesh" --steady
    cp "$STRIP" case.ini
    step_refuses "made for a 1D device" --steady
}

@test "a state from another run is refused by --from" {
    solve early.gz --bias 0.1 --until 0.1
    step_refuses "early.gz is already at 0.1 ps" --from early.gz --until 0.1
    DEVICE=case.ini
    sed 's/2e16/3e16/' "$DIODE" >case.ini
    step_refuses "doped differently" --from early.gz --until 1
    sed 's/^x = 16/x = 20/' "$DIODE" >case.ini
    step_refuses "another device or mesh" --from early.gz --steady
    prepare "$DIODE" parabolic
    step_refuses "another band" --from early.gz --steady
}

@test "a specular wall across x needs a symmetric mu mesh" {
    turned "$STRIP" | sed 's/^mu = .*/mu = 2 cells to 0.7\nmu = 2 cells to 1/' >case.ini
    prepare case.ini kane
    step_refuses "symmetric about 0" --steady
}

@test "a mesh too large for the machine is refused at once" {
    sed 's/^x = 16/x = 20000/; s/^r = 16/r = 400/; s/^mu = 4/mu = 200/' "$DIODE" >case.ini
    (($(getconf _PHYS_PAGES) * $(getconf PAGESIZE) < 10 ** 12)) || skip "this machine could hold it"
    prepare case.ini kane
    step_refuses "GB of memory" --steady
}

@test "an output that cannot be written is found before the run" {
    for option in --output --history --checkpoint; do
        run ! "$BIN/step" "$DIODE" operators.gz --until 1e6 --method rk2 "$option" absent/file
        assert_contains "$output" absent/file
    done
}

@test "a state is not written to a terminal" {
    command -v script >/dev/null || skip "there is no script(1)"
    # shellcheck disable=SC2016 # the inner shell expands them
    run -2 script -qec '"$BIN/step" "$DIODE" operators.gz --steady' /dev/null
    assert_contains "$output" "stdout is a terminal"
}

@test "a run that does not converge exits 1, and keeps a state to go on from" {
    run -1 solve state.gz --steady --bias 1 --max-steps 1
    assert_contains "$output" "no steady state after 1 Newton step"
    assert_contains "$output" state.gz.unconverged
    [[ ! -e state.gz ]]
    assert_close "$(steady_current 1 --from state.gz.unconverged)" "$(steady_current 1)" 1e-5
}

@test "a checkpoint that is damaged or another run's is set aside with a warning" {
    solve expected.gz --steady --bias 0.5
    echo damaged >saved.gz
    run -0 solve state.gz --steady --bias 0.5 --checkpoint saved.gz
    assert_contains "$output" "the checkpoint cannot be used"
    cmp state.gz expected.gz
    solve saved.gz --steady --bias 0.2
    run -0 solve state.gz --steady --bias 0.5 --checkpoint saved.gz
    assert_contains "$output" "belongs to a run with other inputs"
    cmp state.gz expected.gz
    [[ ! -e saved.gz ]]
}

@test "step warns when r_max cuts off the tail" {
    sed 's/^r = .*/r = 8 cells to 8/' "$DIODE" >case.ini
    prepare case.ini kane
    run -0 solve state.gz --steady --bias 1
    assert_contains "$output" "r_max = 8 cuts off the tail"
    assert_less 0.005 "$(summary state.gz tail_share)"
}

@test "step warns of a negative distribution, and of a depleted neutral contact" {
    with_setting "$DIODE" contacts neutral | sed 's/2e17/1e16/; s/2e16/1e14/' >case.ini
    prepare case.ini kane
    run -0 solve state.gz --bias 5 --until 0.5 --method rk2
    assert_contains "$output" "of the distribution is negative"
    assert_contains "$output" "a neutral contact's cell is depleted"
}

# The parts of `bench` on the schemes on nodes. The band is epm-dos, and DG runs beside them.
# shellcheck disable=SC2153,SC2154 # `timed` sets `seconds` and `megabytes`, `prepare` DEVICE, and `nmos_point` `current`

# nodal_point CASE OPTIONS STEP_OPTION...: OPTIONS are precompute's, in one word. The time is the
# fastest of three. It leaves state.gz.
nodal_point() {
    local options
    read -ra options <<<"$2"
    prepare "$1" epm-dos "${options[@]}"
    fastest "$BIN/step" "$DEVICE" operators.gz --mesh mesh.ini --steady "${@:3}" -o state.gz
}

# check_speed_up NAME DG_SECONDS TIMES: a check bounds a value from above, so it gets the inverse.
check_speed_up() {
    shown "$1: s by DG" "$2"
    shown "$1: s by she" "$seconds"
    shown "$1: times faster than DG" "$(calculate "$2 / $seconds")"
    check "$1: she's time over DG's, for $3 times faster" "$(calculate "$seconds / $2")" "$(calculate "1 / $3")"
}

bench_she_point() {
    local name="nmos.ini, one point on normal" dg_seconds
    nmos_point epm-dos
    dg_seconds=$seconds
    nodal_point "$CASES/nmos.ini" "--scheme she" --bias 1
    check_speed_up "$name" "$dg_seconds" 25
    check "$name: MB by she" "$megabytes" 700
    compare "$name: she's current against DG's" "$(summary state.gz current_drain_A_um)" "$current" "" reported
    she_refinements epm-dos 1 >refinements.csv
    compare "$name: she's current against she refined" "$(summary state.gz current_drain_A_um)" \
        "$(refined_current <refinements.csv)" 0.02
    kept she-refinement <refinements.csv
}

# Each run starts from nothing, and ends with its report.
bench_she_curve() {
    local dg_seconds run=("$PIPELINES/hotband" run "$CASES/nmos.ini" --sweep gate --bias 0:0.1:1 --hold drain=1 --accuracy draft)
    timed "${run[@]}" --scheme balanced --out dg-curve
    dg_seconds=$seconds
    fastest "${run[@]}" --scheme she --out fresh
    check_speed_up "nmos.ini, a transfer curve of 11 points on draft" "$dg_seconds" 20
}

bench_she_hot() {
    local gate
    for gate in 1 2; do
        nodal_point "$CASES/hc180.ini" "--scheme she" --sweep gate --bias "$gate" --hold drain=2
        check "hc180.ini on normal, gate $gate V and drain 2 V: s" "$seconds" 15
        check "hc180.ini on normal, gate $gate V and drain 2 V: MB" "$megabytes" 1500
    done
}

# nodes_of STATE
nodes_of() {
    "$BIN/step" --inspect "$1" | awk '$1 == "potential_V:" { print $2 }'
}

bench_she_scaling() {
    local name="nmos.ini by she, twice the cells in x and y" first_seconds first_megabytes
    nodal_point "$CASES/nmos.ini" "--scheme she" --bias 1
    first_seconds=$seconds first_megabytes=$megabytes
    mv state.gz first.gz
    nodal_point "$CASES/nmos.ini" "--scheme she --refine x=2,y=2" --bias 1
    shown "$name: times the nodes" "$(calculate "$(nodes_of state.gz) / $(nodes_of first.gz)")"
    check "$name: times the time" "$(calculate "$seconds / $first_seconds")" 6.5 7.8
    check "$name: times the memory" "$(calculate "$megabytes / $first_megabytes")" 5
    check "$name: times the sweeps" \
        "$(calculate "$(summary state.gz krylov_iterations) / $(summary first.gz krylov_iterations)")" 1
}

bench_she_small() {
    local bias
    {
        printf '[device]\nmaterial = silicon-full\ntemperature = 300 K\n'
        printf 'layer = %s\n' "100 nm 1e19 cm-3" "1 um 1e17 cm-3 acceptors"
    } >junction.ini
    for bias in 0.6 -2; do
        nodal_point junction.ini "--scheme she" --bias "$bias"
        check "an n+p junction at $bias V by she: s" "$seconds" 0.2
    done
    nodal_point "$CASES/nmos.ini" "--scheme drift-diffusion" --bias 1
    check "nmos.ini, one point by drift-diffusion: s" "$seconds" 0.2
}

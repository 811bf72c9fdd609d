# The part of `bench` on nmos.ini, on epm-dos and with 1 V on its drain.
# shellcheck disable=SC2153,SC2154 # `timed` sets `seconds` and `megabytes`, and `prepare` DEVICE

# nmos_point BAND OPTION...: with 1 V on the gate too. Sets `current`.
nmos_point() {
    prepare "$CASES/nmos.ini" "$@" --scheme balanced
    timed "$BIN/step" "$DEVICE" operators.gz --mesh mesh.ini --steady --bias 1 --tolerance "${tolerance:-1e-6}" -o state.gz
    current=$(summary state.gz current_drain_A_um)
}

bench_transistors() {
    nmos_point epm-dos
    check "nmos.ini, one point on the normal mesh: s" "$seconds" 90 155
    check "nmos.ini, one point on the normal mesh: MB" "$megabytes" 4096
    shown "nmos.ini: its current in A/um" "$current"
    timed "$PIPELINES/hotband" run "$CASES/nmos.ini" --scheme balanced --sweep gate --bias 0:0.1:1 --hold drain=1 --accuracy draft --out curve
    check "nmos.ini, a transfer curve of 11 points on the draft mesh: s" "$seconds" 240
    compare "nmos.ini: the draft mesh's current against the normal one's" \
        "$(pick '' bias_V=1 <curve/iv.csv | evaluate 'v("current_drain_A_um")')" "$current" 0.02 reported
}

# The normal mesh's error, on Kane's band. At second order, 1.5 times an axis's cells remove 5/9 of
# that axis's error, and the axes' errors add up.
bench_transistors_error() {
    local axis normal tolerance=1e-2 # which gives the current to five digits
    nmos_point kane
    normal=$current
    echo refine,cells,current_A_um,error_percent,seconds >errors.csv
    for axis in y r mu phi x; do
        nmos_point kane --refine "$axis=1.5"
        echo "$axis=1.5,$(mesh_cells),$current,$(calculate "180 * ($normal / $current - 1)"),$seconds" >>errors.csv
    done
    kept nmos-refinement <errors.csv
    check "nmos.ini: the normal mesh's error in percent" \
        "$(over_rows '{ sum += v("error_percent") } END { print sum }' <errors.csv)" 2
}

# The parts of `bench` in one dimension.
# shellcheck disable=SC2153,SC2154 # `timed` sets `seconds` and `megabytes`, and `prepare` DEVICE

# time_steady OPTION...: of the case that was last prepared.
time_steady() {
    fastest "$BIN/step" "$DEVICE" operators.gz --mesh mesh.ini --steady -o state.gz "$@"
}

bench_kernel() {
    local refine
    "$BIN/../bench/kernel" "$CASES/diode400.ini" 1 >paper.csv
    check "kernel: ns per cell and stage" "$(value paper.csv ns_per_cell)" 5
    check "kernel: MB" "$(value paper.csv memory_MB)" 60
    shown "kernel: times as fast as the plain one" \
        "$(calculate "$(value paper.csv plain_ns_per_cell) / $(value paper.csv ns_per_cell)")"
    shown "kernel: share of the measured flop limit" "$(value paper.csv flop_share)"
    shown "kernel: share of the measured bandwidth" "$(value paper.csv bandwidth_share)"
    for refine in x=10 2.155; do
        "$BIN/../bench/kernel" "$CASES/diode400.ini" "$refine" >large.csv
        check "kernel: time per cell at refine $refine over that at 1" \
            "$(calculate "$(value large.csv ns_per_cell) / $(value paper.csv ns_per_cell)")" 1.5
        check "kernel: memory per cell at refine $refine over that at 1" \
            "$(calculate "$(value large.csv memory_MB) / $(value large.csv cells) * \
                $(value paper.csv cells) / $(value paper.csv memory_MB)")" 1.5
    done
    kept kernel <paper.csv
}

bench_band() {
    # shellcheck disable=SC2016 # the inner shell expands it
    fastest bash -o pipefail -c '"$BIN/epm" silicon --spheres | tee spheres.csv |
        "$BIN/bandavg" --material silicon -o band.csv'
    check "EPM band: s" "$seconds" 2
    "$BIN/epm" silicon --spheres --dense -o dense.csv
    check "EPM band: largest error against dense diagonalisation in meV" \
        "$(paste -d , <(pick energy_eV <spheres.csv) <(pick energy_eV <dense.csv | sed '1s/.*/dense/') |
            over_rows '{ off = abs(v("energy_eV") - v("dense")); if (off > worst) worst = off }
                END { print 1000 * worst }')" 1
    fastest "$BIN/precompute" "$CASES/diode400.ini" band.csv -o operators.gz
    check "precompute: s" "$seconds" 0.2
}

bench_steady() {
    local diode band paper
    for diode in diode50 diode400; do
        for band in parabolic kane epm-sphere epm; do
            prepare "$CASES/$diode.ini" "$band"
            time_steady --bias 0.5
            check "steady $diode $band: s" "$seconds" 3
            check "steady $diode $band: MB" "$megabytes" 500
        done
    done
    paper=$seconds
    sed 's/= silicon/&-full/; s/neutral/thermal/' "$CASES/diode400.ini" >full.ini
    prepare full.ini epm
    time_steady --bias 0.5
    check "steady with silicon-full and the balanced scheme: time over the paper's model" \
        "$(calculate "$seconds / $paper")" 2
    timed "$PIPELINES/hotband" run "$CASES/diode400.ini" --bias 0:0.25:1 --out sweep
    check "five-point sweep from nothing with its report: s" "$seconds" 8
}

bench_scaling() {
    local refine base=()
    for refine in 1 x=10 2.155; do
        prepare "$CASES/diode400.ini" kane --refine "$refine"
        time_steady --bias 0.5
        ((${#base[@]})) || { base=("$seconds" "$megabytes") && continue; }
        check "steady at refine $refine: time over that at 1" "$(calculate "$seconds / ${base[0]}")" 20
        check "steady at refine $refine: memory over that at 1" \
            "$(calculate "$megabytes / ${base[1]}")" 20
    done
}

# Material (and :orientation), kelvins, band, volts, and layers as nm:cm-3, with p for acceptors.
# An energy is the right contact's barrier.
AUTOMATIC_DEVICES=(
    "silicon 300 kane 0.01 300:5e17 400:2e15 300:5e17"
    "silicon 300 epm 1 100:5e18 50:1e15 100:5e18"
    "silicon-full 77 kane 1 300:5e17 400:2e15 300:5e17"
    "silicon-full 500 parabolic 3 100:1e19 200:1e16 100:1e19"
    "silicon-full 300 kane 3 200:1e18 5000:1e14 200:1e18"
    "silicon-full 300 kane -2 100:1e19 100:1e16 50:1e18 300:1e15 100:1e19"
    "silicon-full 300 kane 1 50:1e20 10:1e15 50:1e20"
    "silicon-full 300 kane 1 1000:1e17"
    "silicon-full 300 kane 2 100:1e17 30:1e15 200:1e17"
    "gaas 300 valleys 0.01 200:2e17 300:2e15 200:2e17"
    "gaas 300 valleys 0.75 200:2e17 300:2e15 200:2e17"
    "gaas 77 valleys 0.5 100:5e16 100:1e15 100:5e16"
    "gan 300 valleys 5 100:1e18 200:1e16 100:1e18"
    "silicon-full:100 77 valleys 1 300:5e17 400:2e15 300:5e17"
    "silicon-full:110 300 valleys 1 100:5e18 50:1e15 100:5e18"
    "silicon-full 300 epm-dos 2 100:5e18 50:1e15 100:5e18"
    "silicon-full 77 epm-dos 1 300:5e17 400:2e15 300:5e17"
    "silicon-full:111 300 epm-dos 4 100:1e19 200:1e16 100:1e19"
    "silicon-full 300 kane 1 100:1e19 100:0 100:1e19"
    "silicon-full 300 kane 0.6 100:1e19 1000:1e17p"
    "silicon-full 300 kane 1 100:1e19 50:1e18p 100:1e19"
    "silicon-full 300 kane 0.2 1000:1e16 0.7eV"
    "silicon-full 300 kane -1 1000:1e16 0.7eV"
)

# Each accuracy's error, against the current extrapolated from the normal mesh and twice its cells.
bench_automatic() {
    local device material kelvins band bias layers layer mesh options currents
    echo device,draft_percent,normal_percent,fine_percent >automatic.csv
    for device in "${AUTOMATIC_DEVICES[@]}"; do
        read -r material kelvins band bias layers <<<"$device"
        printf '[device]\nmaterial = %s\ntemperature = %s K\n' "${material%:*}" "$kelvins" >device.ini
        [[ $material != *:* ]] || echo "orientation = ${material#*:}" >>device.ini
        for layer in $layers; do
            case $layer in
            *eV) printf '[contact right]\nbarrier = %s\n' "$layer" ;;
            *p) layer=${layer%p} && echo "layer = ${layer/:/ nm } cm-3 acceptors" ;;
            *) echo "layer = ${layer/:/ nm } cm-3" ;;
            esac
        done >>device.ini
        currents=()
        for mesh in "--accuracy draft" "--accuracy normal" "--accuracy fine" "--refine 2"; do
            read -ra options <<<"$mesh"
            prepare device.ini "$band" --scheme balanced --max-bias "$bias" "${options[@]}"
            currents+=("$(steady_current "$bias")")
        done
        echo "$device $(printf '%s ' "${currents[@]}")" | awk -v name="$device" '{
            exact = (4 * $NF - $(NF - 2)) / 3
            printf "%s,%.2f,%.2f,%.2f\n", name, 100 * ($(NF - 3) / exact - 1),
                100 * ($(NF - 2) / exact - 1), 100 * ($(NF - 1) / exact - 1) }'
    done >>automatic.csv
    kept automatic <automatic.csv
    check "automatic meshes: largest error at normal accuracy in percent" \
        "$(largest 'abs(v("normal_percent"))' <automatic.csv)" 0.5 0.65
}

bench_transient() {
    local method
    prepare "$CASES/diode400.ini" kane
    for method in rk2 implicit auto; do
        timed "$BIN/step" "$DEVICE" operators.gz --bias 0.5 --until 10 --method "$method" \
            --history "$method.csv" -o state.gz
        [[ $method == auto ]] || shown "10 ps by $method: s" "$seconds"
        [[ $method == rk2 ]] || check "10 ps by $method: largest error over the explicit peak" \
            "$(awk -F , -f "$HERE/history_error.awk" rk2.csv "$method.csv")" 0.005
    done
    check "10 ps by the default method: s" "$seconds" 15
    timed "$BIN/step" "$DEVICE" operators.gz --bias 0.5 --until 2 -o state.gz
    check "the first 2 ps by the default method: s" "$seconds" 5
}

bench_paper() {
    timed "$PIPELINES/hotband" paper --out paper
    cp paper/report.html "$folder/paper.html"
    check "make paper from nothing: s" "$seconds" 60
}

#!/usr/bin/env bats
load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# refused WORDS ARGUMENT...
refused() {
    run -2 "$BIN/epm" "${@:2}" -o out.csv
    assert_contains "$output" "$1"
    [[ ! -e out.csv ]]
}

# largest_difference FILE FILE: between their energies, row by row.
largest_difference() {
    paste <(csv_column "$1" energy_eV) <(csv_column "$2" energy_eV) | awk '
        NF != 2 { exit 1 }
        ($1 - $2) ^ 2 > most { most = ($1 - $2) ^ 2 }
        END { if (NF == 2) print sqrt(most) }'
}

@test "epm gives silicon's reference levels to 5 meV" {
    awk -F, 'NR == 1 || $5 == 1' "$REFERENCE/levels_silicon.csv" |
        "$BIN/epm" silicon --kpoints - --bands 6 >levels.csv
    assert_less "$(largest_difference levels.csv "$REFERENCE/levels_silicon.csv")" 0.005
    assert_equal "$(cut -d, -f1-4 levels.csv)" "$(cut -d, -f2-5 "$REFERENCE/levels_silicon.csv")"
}

@test "epm gives eight bands, and the same at equivalent points, with or without a header" {
    printf 'kx,ky,kz\n0.25,0.5,0.125\n' | "$BIN/epm" gaas --kpoints - >first.csv
    printf '10.5 -0.125 0.25\n' | "$BIN/epm" gaas --kpoints - >second.csv
    assert_equal "$(head -n 1 first.csv)" kx,ky,kz,band,energy_eV
    assert_equal "$(csv_column first.csv band | xargs)" "1 2 3 4 5 6 7 8"
    assert_less "$(largest_difference first.csv second.csv)" 1e-9
    assert_equal "$(csv_value second.csv kx)" 10.5
}

@test "a higher cutoff brings the levels closer to the reference" {
    local last=1 error
    for cutoff in 4.2 7.6 16.6; do
        awk -F, 'NR == 1 || $5 == 1' "$REFERENCE/levels_silicon.csv" |
            "$BIN/epm" silicon --kpoints - --bands 6 --cutoff "$cutoff" >levels.csv
        error=$(largest_difference levels.csv "$REFERENCE/levels_silicon.csv")
        assert_less "$error" "$last"
        last=$error
    done
    assert_less "$last" 0.0002
}

@test "epm finds silicon's valley, gap and masses" {
    "$BIN/epm" silicon --valley >valley.csv
    assert_equal "$(csv_value valley.csv valley)" Delta
    assert_close "$(csv_value valley.csv kx)" 0.8499 0 1e-4
    assert_close "$(csv_value valley.csv gap_eV)" 1.0565 0 1e-3
    assert_close "$(csv_value valley.csv longitudinal_mass_m0)" 0.912 0 1e-3
    assert_close "$(csv_value valley.csv transverse_mass_m0)" 0.195 0 1e-3
}

@test "no point of the octant lies below the valley that epm finds" {
    skip_if_sanitized
    local -A kind=([si]=Delta [ge]=L [gap]=X)
    for name in si ge gap gaas alsb inp gasb inas insb zns znse znte cdte; do
        "$BIN/epm" "$name" --valley >valley.csv
        assert_equal "$name $(csv_value valley.csv valley)" "$name ${kind[$name]:-Gamma}"
        lowest=$("$BIN/epm" "$name" --octant 7 | csv_column - energy_eV | sort -g | sed -n 1p)
        assert_close "$lowest" "$(csv_value valley.csv gap_eV)" 0 0.005
    done
}

@test "a crystal with no gap has levels but no valley" {
    refused "no band gap" sn --valley
    refused "no band gap" sn --spheres
    "$BIN/epm" sn --path G >levels.csv
    assert_close "$(csv_value levels.csv energy_eV 5)" 0 0 1e-9
}

@test "a path passes its symmetry points and jumps at a comma" {
    "$BIN/epm" silicon --path --spacing 0.3 --bands 1 >path.csv
    assert_equal "$(csv_column path.csv label | xargs)" "L G X U K G"
    # sqrt(3)/2 + 1 + sqrt(2)/4 + 3 sqrt(2)/4
    assert_close "$(csv_value path.csv distance '$')" 3.280238966 1e-9
    "$BIN/epm" silicon --path Γ-x --spacing 0.25 --bands 1 >path.csv
    assert_equal "$(csv_column path.csv kx | xargs)" "0 0.25 0.5 0.75 1"
}

@test "the octant is within 1 meV of dense diagonalisation" {
    "$BIN/epm" silicon --octant 13 >fast.csv
    "$BIN/epm" silicon --octant 13 --dense >dense.csv
    assert_equal "$(wc -l <fast.csv)" 2198
    assert_less "$(largest_difference fast.csv dense.csv)" 0.001
    run -1 cmp fast.csv dense.csv
}

@test "epm's output is the same on one thread and two" {
    skip_if_sanitized
    for request in "silicon --spheres" "gaas --octant 13" "gap --valley"; do
        read -ra words <<<"$request"
        OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 "$BIN/epm" "${words[@]}" >one.csv
        OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=2 "$BIN/epm" "${words[@]}" | cmp - one.csv
    done
}

@test "the printed inputs are a material file for the same crystal" {
    "$BIN/epm" gaas --print-inputs >copy.ini
    assert_equal "$("$BIN/epm" ./copy.ini --path X)" "$("$BIN/epm" gaas --path X)"
}

@test "epm refuses bad requests and leaves no output" {
    refused "give one of" silicon
    refused "give one of" silicon --valley --spheres
    refused "give 2 to" silicon --octant 1
    refused "give 2 to" silicon --octant 100000
    refused "1e+06 Ry is out of range" silicon --valley --cutoff 1e6
    refused "0 Ry is out of range" silicon --valley --cutoff 0
    refused "raise the cutoff" silicon --valley --cutoff 4.2
    refused '"Q" is not a symmetry point' silicon --path L-Q
    refused '"" is not a symmetry point' silicon --path L-
    refused "spacing of 0" silicon --path L-G --spacing 0
    refused "ask for 1 to 259" silicon --path L --bands 260
    refused "ask for 1 to 259" silicon --path L --bands 0
    printf 'kx,ky,kz\n0,0,0\n1e10,0,0\n' >far.csv
    refused "far.csv:3" silicon --kpoints far.csv
}

# Running a suite of parts, and the rows of its checks.csv.

# check NAME VALUE TOLERANCE [VERDICT]: passes if |VALUE| is within the tolerance, and otherwise
# gets the verdict, by default FAIL. A "reported" value is not judged. A non-number always fails.
check() {
    NAME=$1 VALUE=$2 table_awk /dev/stdin -v tolerance="$3" -v otherwise="${4:-FAIL}" >>checks.csv <<'END'
BEGIN {
    value = ENVIRON["VALUE"]
    passes = abs(value + 0) <= tolerance + 0 && otherwise != "reported"
    verdict = !is_number(value) ? "FAIL" : passes ? "pass" : otherwise
    print csv_cell(ENVIRON["NAME"]) "," (is_number(value) ? sprintf("%.3g", value) : "none") "," \
          tolerance "," verdict
}
END
}

# compare NAME ACTUAL EXPECTED TOLERANCE [VERDICT]
compare() {
    check "$1" "$(calculate "($2) / ($3) - 1")" "${@:4}"
}

# worst_deviation COLUMN <CSV: from the column `fit`, with its sign.
worst_deviation() {
    over_rows "{ off = v(\"$1\") / v(\"fit\") - 1; if (abs(off) >= abs(worst)) worst = off }
        END { print worst }"
}

tally() {
    awk -F , '{ count[$NF]++ } END {
        printf "%d passed, %d failed, %d known misses, %d only reported.", count["pass"],
            count["FAIL"], count["known miss"], count["reported"] }' checks.csv
}

# run_parts SUITE FOLDER [PART]...: calls SUITE_PART for those parts, or all of PARTS, in a scratch
# folder where it stays. Their output goes to parts.txt. Sets `folder`.
run_parts() {
    local suite=$1 part status
    (($# > 1)) || refuse "usage: $suite FOLDER [PART]..."
    for part in "${@:3}"; do
        [[ " ${PARTS[*]} " == *" $part "* ]] || refuse "there is no part $part; choose from ${PARTS[*]}"
    done
    (($# == 2)) || PARTS=("${@:3}")
    require_tools
    enter_locked "$2"
    folder=$PWD
    rm -f report.html checks.csv
    scratch=$(mktemp -d)
    trap 'rm -rf -- "$scratch"' EXIT
    cd "$scratch" || exit
    mkdir -p "$folder/figures"
    ln -s "$folder/figures" figures
    : >"$folder/log.txt"
    echo check,value,tolerance,verdict >checks.csv
    for part in "${PARTS[@]}"; do
        note "$suite: $part"
        # A failed run ends its part alone. Under `||`, bash would ignore errors inside the part.
        set +e
        (set -e && "${suite}_$part") >>parts.txt 2>>"$folder/log.txt"
        status=$?
        set -e
        ((status == 0)) || check "$part: every run succeeds (exit status; see log.txt)" "$status" 0
    done
    cp checks.csv "$folder"
}

# The rows of checks.csv.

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

# Reads the table of a mesh with `factor` times the cells on each axis, then the run's own, and
# adds the error of each result to that. For a second-order scheme, by Richardson's rule,
# error = |own - refined| / |1 - factor^-2|.
function error_name(name) {
    return sub(/^current/, "error", name) ? name : "error_" name
}

FNR == NR { refined[FNR] = $0; next }

{
    columns = split_csv($0, own)
    split_csv(refined[FNR], other)
    line = $0
    for (c = 1; c <= columns; c++) {
        if (FNR == 1 && (is_result[c] = own[c] ~ /^(current|velocity|energy)_/))
            line = line "," error_name(own[c])
        else if (is_result[c])
            line = line sprintf(",%.3g", abs((own[c] - other[c]) / (1 - factor ^ -2)))
    }
    print line
}

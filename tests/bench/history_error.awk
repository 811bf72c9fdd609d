# Given a finely sampled history and then another, prints the second's largest error in either
# contact's current, over the first's peak. The first is interpolated by cubics.
function interpolate(t, column,    first, i, j, weight, sum) {
    while (row < rows - 2 && times[row + 1] < t)
        row++
    first = row < 2 ? 1 : row - 1
    for (i = first; i < first + 4; i++) {
        weight = 1
        for (j = first; j < first + 4; j++)
            if (j != i)
                weight *= (t - times[j]) / (times[i] - times[j])
        sum += weight * currents[i, column]
    }
    return sum
}

function larger(size, value) {
    return value > size ? value : -value > size ? -value : size
}

FNR == 1 { next }
NR == FNR {
    times[++rows] = $1
    for (column = 2; column <= 3; column++)
        peak = larger(peak, currents[rows, column] = $column + 0)
    next
}
{
    for (column = 2; column <= 3; column++)
        worst = larger(worst, $column - interpolate($1, column))
}
END { print worst / peak }

# The claims of arXiv:1512.05403, sections 4, 6 and 7, judged by the tables that `compare` sends.
# A claim about many points gets yes if it holds at all of them, no if at none, and else partly.
function claim(section, text, finding, held, tried) {
    print section "," csv_cell(text) "," csv_cell(finding) "," (held == tried ? "yes" : held ? "partly" : "no")
}

function percent(ratio) {
    return sprintf(abs(ratio) >= 0.0995 ? "%.0f%%" : "%.2g%%", 100 * ratio)
}

# tally(held, value) counts a point of the claim in hand, and follows the range of a value.
function start() {
    tried = holding = 0
}

function tally(held, value) {
    if (!tried++ || value < least)
        least = value
    if (tried == 1 || value > most)
        most = value
    holding += held
}

function interpolated(table, x,    i, share) {
    for (i = 2; i < rows[table] && abscissa[table, i] < x; i++)
        ;
    share = (x - abscissa[table, i - 1]) / (abscissa[table, i] - abscissa[table, i - 1])
    return (1 - share) * ordinate[table, i - 1] + share * ordinate[table, i]
}

function append(table, x, y) {
    abscissa[table, ++rows[table]] = x + 0
    ordinate[table, rows[table]] = y + 0
}

# The bands are compared at the middles of the 400 nm mesh's 80 cells in r.
function band_order(lower, upper, text,    r, ratio, from) {
    start()
    for (r = 0.225; r < 36; r += 0.45) {
        ratio = interpolated(lower, r) / interpolated(upper, r)
        tally(ratio < 1, ratio)
        from = ratio >= 1 ? "" : from == "" ? r : from
    }
    claim(4, text, sprintf("The first over the second is %.2f to %.2f for r up to 36", least, most) \
          (holding < tried && from != "" ? sprintf("; it is below 1 from r = %.0f on.", from) : "."), holding, tried)
}

function band_claims(    r, value, lowest_at) {
    claim(4, "The conduction valley lies at 0.8562 of the way from Γ to X.",
          sprintf("It lies at %.4f.", valley), abs(valley - 0.8562) < 0.00005, 1)
    band_order("kane", "parabolic", "The Kane band lies below the parabolic one.")
    band_order("epm", "kane", "The EPM average lies below the Kane band.")
    start()
    for (r = 0.675; r < 36; r += 0.45) {
        value = interpolated("deviation", r)
        tally(value > interpolated("deviation", r - 0.45), value)
        if (value == least)
            lowest_at = r
    }
    claim(4, "The band's deviation from its average grows with r.",
          sprintf("It is %.3f near the floor, least (%.3f) at r = %.0f, and %.3f at r = 36.",
                  interpolated("deviation", 0.225), least, lowest_at, interpolated("deviation", 36)), holding, tried)
}

function transient_claims(    steady, left, right, i, side, crossings) {
    steady = original["diode400", "epm", 0.5]
    left = interpolated("left", 5) / steady - 1
    right = interpolated("right", 5) / steady - 1
    claim(7, "By 5 ps the 400 nm diode is close to stationary (taken as within 5%).",
          "With the EPM band, the contacts' currents then differ from the steady one by " percent(left) \
          " and " percent(right) ".", (abs(left) < 0.05) + (abs(right) < 0.05), 2)
    for (i = 2; i < rows["left"]; i++)
        if (abs(ordinate["left", i] - steady) > 0.02 * steady) {
            crossings += side * (ordinate["left", i] - steady) < 0
            side = ordinate["left", i] > steady ? 1 : -1
        }
    claim(7, "The current oscillates at first.",
          "At the left contact it swings " crossings + 0 " times past its steady value, by more than 2%.", crossings > 1, 1)
}

function spread(table, diode,    b) {
    start()
    for (b = 1; b <= 3; b++)
        tally(1, table[diode, BAND[b], 0.5])
    return most / least - 1
}

function moment_claims(diode,    velocity, energy, current, b) {
    start()
    for (b = 1; b <= 3; b++)
        tally(tail[diode, BAND[b], 0.5] < 0.01, tail[diode, BAND[b], 0.5])
    claim(6, NAME[diode] "at 0.5 V the distribution has died away by the largest r (taken as under 1%).",
          "The top tenth of r holds at most " percent(most) " of a cell's electrons.", holding, tried)
    velocity = spread(peak_velocity, diode)
    energy = spread(peak_energy, diode)
    current = spread(original, diode)
    claim(7, NAME[diode] "velocity, energy and current clearly depend on the band (taken as by over 1%).",
          "At 0.5 V the bands span " percent(velocity) " in peak velocity, " percent(energy) \
          " in peak energy and " percent(current) " in current.", (velocity > 0.01) + (energy > 0.01) + (current > 0.01), 3)
}

function current_order(diode, lower, upper, text,    v, ratio, where) {
    start()
    for (v = 0.25; v <= 1; v += 0.25) {
        ratio = original[diode, lower, v] / original[diode, upper, v]
        tally(ratio < 1, ratio)
        if (ratio < 1)
            where = where (where == "" ? "" : ", ") v
    }
    claim("7.1", NAME[diode] text, sprintf("The first over the second is %.3f to %.3f from 0.25 to 1 V", least, most) \
          (holding && holding < tried ? "; it is below 1 at " where " V." : "."), holding, tried)
}

function shift(table, diode, band, v) {
    return table[diode, band, v] - refined[diode, band, v]
}

function mesh_size_claim(diode, table, mesh, orders, limit,    b, v, share) {
    start()
    for (b = 1; b <= 3; b++)
        for (v = 0.25; v <= 1; v += 0.25) {
            share = abs(shift(table, diode, BAND[b], v) / refined[diode, BAND[b], v])
            tally(share < limit, share)
        }
    claim("7.1", NAME[diode] "the " mesh " and refined meshes differ by " orders " orders of magnitude less than the current.",
          "They differ by " percent(least) " to " percent(most) ", and by under " percent(limit) " at " \
          holding " of " tried " points.", holding, tried)
}

function mesh_trend_claims(diode,    b, v, far, near, positive, ordered, least_for_epm) {
    for (v = 0.25; v <= 1; v += 0.25) {
        for (b = 1; b <= 3; b++) {
            far[b] = shift(coarse, diode, BAND[b], v)
            near[b] = shift(original, diode, BAND[b], v)
            positive += (far[b] > 0) + (near[b] > 0)
            ordered += abs(far[b]) > abs(near[b])
        }
        least_for_epm += abs(far[3]) < abs(far[1]) && abs(far[3]) < abs(far[2])
        least_for_epm += abs(near[3]) < abs(near[1]) && abs(near[3]) < abs(near[2])
    }
    claim("7.1", NAME[diode] "a coarser r mesh gives a larger current.",
          positive " of the 24 differences from the refined mesh are positive.", positive, 24)
    claim("7.1", NAME[diode] "the coarse mesh is further from the refined one than the original is" \
          (diode == "diode50" ? ", but for one point." : "."), "It is at " ordered " of 12 points.",
          ordered + (diode == "diode50" && ordered == 11), 12)
    claim("7.1", NAME[diode] "the mesh matters least with the EPM band.",
          "It does in " least_for_epm " of 8 comparisons.", least_for_epm, 8)
}

BEGIN {
    FS = ","
    split("parabolic kane epm", BAND, " ")
    split("diode400 diode50", DIODE, " ")
    NAME["diode400"] = "400 nm: "; NAME["diode50"] = "50 nm: "
}

!is_number($4) { next }
$1 == "valley" { valley = sqrt($2 ^ 2 + $3 ^ 2 + $4 ^ 2) }
$1 == "bands" { append($2, $3, $4) }
$1 == "bands" && $2 == "epm" { append("deviation", $3, $5) }
$1 == "history" { append("left", $2, $3); append("right", $2, $4) }

$1 == "study" {
    point = $2 SUBSEP $3 SUBSEP ($4 + 0)
    coarse[point] = $5 + 0; original[point] = $6 + 0; refined[point] = $7 + 0; tail[point] = $8 + 0
}

$1 == "profile" {
    if ($4 + 0 > peak_velocity[$2, $3, 0.5])
        peak_velocity[$2, $3, 0.5] = $4 + 0
    if ($5 + 0 > peak_energy[$2, $3, 0.5])
        peak_energy[$2, $3, 0.5] = $5 + 0
}

END {
    print "section,claim,computed,agrees"
    band_claims()
    transient_claims()
    for (d = 1; d <= 2; d++) {
        moment_claims(DIODE[d])
        current_order(DIODE[d], "kane", "parabolic", "the Kane band carries less current than the parabolic one.")
        current_order(DIODE[d], "epm", "kane", "the EPM band carries less current than the Kane band.")
        current_order(DIODE[d], "epm", "parabolic", "the EPM band carries less current than the parabolic one.")
        mesh_size_claim(DIODE[d], coarse, "coarse", "two", 0.01)
        mesh_size_claim(DIODE[d], original, "original", d == 1 ? "three" : "two", d == 1 ? 0.001 : 0.01)
        mesh_trend_claims(DIODE[d])
    }
}

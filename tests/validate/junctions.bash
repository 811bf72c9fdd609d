# Junctions and Schottky contacts on automatic meshes, against the textbook.

# The width is that of the charge which the carriers have left, and the formula has their tails.
junction_at_rest() {
    local bias built_in width
    junction_case silicon-full 'layer = 300 nm 2e17 cm-3' 'layer = 500 nm 1e17 cm-3 acceptors' >case.ini
    prepare case.ini kane --scheme balanced --max-bias 1
    solve rest.gz --steady --bias 0
    check "p-n junction: current at 0 V in A/cm2" "$(summary rest.gz current_A_cm2)" 1e-18
    built_in=$(calculate "$THERMAL_V * (log(2e34 / $(conduction_states 0.3221 6) / 3.1e19)) + 1.124")
    for bias in 0 -1; do
        solve steady.gz --steady --bias "$bias"
        "$BIN/moments" steady.gz -o profile.csv
        compare "p-n junction at $bias V: the step in potential" \
            "$(over_rows 'NR == 2 { first = v("potential_V") } { last = v("potential_V") } END { print first - last }' <profile.csv)" \
            "$built_in - $bias" 1e-3
        width=$(over_rows '{ high = 2 * v("x_um") - low
                sum += (high - low) * (1 - v("density_cm3") / 2e17 - v("holes_cm3") / 1e17); low = high }
            END { print 1e-4 * sum }' <profile.csv)
        compare "p-n junction at $bias V: depletion width" "$width" \
            "$(depleted_cm "$built_in - $bias - 2 * $THERMAL_V" 11.7 "(2e17 / 3)")" 0.01
    done
}

junction_forward() {
    local bias mobility intrinsic current formula
    junction_case silicon-full 'layer = 100 nm 1e19 cm-3' 'layer = 2 um 1e17 cm-3 acceptors' >case.ini
    prepare case.ini kane --scheme balanced --max-bias 0.7
    solve rest.gz --steady --bias 0
    mobility=$(own_mobility 1e17) intrinsic=$(intrinsic_squared rest.gz)
    for bias in 0.1 0.3 0.5 0.7; do
        current=$(steady_current "$bias")
        formula=$(short_base "$bias" "$intrinsic" "$mobility" 1e19 1e17 2e-4)
        compare "n+p diode at $bias V: against the short-base formula" "$current" "$formula" 0.1
    done
}

# schottky_between MATERIAL BAND DOPING_CM3 LENGTH_NM MASS VALLEYS CONDUCTIVITY_MASS PERMITTIVITY
# Crowell and Sze's theory passes from one limit to the other by putting them in series.
schottky_between() {
    local name="Schottky diode on $3 cm-3 of $1" states thermionic diffusion low high velocity
    local mobility weakening found
    junction_case "$1" "layer = $4 nm $3 cm-3" '[contact right]' 'barrier = 0.8 eV' >case.ini
    prepare case.ini "$2" --scheme balanced --max-bias 0.3
    low=$(steady_current 0.1) high=$(steady_current 0.3) states=$(conduction_states "$5" "$6")
    thermionic=$(thermionic_velocity "$7") mobility=$(own_mobility "$3")
    diffusion=$(diffusion_velocity 0.3 0.8 "$states" "$3" "$8" "$mobility")
    velocity=$(calculate "$high / $(schottky_current 0.3 0.8 "$states" 1)")
    compare "$name: against the thermionic limit" "$velocity" "$thermionic" 0 reported
    compare "$name: against the diffusion limit" "$velocity" "$diffusion" 0 reported
    check "$name: excess over the lower limit" \
        "$(calculate "(excess = $velocity / ($thermionic < $diffusion ? $thermionic : $diffusion) - 1) > 0 ? excess : 0")" 0
    compare "$name: against the two in series" "$velocity" "1 / (1 / $thermionic + 1 / $diffusion)" 0.1
    # In that theory too the ideality exceeds 1, as the field at the metal falls with the bias.
    weakening=$(calculate "(1 + $thermionic / $(diffusion_velocity 0.1 0.8 "$states" "$3" "$8" "$mobility")) / (1 + $thermionic / $diffusion)")
    found=$(ideality 0.1 "$low" 0.3 "$high")
    compare "$name: ideality from 0.1 to 0.3 V, against 1" "$found" 1 0 reported
    compare "$name: that ideality against the series'" "$found" "0.2 / (0.2 + $THERMAL_V * log($weakening))" 0.01
}

validate_junctions() {
    junction_at_rest
    junction_forward
    schottky_between silicon-full kane 1e14 4000 0.3221 6 0.2594 11.7
    schottky_between silicon-full kane 1e17 200 0.3221 6 0.2594 11.7
    schottky_between gaas valleys 1e17 200 0.063 1 0.063 12.9
}

# The scheme she against DG, Monte Carlo and a separate program of its own method. Each part prints
# its section of the report.

# The ceilings of the known misses, by the check's name. docs/validation.md has the causes.
declare -gA SHE_CEILINGS=(
    ["she on draft, silicon-full diode on epm-dos, 2 V: current against Monte Carlo"]=0.11
)

# pairs_per_electron STATE
pairs_per_electron() {
    "$BIN/moments" "$1" --summary | evaluate 'v("generation_A_cm2") / abs(v("current_A_cm2"))'
}

# The 50 nm diode of resolved_dg.csv.
ionising_diode() {
    diode_case silicon-full 100 50 5e18 1e15 | sed 's/^impurity_scattering.*/impact_ionisation = on/'
}

# check_she_current NAME CASE BAND BIAS COLUMN EXPECTED TOLERANCE: the tolerance is for `fine`, whose
# state it leaves in fine.gz.
check_she_current() {
    local accuracy name
    local -A tolerance=([draft]=0.1 [fine]=$7)
    for accuracy in draft fine; do
        name="she on $accuracy, $1"
        prepare "$2" "$3" --scheme she --accuracy "$accuracy"
        solve "$accuracy.gz" --steady --bias "$4"
        compare "$name" "$(summary "$accuracy.gz" "$5")" "$6" "${tolerance[$accuracy]}" "${SHE_CEILINGS[$name]:-}"
    done
}

# spectrum_at SCHEME X_UM <SPECTRUM: at the place nearest to that.
spectrum_at() {
    over_rows "{ off = abs(v(\"x_um\") - $2) }
        NR == 2 || off < least { least = off; at = v(\"x_um\"); rows = \"\" }
        v(\"x_um\") == at && v(\"electrons_per_eV_cm3\") > 1e3 && v(\"resolved\") {
            rows = rows \"$1,$2 um,\" v(\"energy_eV\") \",\" v(\"electrons_per_eV_cm3\") \"\\n\" }
        END { printf \"%s\", rows }"
}

# draw_spectra SHE_STATE: of the diode in case.ini at 2 V.
draw_spectra() {
    local place
    "$BIN/moments" "$1" --spectrum -o she-spectrum.csv
    prepare case.ini kane --scheme balanced --accuracy tail --max-bias 2
    solve tail.gz --steady --bias 2
    "$BIN/moments" tail.gz --spectrum -o dg-spectrum.csv
    {
        echo scheme,x,energy_eV,electrons_per_eV_cm3
        for place in 0.115 0.13 0.15; do
            spectrum_at she "$place" <she-spectrum.csv
            spectrum_at DG "$place" <dg-spectrum.csv
        done
    } | figure she-spectrum "The spectrum at three places in the channel of the 50 nm diode at 2 V (Kane band): she on fine, and DG on the tail's mesh." \
        x=energy_eV y=electrons_per_eV_cm3 by=x dash=scheme log=y style=lines
}

validate_she_dg() {
    local row rows bias current pairs
    heading "Spherical harmonics against DG"
    ionising_diode >case.ini
    mapfile -t rows < <(pick bias_V,current,pairs_per_electron device=diode <"$REFERENCE/resolved_dg.csv" | sed 1d)
    for row in "${rows[@]}"; do
        IFS=, read -r bias current pairs <<<"$row"
        check_she_current "50 nm diode at $bias V: current against DG" case.ini kane "$bias" current_A_cm2 "$current" 0.03
        compare "she on fine, 50 nm diode at $bias V: pairs an electron against DG" "$(pairs_per_electron fine.gz)" "$pairs" 0.25
        mv fine.gz "diode$bias.gz"
    done
    draw_spectra diode2.gz
    IFS=, read -r bias current < <(pick bias_V,current device=mosfet <"$REFERENCE/resolved_dg.csv" | sed 1d)
    check_she_current "mosfet.ini: current against DG" "$CASES/mosfet.ini" kane "$bias" current_drain_A_um "$current" 0.03
}

# check_she_diode MATERIAL BAND ROW: the row is from contact_nm on.
check_she_diode() {
    local contact channel contact_doping channel_doping bias current
    IFS=, read -r contact channel contact_doping channel_doping bias current _ <<<"$3"
    diode_case "$1" "$contact" "$channel" "$contact_doping" "$channel_doping" >case.ini
    check_she_current "$1 diode on $2, $bias V: current against Monte Carlo" case.ini "$2" "$bias" current_A_cm2 "$current" 0.04
}

# Every reference but those with epm-full or neutral contacts, which she does not have.
validate_she_monte_carlo() {
    local row rows device band bias current
    mapfile -t rows < <(sed 1d "$REFERENCE/valleys_diodes.csv")
    for row in "${rows[@]}"; do
        check_she_diode "${row%%,*}" valleys "${row#*,}"
    done
    mapfile -t rows < <(pick '' band=epm-dos <"$REFERENCE/zone_diodes.csv" | sed 1d)
    for row in "${rows[@]}"; do
        check_she_diode silicon-full epm-dos "${row#*,}"
    done
    mapfile -t rows < <(pick case,band,bias_V,current_A_cm2 contacts=thermal <"$REFERENCE/steady_mc.csv" | sed 1d)
    for row in "${rows[@]}"; do
        IFS=, read -r device band bias current <<<"$row"
        with_setting "$CASES/$device.ini" contacts thermal >case.ini
        check_she_current "$device on $band, $bias V: current against Monte Carlo" case.ini "$band" "$bias" current_A_cm2 "$current" 0.04
    done
}

# No scheme is named, so this is also what such a run gets by default.
validate_she_substrate() {
    local row rows gate drain current pairs name
    with_setting "$CASES/nmos.ini" impact_ionisation on >case.ini
    prepare case.ini kane
    echo source,gate_V,substrate_A_um >substrate.csv
    mapfile -t rows < <(sed 1d "$REFERENCE/substrate.csv")
    for row in "${rows[@]}"; do
        IFS=, read -r gate drain current pairs <<<"$row"
        name="nmos.ini with $gate V on the gate and $drain V on the drain"
        solve hot.gz --steady --sweep gate --bias "$gate" --hold "drain=$drain"
        "$BIN/moments" hot.gz --summary -o hot.csv
        compare "$name: current" "$(evaluate '1e6 * v("current_drain_A_um")' <hot.csv)" "$current" \
            "$(calculate "$gate < 0.5 ? 0.1 : 0.05")"
        compare "$name: substrate current over the source's" \
            "$(evaluate 'v("current_body_A_um") / v("current_source_A_um")' <hot.csv)" "$pairs" 0.35
        echo "hotband,$gate,$(evaluate '-v("current_body_A_um")' <hot.csv)" >>substrate.csv
    done
    over_rows '{ print "reference", v("gate_V"), 1e-6 * v("current_uA_um") * v("pairs_per_electron") }' \
        <"$REFERENCE/substrate.csv" >>substrate.csv
    heading "The substrate current"
    figure she-substrate "The substrate current of nmos.ini at 2 V (Kane band), against a separate program." \
        x=gate_V y=substrate_A_um by=source marks=reference "ylabel=Substrate current" <substrate.csv
}

# draw_orders: on the draft mesh's nodes, where order 7 fits in memory.
draw_orders() {
    local order levels current
    echo levels,order,current_A_um >orders.csv
    for levels in 1 2 4; do
        for order in 1 3 5 7; do
            current=$(she_nmos kane 0.05 --accuracy draft --order "$order" --refine "r=$levels")
            echo "r=$levels,$order,$current" >>orders.csv
        done
    done
    figure she-orders "The current of nmos.ini at 0.05 V (Kane band) against the order, on the draft mesh with 1, 2 and 4 times its levels." \
        x=order y=current_A_um by=levels style=linespoints <orders.csv
}

validate_she_limit() {
    local name="nmos.ini at 0.05 V" refined dg
    she_refinements kane 0.05 >refinements.csv
    refined=$(refined_current <refinements.csv)
    dg=$(pick current device=nmos <"$REFERENCE/resolved_dg.csv" | sed 1d)
    check "$name: she's refined current in A/um" "$refined" "" reported
    compare "$name: she on normal against she refined" \
        "$(pick current_A_um refined=nothing <refinements.csv | sed 1d)" "$refined" 0.02
    compare "$name: she on fine against DG's limit" "$(she_nmos kane 0.05 --accuracy fine)" "$dg" 0.03
    compare "$name: she refined against DG's limit" "$refined" "$dg" 0.03
    heading "The limit of spherical harmonics"
    paragraph "nmos.ini with 1 V on the gate and 0.05 V on the drain, as the normal mesh is refined. The last change is from the row before it."
    entry table refinements.csv
    draw_orders
}

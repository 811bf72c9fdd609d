# Transistors against their textbook theories. The part prints its section of the report.

# In fields this low the electrons stay thermal, and few shells serve.
prepare_long_mosfet() {
    { long_mosfet "$1" && printf '[mesh]\nr = 16 cells to 20 growth 1.22\n'; } >long.ini
    prepare long.ini kane --scheme balanced --accuracy draft --max-bias 3 --refine x=0.5,y=0.6
}

# The mobility needs no junctions, but a layer 0.1 nm thick, and angles for its electrons to bounce in.
prepare_inversion_layer() {
    {
        long_mosfet "$1"
        printf '[mesh]\nr = 24 cells to 20 growth 1.16\nmu = 8 cells\nphi = 6 cells\n'
        printf 'x = %s\n' "1 cell to 100 nm" "2 cells to 600 nm growth 6" "3 cells to 9600 nm" "2 cells to 10100 nm growth 0.17" "1 cell"
        printf 'y = %s\n' "2 cells to 200 nm" "14 cells to 250 nm growth 0.6" "1 cell"
    } >layer.ini
    prepare layer.ini kane --scheme balanced
}

# with_theory <CURVE: those columns and three more.
# shellcheck disable=SC2016 # $0 is awk's
with_theory() {
    echo "$CURVE_HEADER,fit,field_kV_cm,universal"
    over_rows "$LONG_MOSFET"'{
        field = (oxide * gamma * sqrt(surface(v("gate_V"), 0)) + q * v("electrons_cm2") / 2) / silicon
        print $0, charge_sheet(v("gate_V"), v("drain_V"), v("mobility_cm2_Vs")), field / 1e3, 540 / (1 + (field / 0.9e6) ^ 1.85) }'
}

# Smooth means that the logarithm rises at every step, and never faster than at the step before.
check_smoothness() {
    check "$1: decades short of eight" "$(over_rows 'NR == 2 { first = v("current_A_um") } { last = v("current_A_um") }
        END { print max(8 - log(last / first) / log(10), 0) }' <"$2")" 0
    check "$1: steps at which the current is not positive and rising" "$(over_rows '
        { bad += !(v("current_A_um") > before); before = v("current_A_um") } END { print bad }' <"$2")" 0
    check "$1: largest rise of its logarithmic slope from one step to the next" "$(over_rows '
        NR > 2 { slope = log(v("current_A_um") / before) / (v("gate_V") - then) }
        NR > 3 { worst = max(worst, slope / last - 1) }
        { before = v("current_A_um"); then = v("gate_V"); last = slope } END { print worst + 0 }' <"$2")" 0.03
}

check_long_mosfet() {
    prepare_long_mosfet 1
    { echo "$CURVE_HEADER" && transfer_curve 5.1 0.1 -0.25 -0.1 0.05 0.15 0.6 1.5 3; } | with_theory >long.csv
    check "long MOSFET: threshold over the depletion approximation's, V" "$(threshold_error <long.csv)" 0.03
    check "long MOSFET: slope over the depletion approximation's, V a decade" "$(slope_error <long.csv)" 0.003
    check "long MOSFET: current against the charge-sheet model, -0.25 to 3 V" "$(worst_deviation current_A_um <long.csv)" 0.1
    check_smoothness "long MOSFET's transfer curve" long.csv
    solve saturated.gz --steady --sweep gate --bias 0.6 --hold drain=0.6
    compare "long MOSFET: current against the charge-sheet model, in saturation" "$(summary saturated.gz current_drain_A_um)" \
        "$(pick '' gate_V=0.6 <long.csv | over_rows "$LONG_MOSFET"'{ print charge_sheet(0.6, 0.6, v("mobility_cm2_Vs")) }')" 0.1
    {
        echo model,gate_V,current_A_um
        over_rows '{ print "hotband", v("gate_V"), v("current_A_um") }' <long.csv
        over_rows '{ print "charge sheet", v("gate_V"), v("fit") }' <long.csv
    } | figure long-mosfet "A 10 um n-MOSFET at 0.1 V, and the charge-sheet model at the channel's own mobility." \
        x=gate_V y=current_A_um by=model log=y style=lines marks=hotband
}

# The share of 0.91 is A FIT: it was chosen to meet the universal curve.
check_inversion_mobility() {
    local share fitted=0.91
    local -A names=([1]=specular ["$fitted"]="$fitted specular (a fit)" [0.5]="0.5 specular")
    for share in 1 "$fitted" 0.5; do
        prepare_inversion_layer "$share"
        { echo "$CURVE_HEADER" && transfer_curve 5.1 0.1 0.6 1.5 3; } | with_theory >"walls$share.csv"
    done
    for share in 1 "$fitted" 0.5; do
        check "inversion layer's mobility against the universal curve: ${names[$share]}" \
            "$(pick mobility_cm2_Vs,universal <"walls$share.csv" | sed 1s/universal/fit/ | worst_deviation mobility_cm2_Vs)" 0.1 reported
    done
    {
        echo walls,field_kV_cm,mobility_cm2_Vs
        for share in 1 "$fitted" 0.5; do
            over_rows "{ print \"${names[$share]}\", v(\"field_kV_cm\"), v(\"mobility_cm2_Vs\") }" <"walls$share.csv"
        done
        over_rows '{ print "universal curve", v("field_kV_cm"), v("universal") }' <walls1.csv
    } | figure universal "The mobility in that channel, beside the universal curve. The share of $fitted was fitted to it." \
        x=field_kV_cm y=mobility_cm2_Vs by=walls style=lines marks=universal "xlabel=effective field"
}

check_mesfet() {
    prepare "$CASES/mesfet.ini" valleys --scheme balanced --accuracy draft
    { echo "$CURVE_HEADER" && transfer_curve 0.6 0.05 -1.05 -0.9 -0.75 -0.6 -0.3 0; } >mesfet.csv
    check "mesfet.ini: pinch-off over a long gate's in the depletion approximation, V" \
        "$(pick '' gate_V=-0.9 <mesfet.csv | pinch_off_error 500)" 0.03 0.04
    check_smoothness "MESFET's transfer curve" mesfet.csv
    figure mesfet "mesfet.ini at 50 mV. The depletion approximation has it pinch off at -0.55 V." \
        x=gate_V y=current_A_um log=y <mesfet.csv
    sed 's/1200 nm/3700 nm/; s/^x = 1000 to/x = 3500 to/; s/850 nm/3350 nm/' "$CASES/mesfet.ini" >long-mesfet.ini
    prepare long-mesfet.ini valleys --scheme balanced --accuracy draft
    check "MESFET with a 3 um gate: pinch-off over the depletion approximation's, V" \
        "$({ echo "$CURVE_HEADER" && transfer_curve 1.85 0.05 -0.8; } | pinch_off_error 3000)" 0.03
}

validate_transistors() {
    heading "Transistors"
    check_mesfet
    check_long_mosfet
    check_inversion_mobility
}

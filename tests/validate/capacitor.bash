# The MOS capacitor of moscap.ini against the first integral of Poisson-Boltzmann.

# boltzmann_capacitance n | p VOLTS: over the oxide's. With m the surface potential in kT that draws
# the majority carriers, and k the minority's share in the bulk, the charge is
#
#     Q = sqrt(2 eps kT N) F(m),     F^2 = exp(m) - m - 1 + k (exp(-m) + m - 1).
#
# A signal leaves the number of minority carriers as it is, so it changes k. The n device has none.
boltzmann_capacitance() {
    awk -v type="$1" -v volts="$2" '
        function field(m, k) { return sqrt(exp(m) - m - 1 + k * (exp(-m) + m - 1)) }
        function charge(m, k) { return (m < 0 ? -unit : unit) * field(m, k) }
        function gate(m, k) { return kT * m + charge(m, k) / oxide }
        function minority(m, k,    i, at, sum) {
            for (i = 0.5; i < 1000; i++) {
                at = m * i / 1000
                sum += k * (exp(-at) - 1) / field(at, k)
            }
            return sum * m
        }
        function frozen(m, number, k,    i) {
            for (i = 0; i < 60; i++) k *= number / minority(m, k)
            return k
        }
        BEGIN {
            kT = 0.025852; doping = 1e17; intrinsic = 1.07e10; vacuum = 8.8541878e-14
            oxide = 3.9 * vacuum / 1e-6
            unit = sqrt(2 * 11.7 * vacuum * 1.6021766e-19 * kT * doping)
            k = type == "p" ? (intrinsic / doping) ^ 2 : 0
            low = -200; high = 20
            for (i = 0; i < 50; i++) {
                m = (low + high) / 2
                if (gate(m, k) < (type == "p" ? -volts : volts)) low = m; else high = m
            }
            step = 0.01; above = below = k
            if (k > 0 && m < -20) {
                above = frozen(m + step, minority(m, k), k)
                below = frozen(m - step, minority(m, k), k)
            }
            change = charge(m + step, above) - charge(m - step, below)
            printf "%.6f\n", change / (gate(m + step, above) - gate(m - step, below)) / oxide
        }'
}

# capacitor_curve n | p ACCURACY VOLTS...: appends to capacitor.csv, at 1 MHz. At rest the momentum
# mesh does not bear on so slow a signal, so it is thinned.
capacitor_curve() {
    local volts ratio oxide=3.45313e-7
    if [[ $1 == p ]]; then
        sed 's/^doping/acceptors/' "$CASES/moscap.ini" >capacitor.ini
    else
        cp "$CASES/moscap.ini" capacitor.ini
    fi
    prepare capacitor.ini kane --scheme balanced --max-bias 3 --accuracy "$2" --refine r=0.5,mu=0.5,phi=0.5
    for volts in "${@:3}"; do
        solve steady.gz --steady --sweep gate --bias "$volts" --admittance 0.001
        ratio=$("$BIN/moments" steady.gz --cv | evaluate "v(\"capacitance_F_cm2\") / $oxide")
        echo "$1,$2,$volts,$ratio,$(boltzmann_capacitance "$1" "$volts")" >>capacitor.csv
    done
}

validate_capacitor() {
    local type accuracy volts
    echo substrate,mesh,bias_V,ratio,fit >capacitor.csv
    capacitor_curve n normal -1 -0.5 -0.2 0 0.2 0.5 1 2 3
    capacitor_curve p normal -3 -2 -1 -0.5 -0.2 0 0.2 0.5 1 1.5 3
    for accuracy in draft fine; do
        capacitor_curve n "$accuracy" -1 0.5 2 3
        capacitor_curve p "$accuracy" -3 0.5 3
    done
    for type in n p; do
        for accuracy in draft normal fine; do
            check "C-V on $type silicon, $accuracy mesh, against Poisson-Boltzmann: worst" \
                "$(grep -e ^substrate -e "^$type,$accuracy," capacitor.csv | worst_deviation ratio)" 0.02
        done
    done
    heading "MOS capacitor"
    {
        echo substrate,source,bias_V,capacitance_over_oxide
        for type in n p; do
            for volts in $(seq "$([[ $type == n ]] && echo -1 || echo -3)" 0.1 3); do
                echo "$type,Poisson-Boltzmann,$volts,$(boltzmann_capacitance "$type" "$volts")"
            done
        done
        awk -F , -v OFS=, '$2 == "normal" { print $1, "hotband", $3, $4 }' capacitor.csv
    } | figure capacitor "moscap.ini at 1 MHz, on n and p substrates and the normal mesh." \
        x=bias_V y=capacitance_over_oxide by=substrate dash=source style=lines marks=hotband
}

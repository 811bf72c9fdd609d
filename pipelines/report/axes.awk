# What lines.awk and map.awk share: settings, labels and the look of a figure.
function setting(name, otherwise) {
    return ENVIRON["PLOT_" name] != "" ? ENVIRON["PLOT_" name] : otherwise
}

# In single quotes gnuplot substitutes nothing.
function literal(text) {
    gsub(/[\001-\037]/, " ", text)
    gsub(/'/, "''", text)
    return "'" text "'"
}

# Splits a column's name into `quantity` and `unit`.
function parse_name(name,    pair, count, i) {
    count = split("_A_cm2 A/cm² _S_cm2 S/cm² _A_um A/µm _cm2_Vs cm²/Vs _cm3 cm⁻³ _kV_cm kV/cm " \
                  "_cm_s cm/s _per_nm 1/nm _per_ps 1/ps _per_s 1/s _um µm _nm nm _ps ps _eV eV " \
                  "_kT kT _GHz GHz _V V _K K _percent %", pair, " ")
    unit = ""
    for (i = 1; i < count && unit == ""; i += 2)
        if (sub(pair[i] "$", "", name))
            unit = pair[i + 1]
    gsub(/_/, " ", name)
    quantity = name
}

function axis_label(name) {
    parse_name(name)
    if (quantity == "t")
        quantity = "time"
    if (quantity == "density")
        quantity = "electron density"
    if (quantity ~ /^(current|total)/ && unit == "A/cm²")
        quantity = "current density"
    if (quantity == "field")
        quantity = "electric field"
    if (length(quantity) > 2)
        quantity = toupper(substr(quantity, 1, 1)) substr(quantity, 2)
    return quantity (unit == "" ? "" : " (" unit ")")
}

function is_log(axis) {
    return index(setting("log"), axis) > 0
}

function usable(axis, text) {
    return is_number(text) && (text + 0 > 0 || !is_log(axis))
}

function widen(axis, value) {
    if (!(axis in low) || value < low[axis])
        low[axis] = value
    if (!(axis in high) || value > high[axis])
        high[axis] = value
}

# `name` is gnuplot's for the axis. Data that are constant, or absent, still get a range.
function set_axis(axis, name, label,    margin) {
    print "set " name "label " literal(setting(axis "label", label)) " noenhanced"
    if (!(axis in low))
        low[axis] = high[axis] = 1
    if (is_log(axis)) {
        print "set logscale " name
        if (high[axis] > 30 * low[axis])
            print "set format " name " '10^{%L}'"
        else if (name != "cb")
            printf "set %srange [%g:%g]\n", name, decade(low[axis] * 0.999), 10 * decade(high[axis])
    }
    margin = low[axis] == 0 ? 1 : abs(low[axis]) / 20
    if (high[axis] - low[axis] <= 1e-5 * abs(high[axis]))
        printf "set %srange [%.9g:%.9g]\n", name, low[axis] - margin, high[axis] + margin
}

function decade(value) {
    return 10 ^ (int(log(value) / log(10) + 400) - 400)
}

function begin_figure(width, height) {
    print "set encoding utf8"
    printf "set terminal svg size %d,%d dynamic enhanced rounded", width, height
    print " font 'Helvetica,14' background 'white'"
    print "set border 15 linewidth 1 linecolor '#333333'"
    print "set tics scale 0.7; set format '%h'"
    print "set palette defined (0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c'," \
          " 5 '#28ae80', 6 '#5ec962', 7 '#addc30', 8 '#fde725')"
}

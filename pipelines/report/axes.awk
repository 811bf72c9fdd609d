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

function exponent(value) {
    return int(log(value) / log(10) + 400) - 400
}

function superscript(number,    digit, i, text) {
    split("⁰ ¹ ² ³ ⁴ ⁵ ⁶ ⁷ ⁸ ⁹", digit, " ")
    for (i = 1; i <= length(number); i++)
        text = text (substr(number, i, 1) == "-" ? "⁻" : digit[substr(number, i, 1) + 1])
    return text
}

# Very large or small values are drawn divided by scale[axis], a power of ten shown in the label.
function scaled_label(axis, label,    largest, power) {
    largest = abs(low[axis]) > abs(high[axis]) ? abs(low[axis]) : abs(high[axis])
    power = largest == 0 ? 0 : exponent(largest)
    if (power >= -3 && power <= 3)
        return label
    scale[axis] = 10 ^ power
    if (!sub(/\([^()]*\)$/, "(10" superscript(power) " \001&", label))
        return label " (10" superscript(power) ")"
    sub(/\001\(/, "", label)
    return label
}

# `name` is gnuplot's for the axis. One that would span under a decade is linear even if it was to
# be logarithmic, and data that are constant, or absent, still get a range.
function set_axis(axis, name, label,    margin) {
    label = setting(axis "label", label)
    scale[axis] = 1
    if (!(axis in low))
        low[axis] = high[axis] = 0
    if (is_log(axis) && high[axis] >= 10 * low[axis] && low[axis] > 0)
        print "set logscale " name "; set format " name " '10^{%L}'"
    else
        label = scaled_label(axis, label)
    print "set " name "label " literal(label) " noenhanced" (name == "cb" ? " offset 1,0" : "")
    margin = low[axis] == 0 ? 1 : abs(low[axis]) / 20
    if (high[axis] - low[axis] <= 1e-5 * abs(high[axis]))
        set_range(axis, name, low[axis] - margin, high[axis] + margin)
    else if (name == "cb")
        set_range(axis, name, low[axis], high[axis])
}

function set_range(axis, name, from, to) {
    printf "set %srange [%.9g:%.9g]\n", name, from / scale[axis], to / scale[axis]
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

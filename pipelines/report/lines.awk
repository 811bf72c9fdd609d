# Turns a table into gnuplot's commands for a figure of curves. `plot` lists the settings.
function number_of(list, name) {
    if (!((list, name) in numbers)) {
        numbers[list, name] = ++count[list]
        names[list, count[list]] = name
    }
    return numbers[list, name]
}

# Okabe and Ito's colours. A band has the same one in every figure; many curves get a ramp.
function colour(i,    name, palette) {
    name = names["colour", i]
    split("#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #000000", palette, " ")
    if (name in BAND_COLOUR)
        return "rgb '" palette[BAND_COLOUR[name]] "'"
    if (count["colour"] > 7 || (count["colour"] > 2 && (setting("ramp") || is_number(name))))
        return sprintf("palette fraction %.3f", 0.85 * (i - 1) / (count["colour"] - 1))
    return "rgb '" palette[free_colour(i)] "'"
}

function free_colour(i,    j, taken, wanted, slot) {
    for (j = 1; j <= count["colour"]; j++)
        if (names["colour", j] in BAND_COLOUR)
            taken[BAND_COLOUR[names["colour", j]]]
        else if (j <= i)
            wanted++
    while (wanted)
        if (!(++slot in taken))
            wanted--
    return slot
}

# A number in a legend gets its column's unit.
function legend(name, value) {
    parse_name(name)
    return is_number(value) && unit != "" ? rounded(value) " " unit : value
}

function appearance(hue, dash, style,    marker) {
    split("7 4 9 12 11 6", marker, " ")
    return " with " style " linecolor " hue " linewidth 2 dashtype " ((dash - 1) % 5 + 1) \
           (style == "lines" ? "" : " pointtype " marker[(dash - 1) % 6 + 1] " pointsize 0.7")
}

function style_of(hue, dash) {
    if (setting("marks") != "" && (names["colour", hue] " " names["dash", dash]) ~ setting("marks"))
        return "points"
    return setting("style", longest <= 25 ? "linespoints" : "lines")
}

# Columns often coincide, as two contacts' currents do, so they differ in dashes as well.
function dash_of(hue, dash) {
    return by == "" && dash_by == "" ? hue : dash
}

function add(text) {
    plots = plots (plots == "" ? "" : ", ") text
}

# With both colours and dashes, the legend explains each once.
function add_legend(    i) {
    if (by != "" || ys > 1)
        for (i = 1; i <= count["colour"]; i++)
            add("keyentry" appearance(colour(i), dash_of(i, 1), two_ways ? "lines" : style_of(i, 1)) \
                " title " literal(legend(by, names["colour", i])))
    if (two_ways)
        for (i = 1; i <= count["dash"]; i++)
            add("keyentry" appearance("rgb '#555555'", i, style_of(1, i)) \
                " title " literal(legend(dash_by, names["dash", i])))
}

BEGIN {
    BAND_COLOUR["parabolic"] = 1; BAND_COLOUR["epm"] = 2
    BAND_COLOUR["kane"] = 3; BAND_COLOUR["epm-sphere"] = 4
    by = setting("by"); dash_by = setting("dash")
    ys = split(setting("y"), y_name, ",")
}

NR == 1 { read_header($0); next }

# Several y columns differ in colour, or in dashes if `by` has taken the colours.
{
    split_csv($0, cell)
    x = cell[position(setting("x"))]
    for (i = 1; i <= ys; i++) {
        y = cell[position(y_name[i])]
        parse_name(y_name[i])
        hue = number_of("colour", by != "" ? cell[position(by)] : quantity)
        dash = number_of("dash", dash_by != "" ? cell[position(dash_by)] : by != "" ? quantity : "")
        if (!usable("x", x) || !usable("y", y))
            continue
        point[hue, dash, ++size[hue, dash]] = x " " y
        if (size[hue, dash] > longest)
            longest = size[hue, dash]
        widen("x", x + 0)
        widen("y", y + 0)
    }
}

END {
    if (failed)
        exit 1
    two_ways = count["dash"] > 1
    begin_figure(600, 420)
    print "set grid linecolor '#dddddd' dashtype solid; unset colorbox"
    print "set key above horizontal Left reverse noenhanced samplen 2.5 width 1"
    if (!is_log("y"))
        print "set offsets 0, 0, graph 0.01, 0"
    set_axis("x", "x", axis_label(setting("x")))
    set_axis("y", "y", axis_label(y_name[1]))
    # Round-off below zero must not stretch the axis by a whole tick.
    ordinate = abs(low["y"]) < 1e-6 * high["y"] ? "abs($2)" : "$2"
    scaled = sprintf(" using ($1 / %.0e):(%s / %.0e)", scale["x"], ordinate, scale["y"])
    for (hue = 1; hue <= count["colour"]; hue++)
        for (dash = 1; dash <= count["dash"]; dash++) {
            if (!size[hue, dash])
                continue
            print "$curve" hue "_" dash " << END"
            for (i = 1; i <= size[hue, dash]; i++)
                print point[hue, dash, i]
            print "END"
            add("$curve" hue "_" dash scaled appearance(colour(hue), dash_of(hue, dash), style_of(hue, dash)) " notitle")
        }
    if (plots == "")
        add("NaN notitle")
    add_legend()
    print "plot " plots
}

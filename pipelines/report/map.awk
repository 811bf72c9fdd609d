# Turns a table of cells on a rectilinear grid into gnuplot's commands for a colour map. The cells
# may be uneven, so they are drawn onto an even raster. `plot` lists the settings.
function place(axis, value,    i) {
    if ((axis, value) in known)
        return
    known[axis, value]
    for (i = ++cells[axis]; i > 1 && centre[axis, i - 1] + 0 > value + 0; i--)
        centre[axis, i] = centre[axis, i - 1]
    centre[axis, i] = value
}

# The upper edge of cell i, or for i = 0 the lowest: from the widths, or else halfway.
function edge(axis, i,    n, nearest) {
    n = cells[axis]
    nearest = centre[axis, i ? i : 1]
    if ((axis, nearest) in width)
        return nearest + (i ? 0.5 : -0.5) * width[axis, nearest]
    if (n == 1)
        return nearest + (i ? 0.5 : -0.5)
    return i == 0 || i == n ? nearest + 0 : (nearest + centre[axis, i + 1]) / 2
}

function rasterise(axis, pixels,    p, i) {
    start[axis] = edge(axis, 0)
    end[axis] = edge(axis, cells[axis])
    pitch[axis] = (end[axis] - start[axis]) / pixels
    i = 1
    for (p = 0; p < pixels; p++) {
        while (i < cells[axis] && edge(axis, i) < start[axis] + (p + 0.5) * pitch[axis])
            i++
        source[axis, p] = centre[axis, i]
    }
    printf "set %srange [%.9g:%.9g]\n", axis, abs(start[axis]) < 1e-6 * pitch[axis] ? 0 : start[axis], end[axis]
    print "set " axis "label " literal(setting(axis "label", axis_label(setting(axis)))) " noenhanced"
}

function read_coordinate(axis,    value) {
    value = cell[position(setting(axis))]
    place(axis, value)
    if (("d" setting(axis)) in column)
        width[axis, value] = cell[column["d" setting(axis)]]
    return value
}

function shade(z) {
    return sprintf("%.7g", (z < low["z"] ? low["z"] : z) / scale["z"])
}

NR == 1 { read_header($0); next }

{
    split_csv($0, cell)
    x = read_coordinate("x")
    y = read_coordinate("y")
    z = cell[position(setting("z"))]
    if (setting("mask") != "" && cell[position(setting("mask"))] + 0 || !is_number(z))
        next
    value[x, y] = z + 0
    if (usable("z", z))
        widen("z", z + 0)
}

END {
    if (failed)
        exit 1
    ACROSS = 450; UP = 240
    begin_figure(600, 420)
    print "set tics out nomirror; unset key; set lmargin 9; set rmargin 6"
    print "set object rectangle from graph 0,0 to graph 1,1 behind fillcolor '#cccccc' fillstyle solid noborder"
    if (setting("square"))
        print "set size ratio -1"
    if (is_log("z") && low["z"] < high["z"] / 10 ^ setting("decades", 12))
        low["z"] = high["z"] / 10 ^ setting("decades", 12)
    if (split(setting("zrange"), limit, ":") == 2) {
        low["z"] = limit[1] + 0
        high["z"] = limit[2] + 0
    }
    set_axis("z", "cb", axis_label(setting("z")))
    rasterise("x", ACROSS)
    rasterise("y", UP)
    print "$raster << END"
    for (row = 0; row < UP; row++) {
        if (row == 0 || source["y", row] != source["y", row - 1]) {
            line = ""
            for (p = 0; p < ACROSS; p++) {
                key = source["x", p] SUBSEP source["y", row]
                line = line " " (!(key in value) ? "NaN" : shade(value[key]))
            }
        }
        print line
    }
    print "END"
    printf "plot $raster matrix using (%.9g + ($1 + 0.5) * %.9g):(%.9g + ($2 + 0.5) * %.9g):3 with image\n",
           start["x"], pitch["x"], start["y"], pitch["y"]
}

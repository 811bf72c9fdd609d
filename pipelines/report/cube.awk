# Turns values on a regular cubic grid, whose last coordinate varies fastest, into gnuplot's
# commands for a view of the three coordinate planes. `plot` lists the settings.
function add(plane, along, line) {
    if (plane in last && last[plane] != along)
        data[plane] = data[plane] "\n"
    last[plane] = along
    data[plane] = data[plane] line "\n"
}

NR == 1 { read_header($0); next }

{
    split_csv($0, cell)
    x = cell[position(setting("x"))]; y = cell[position(setting("y"))]
    up = cell[position(setting("up"))]
    line = x " " y " " up " " cell[position(setting("z"))]
    if (x == 0) add(1, y, line)
    if (y == 0) add(2, x, line)
    if (up == 0) add(3, x, line)
}

END {
    if (failed)
        exit 1
    begin_figure(600, 420)
    print "set view 62,135,1.15; set view equal xyz; set xyplane 0; unset key; set border 4095 - 2048 - 1024 - 64"
    print "set xtics 0.5 offset -0.5,-0.3; set ytics 0.5 offset 0.5,-0.3; set ztics 0.5"
    print "set style fill solid border; set pm3d corners2color mean"
    print "set xlabel " literal(setting("xlabel", setting("x"))) " noenhanced offset -1,-0.5"
    print "set ylabel " literal(setting("ylabel", setting("y"))) " noenhanced offset 1,-0.5"
    print "set zlabel " literal(setting("uplabel", setting("up"))) " noenhanced rotate parallel"
    print "set cblabel " literal(setting("zlabel", axis_label(setting("z")))) " noenhanced"
    for (plane = 1; plane <= 3; plane++)
        printf "$plane%d << END\n%sEND\n", plane, data[plane]
    print "splot for [plane in '$plane1 $plane2 $plane3'] plane using 1:2:3:4 with pm3d"
}

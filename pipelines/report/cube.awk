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
    print "set view 65,125,1.1; set view equal xyz; set xyplane 0; unset key; set border 15 + 16"
    print "set colorbox user origin 0.8,0.15 size 0.025,0.7; set origin -0.05,0.03; set cbtics 1"
    print "set xtics 0,0.5,0.5 offset -0.8,-0.2; set ytics 0.5; set ztics 0.5"
    print "set style fill solid border; set pm3d corners2color mean"
    print "set xlabel " literal(setting("xlabel", setting("x"))) " noenhanced offset -1,-0.5"
    print "set ylabel " literal(setting("ylabel", setting("y"))) " noenhanced offset 1,-0.5"
    print "set zlabel " literal(setting("uplabel", setting("up"))) " noenhanced rotate parallel"
    print "set cblabel " literal(setting("zlabel", axis_label(setting("z")))) " noenhanced offset 1,0"
    for (plane = 1; plane <= 3; plane++)
        printf "$plane%d << END\n%sEND\n", plane, data[plane]
    print "splot for [plane in '$plane1 $plane2 $plane3'] plane using 1:2:3:4 with pm3d"
}

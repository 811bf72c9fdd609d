# Adds the magnitude of the current density to a 2D profile.
NR == 1 { read_header($0); print $0 ",current_A_cm2"; next }

{
    split_csv($0, cell)
    printf "%s,%.9g\n", $0, sqrt(cell[position("current_x_A_cm2")] ^ 2 + cell[position("current_y_A_cm2")] ^ 2)
}

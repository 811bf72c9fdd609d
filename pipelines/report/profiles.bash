# profile_figures PREFIX SUBJECT SETTING... <CSV: the six moments of a 1D device against x.
profile_figures() {
    local prefix=$1 subject=$2 table name column log caption
    table=$(cat)
    while read -r name column log caption; do
        figure "$prefix$name" "$caption$subject." lines x=x_um "y=$column" "log=$log" style=lines \
            "${@:3}" <<<"$table"
    done <<'END'
density density_cm3 y Electron density
velocity velocity_cm_s - Mean velocity
energy energy_eV - Mean energy
current current_A_cm2 - Current density in each cell
field field_kV_cm - Electric field
potential potential_V - Potential
END
}

# The paper's results as tables, from inside its result folder.
# shellcheck source=../report/page.bash
source "${BASH_SOURCE[0]%/*}/../report/page.bash"

BANDS=(parabolic kane epm)
export TRANSIENT=diode400/transient/epm/0.5

# each_band FOLDER_FORMAT FILE: the bands' tables as one.
each_band() {
    local band
    {
        echo folder,band
        for band in "${BANDS[@]}"; do echo "${1//BAND/$band},$band"; done
    } | stack "$2" band
}

# bands LARGEST_R
bands() {
    each_band diode400/original/BAND band.csv | pick band,r,energy_kT,deviation |
        awk -F , -v largest="$1" 'NR == 1 || $2 <= largest'
}

# mesh_study: a row for each diode, band and bias, with the three meshes' currents.
mesh_study() {
    local diode mesh
    {
        echo folder,diode,mesh
        for diode in diode400 diode50; do
            for mesh in coarse original refined; do echo "$diode/$mesh,$diode,$mesh"; done
        done
    } | stack iv.csv diode,mesh | pick diode,band,bias_V,mesh,current_A_cm2,tail_share | awk -F , -v OFS=, '
        NR == 1 { print $1, $2, $3, "coarse_A_cm2,original_A_cm2,refined_A_cm2,tail_share"; next }
        { point = $1 OFS $2 OFS $3; current[point, $4] = $5; tail[point, $4] = $6 }
        $4 == "refined" { print point, current[point, "coarse"], current[point, "original"], $5, tail[point, "original"] }'
}

# Writes the request into the working folder, for rules.mk: a stamp of options for each band, mesh
# and point, .points.csv to list the points, and .plan.mk to say what needs what. The folders'
# names are all plain, so that Make never meets a user's path.
# shellcheck source=request.bash
source "$PIPELINES/run/request.bash"

CHAIN_LENGTH=4
spheres=${HOTBAND_SPHERES:-spheres.csv}
declare -ga plan=() index=() points=()

plan_inputs() {
    local tool
    mkdir -p inputs .tools
    for tool in step precompute moments; do
        update ".tools/$tool" cksum <"$HOTBAND_BIN/$tool"
    done
    cat "$PIPELINES"/{report,tables}/* "$PIPELINES"/run/{collect,estimate.awk} | update .tools/report cksum
    stamp .precompute-options "${precompute_options[@]}"
    update inputs/case.ini cat -- "$CASE_FILE"
    [[ -z $drive_table ]] || update inputs/drive.csv cat -- "$drive_table"
}

plan_band() {
    local band=$1 source
    mkdir -p "$band"
    case $band in
    parabolic | kane) source=(--model "$band") ;;
    epm) source=("$spheres") ;;
    epm-sphere) source=("$spheres" --whole-sphere) ;;
    *)
        update "inputs/band-$band.csv" cat -- "${band_tables[$band]}"
        source=(--table "inputs/band-$band.csv")
        ;;
    esac
    stamp "$band/.band-options" "${source[@]}"
    [[ ${source[0]} != "$spheres" ]] || plan+=("$band/band.csv: | $spheres")
}

# plan_mesh FOLDER BAND OPTION...: a mesh with its operators.
plan_mesh() {
    mkdir -p "$1"
    stamp "$1/.mesh-options" "${@:3}"
    plan+=("MESHES += $1" "$1/mesh.ini: | $2/band.csv" "$1/operators.gz: $2/band.csv")
}

# Prints each value, and the neighbour whose steady state it starts from. The chains depend on the
# list alone, and each runs away from zero.
chain_values() {
    local count=${#values[@]} chains chain first last i
    chains=$(((count + CHAIN_LENGTH - 1) / CHAIN_LENGTH))
    [[ $mode == run && ${option[until]} == steady && -z ${option[launcher]} ]] || chains=$count
    for ((chain = 0; chain < chains; chain++)); do
        first=$(((chain * count + chains - 1) / chains))
        last=$((((chain + 1) * count + chains - 1) / chains - 1))
        for ((i = first; i <= last; i++)); do
            if [[ ${values[i]} == -* ]] && ((i < last)); then
                echo "${values[i]} ${values[i + 1]}"
            elif [[ ${values[i]} != -* ]] && ((i > first)) && [[ ${values[i - 1]} != -* ]]; then
                echo "${values[i]} ${values[i - 1]}"
            else
                echo "${values[i]}"
            fi
        done
    done
}

# plan_curve MESH FAMILY
plan_curve() {
    local mesh=$1 folder flag setting value neighbour point swept=--bias
    IFS='|' read -r folder _ flag setting <<<"$2"
    folder=$mesh${folder:+/$folder}
    [[ $mode == run ]] || swept=--field
    mkdir -p "${values[@]/#/$folder/}"
    while read -r value neighbour; do
        point=$folder/$value
        stamp "$point/.step-options" "$swept" "$value" ${flag:+"$flag" "$setting"} "${step_options[@]}"
        points+=("$point")
        plan+=("$point/state.gz: $mesh/operators.gz $mesh/.device ${drive_table:+inputs/drive.csv}")
        [[ -z $neighbour ]] || plan+=("$point/state.gz: | $folder/$neighbour/state.gz")
    done < <(chain_values)
}

# index_curve BAND FAMILY: adds the rows of .points.csv.
index_curve() {
    local band=$1 folder label setting curve value point
    IFS='|' read -r folder label _ setting <<<"$2"
    curve=$band${label:+; $label}
    [[ -z $label ]] || ((${#band_names[@]} > 1)) || curve=$label
    [[ $mode == bulk ]] || setting=
    for value in "${values[@]}"; do
        point=${folder:+$folder/}$value
        index+=("$band/$point,$band/refined/$point,$band,$label,$curve,$value,$setting")
    done
}

# What the report and the record show: the options that bear on the results, without any folders.
plan_settings() {
    local name rows=("case|$case_name") words=(hotband "$mode" inputs/case.ini) band
    for band in "${band_names[@]}"; do
        [[ -z ${band_tables[$band]} ]] || band=inputs/band-$band.csv
        words+=(--band "$band")
    done
    option[band]=${band_names[*]}
    while IFS='|' read -r name _; do
        [[ -n ${option[$name]} && ! $name =~ ^(out|jobs|launcher|ranks|mpirun)$ ]] || continue
        rows+=("$name|${option[$name]}")
        [[ $name == band ]] || words+=("--$name=${option[$name]}")
    done < <(options_of "$mode")
    stamp .settings "${rows[@]}"
    stamp record.txt "# $HOTBAND_VERSION, on a copy of ${case_name//$'\n'/ }" "$(command_line "${words[@]}")"
}

write_plan() {
    local band family
    plan_inputs
    for band in "${band_names[@]}"; do
        plan_band "$band"
        plan_mesh "$band" "$band" "${mesh_options[@]}"
        if [[ -n ${option[estimate]} ]]; then
            plan_mesh "$band/refined" "$band" --mesh "$band/mesh.ini" --refine "${option[estimate]}"
            plan+=("$band/refined/mesh.ini: | $band/mesh.ini")
        fi
        for family in "${families[@]}"; do
            plan_curve "$band" "$family"
            [[ -z ${option[estimate]} ]] || plan_curve "$band/refined" "$family"
            index_curve "$band" "$family"
        done
    done
    plan_settings
    stamp .points.csv folder,refined,band,family,curve,value,doping_cm3 "${index[@]}"
    stamp .plan.mk "MODE = $mode" "SPHERES = $spheres" "BANDS = ${band_names[*]}" \
        "POINTS = ${points[*]}" "MESHES =" "${plan[@]}"
}

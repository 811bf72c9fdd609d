# Checks what was asked for, before anything is written, and turns it into lists:
#   values                 the biases or fields, rising
#   band_names             with band_tables[NAME], the path of a user's own table
#   families               "FOLDER|LABEL|OPTION|VALUE", a curve each; one empty entry for none
#   step_options           for every point
#   precompute_options     for every call of precompute, and mesh_options for choosing the mesh
# shellcheck source=../options.bash
source "$PIPELINES/options.bash"

declare -ga values=() band_names=() families=('') step_options=() mesh_options=()
declare -ga precompute_options=()
declare -gA band_tables=()
declare -g mode='' case_name='' drive_table='' largest_held=0

# numbers OPTION [LIST]
numbers() {
    WHAT=${1^^} LIST=${2-${option[$1]}} table_awk "$PIPELINES/run/numbers.awk" | sort -gu
}

largest_magnitude() {
    printf '%s\n' "${@#-}" | sort -g | tail -n 1
}

# require_positive OPTION MEANING: if it is given.
require_positive() {
    local value=${option[$1]}
    [[ -z $value || ($value =~ ^[0-9]*\.?[0-9]*([eE][-+]?[0-9]+)?$ && ${value%%[eE]*} =~ [1-9]) ]] ||
        refuse "${1^^} is \"$value\": give $2"
}

# A name that needs no quoting in Make, a shell or CSV, and that no spreadsheet takes for a formula.
plain_name() {
    local name=${1//[^-A-Za-z0-9_.$'\x80'-$'\xff']/_}
    [[ $name =~ ^[^-.] ]] || name=_$name
    printf '%s\n' "$name"
}

find_case() {
    [[ ${#operands[@]} == 1 && -n ${operands[0]} ]] ||
        refuse "$mode takes one case file, and a list of values goes in quotes: see hotband $mode --help"
    local path=${operands[0]} shipped=$HOTBAND_DATA/cases/${operands[0]%.ini}.ini
    [[ -f $path || ! -f $shipped ]] || path=$shipped
    [[ -f $path && -r $path ]] || refuse "cannot read the case $path: hotband new writes one"
    [[ $path == /* ]] || path=$PWD/$path
    export CASE_FILE=$path
    case_name=${path##*/}
    : "${option[out]:=out/${case_name%.*}}"
}

add_band() {
    local name=${1,,} table=
    if [[ ! $name =~ ^(parabolic|kane|epm|epm-sphere)$ ]]; then
        [[ -f $1 ]] ||
            refuse "BAND \"$1\" is not parabolic, kane, epm or epm-sphere, and there is no such file"
        table=$(realpath -- "$1") name=${1##*/}
        name=$(plain_name "${name%.*}")
        [[ ! $name =~ ^(parabolic|kane|epm|epm-sphere|bulk|inputs|figures)$ ]] || name+=-table
    fi
    if [[ -v band_tables[$name] ]]; then
        [[ ${band_tables[$name]} == "$table" ]] || refuse "two band tables are called $name: rename one"
        return
    fi
    band_names+=("$name")
    band_tables[$name]=$table
}

read_bands() {
    local list band words
    for list in "${band_lists[@]-${option[band]}}"; do
        words=("$list")
        [[ -f $list ]] || IFS=$' \t,' read -ra words <<<"$list"
        for band in "${words[@]}"; do add_band "$band"; done
    done
    ((${#band_names[@]})) || refuse "BAND has no values: give at least one"
}

# Every combination of the voltages in "gate=0 0.5 source=0" is a curve.
read_holds() {
    local rest=${option[hold]} name plain voltages voltage family folder label held grown
    while [[ $rest =~ ^(.*[\ ,])?([^\ ,=]+)\ *=([^=]*)$ ]]; do
        rest=${BASH_REMATCH[1]%,} name=${BASH_REMATCH[2]} grown=()
        voltages=$(numbers hold "${BASH_REMATCH[3]}")
        plain=$(plain_name "$name")
        for voltage in $voltages; do
            largest_held=$(largest_magnitude "$largest_held" "$voltage")
            for family in "${families[@]}"; do
                IFS='|' read -r folder label _ held <<<"$family"
                folder=${plain}_$voltage${folder:+_$folder} label="$plain $voltage V${label:+; $label}"
                grown+=("$folder|$label|--hold|$name=$voltage${held:+,$held}")
            done
        done
        families=("${grown[@]}")
    done
    [[ $rest =~ ^\ *$ ]] || refuse "HOLD is \"${option[hold]}\": write it like \"gate=0.5 source=0\""
}

read_dopings() {
    local dopings doping
    [[ -n ${option[doping]} ]] || return 0
    dopings=$(numbers doping)
    families=()
    for doping in $dopings; do families+=("doping_$doping|$doping cm⁻³|--doping|$doping"); done
}

read_time_options() {
    local name frequencies
    if [[ ${option[until],,} == steady ]]; then
        option[until]=steady
        for name in snapshots drive limiter ranks; do
            [[ -z ${option[$name]} ]] || refuse "${name^^} is for transients: give UNTIL in ps too"
        done
        step_options=(--steady)
        [[ -n ${option[frequency]} ]] || return 0
        frequencies=$(numbers frequency)
        step_options+=(--admittance "${frequencies//$'\n'/ }")
        return
    fi
    [[ -n ${option[until]} ]] || refuse "UNTIL has no value: give a time in ps, or steady"
    require_positive until "a time in ps without a unit, or steady"
    require_positive snapshots "an interval in ps without a unit"
    [[ -z ${option[frequency]} ]] || refuse "FREQUENCY needs a steady state: leave out UNTIL"
    step_options=(--until "${option[until]}")
    [[ -z ${option[limiter]} ]] || step_options+=(--limiter)
    pass_on step_options method snapshots
}

# A table is copied beside the results, and read from there.
read_drive() {
    [[ -n ${option[drive]} ]] || return 0
    if [[ -f ${option[drive]} ]]; then
        # shellcheck disable=SC2034 # plan.bash copies it
        drive_table=$(realpath -- "${option[drive]}")
        option[drive]=inputs/drive.csv
    elif [[ ! ${option[drive],,} =~ ^(step|pulse|sine)\  ]]; then
        refuse "DRIVE \"${option[drive]}\" is not a step, pulse or sine, and there is no such file"
    fi
}

# pass_on ARRAY OPTION...: appends those that have a value.
pass_on() {
    local -n list=$1
    local name
    for name in "${@:2}"; do
        [[ -z ${option[$name]} ]] || list+=("--$name" "${option[$name]}")
    done
}

read_mesh_options() {
    local largest
    largest=$(largest_magnitude "${values[@]}" "$largest_held" "${option[max-bias]:-0}")
    if [[ $mode == bulk ]]; then
        precompute_options+=(--bulk "$largest")
    else
        mesh_options+=(--max-bias "$largest")
    fi
    pass_on precompute_options scheme
    pass_on mesh_options accuracy refine drive
}

# read_request run|bulk ARGUMENT...
read_request() {
    local name list swept=bias
    mode=$1
    parse_options "$@"
    inherit_jobs
    find_case
    [[ $mode == run ]] || swept=field
    list=$(numbers "$swept")
    mapfile -t values <<<"$list"
    [[ ${option[limiter]} =~ ^(yes|1)?$ ]] || refuse "LIMITER is \"${option[limiter]}\": give yes or no"
    [[ ! ${option[estimate]} =~ ^(yes|1)$ ]] || option[estimate]=2
    require_positive estimate "yes, or a factor on the cell counts"
    require_positive tolerance "a positive number"
    require_positive max-bias "a positive voltage without a unit"
    for name in jobs ranks; do
        [[ ${option[$name]} =~ ^([1-9][0-9]{0,5})?$ ]] ||
            refuse "${name^^} is \"${option[$name]}\": give a whole number, 1 or more"
    done
    read_bands
    read_holds
    read_dopings
    read_time_options
    read_drive
    pass_on step_options drive sweep tolerance
    read_mesh_options
}

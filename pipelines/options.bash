# The options of run, bulk, paper and new. A row of options.txt has the name, the commands that
# take it, its value (in brackets if optional), the default and the help. The rows drive parsing,
# --help, the manual page, completion and the variables of hotband.mk.
declare -gA option=()
declare -ga operands=() band_lists=()

declare -grA SUMMARY=(
    [run]="simulate a device at one bias or many, and write a report"
    [bulk]="velocity and energy against a uniform field, in the case's material"
    [paper]="reproduce the figures of arXiv:1512.05403"
    [new]="write a commented case, to FILE or standard output"
)
declare -grA OPERANDS=([run]=" CASE" [bulk]=" CASE" [paper]="" [new]=" [FILE]")

options_of() {
    awk -F '|' -v command="$1" 'index(" " $2 " ", " " command " ")' "$PIPELINES/options.txt"
}

# describe_options COMMAND FORMAT: prints the usage and the help of each option through printf.
describe_options() {
    options_of "$1" | awk -F '|' -v format="$2" '{
        usage = $3 == "[yes]" ? "" : $3 ~ /^\[/ ? "[=" substr($3, 2) : " " $3
        printf format, "--" $1 usage, $5 ($4 == "" ? "" : " (default: " $4 ")")
    }'
}

print_help() {
    printf 'Usage: hotband %s%s [OPTION]...\n%s.\n\n' "$1" "${OPERANDS[$1]}" "${SUMMARY[$1]^}"
    describe_options "$1" '  %s\n        %s\n'
}

# As the tools do it: an option a line, with the words that it takes.
print_completion() {
    options_of "$1" | awk -F '|' '{
        if ($3 !~ /^[a-z]/ || !gsub(/,/, " ", $3))
            $3 = ""
        print "--" $1, $3
    } END { print "--help" }'
}

# parse_options COMMAND ARGUMENT...: fills `option` and `operands`. --band may be repeated.
# Make's spelling, such as --MAX_BIAS, is the same option.
parse_options() {
    local command=$1 name kind default value
    local -A kinds=()
    shift
    while IFS='|' read -r name _; do option[$name]=; done <"$PIPELINES/options.txt"
    while IFS='|' read -r name _ kind default _; do
        kinds[$name]=$kind option[$name]=$default
    done < <(options_of "$command")

    while (($#)); do
        case $1 in
        -h | --help) print_help "$command" && exit ;;
        --completion) print_completion "$command" && exit ;;
        --) operands+=("${@:2}") && break ;;
        -o) [[ $command == new ]] && shift && continue || name=out ;;
        -j) name='jobs' ;;
        -j?*) name='jobs' && set -- "--jobs=${1#-j}" "${@:2}" ;;
        --[!=]*) name=${1%%=*} name=${name#--} name=${name,,} name=${name//_/-} ;;
        -?*) name=$1 ;;
        *) operands+=("$1") && shift && continue ;;
        esac
        [[ -n ${kinds[$name]:-} ]] || refuse "unknown option ${1%%=*}: see hotband $command --help"
        if [[ $1 == *=* ]]; then
            value=${1#*=}
        elif [[ ${kinds[$name]} == \[* ]]; then
            value=yes
        else
            (($# > 1)) || refuse "$1 needs a value: ${kinds[$name]}"
            value=$2
            shift
        fi
        shift
        [[ $value != *$'\n'* ]] || refuse "the value of --$name has a line break in it"
        [[ ${kinds[$name]} != \[* || ! $value =~ ^(no|0)$ ]] || value=
        [[ ${kinds[$name]} != *,* || -z $value || ,${kinds[$name]}, == *",$value,"* ]] ||
            refuse "${name^^} is \"$value\": choose from ${kinds[$name]//,/, }"
        [[ $name != band ]] || band_lists+=("$value")
        option[$name]=$value
    done
}

# Takes over the -j of a Make that called us, and keeps its other settings from the Make inside.
inherit_jobs() {
    local flags=${MAKEFLAGS:-}
    [[ ! " ${flags%% -- *} " =~ \ -j([0-9]+)\  ]] || : "${option[jobs]:=${BASH_REMATCH[1]}}"
    unset MAKEFLAGS MFLAGS MAKELEVEL MAKEOVERRIDES MAKEFILES GNUMAKEFLAGS
}

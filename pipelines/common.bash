# What every script of the pipeline starts with. It finds the tools, in a checkout or installed.
set -euo pipefail
shopt -s inherit_errexit nullglob
export LC_ALL=C
unset CDPATH
# By default an idle thread spins for milliseconds, which on a busy machine starves the one that it
# waits for. The tools keep OpenBLAS to one thread, so its pool need not start.
[[ -n ${OMP_WAIT_POLICY:-} ]] || export GOMP_SPINCOUNT=${GOMP_SPINCOUNT:-10000}
export OPENBLAS_NUM_THREADS=1

PIPELINES=$(realpath -- "${BASH_SOURCE[0]%/*}")
HOTBAND_HOME=${PIPELINES%/*}
if [[ -z ${HOTBAND_BIN:-} ]]; then
    HOTBAND_BIN=$HOTBAND_HOME/bin
    [[ -d $HOTBAND_BIN ]] || HOTBAND_BIN=$HOTBAND_HOME/build/bin
fi
: "${HOTBAND_DATA:=$HOTBAND_HOME/data}"
[[ $HOTBAND_BIN == /* ]] || HOTBAND_BIN=$PWD/$HOTBAND_BIN
[[ $HOTBAND_DATA == /* ]] || HOTBAND_DATA=$PWD/$HOTBAND_DATA
export PIPELINES HOTBAND_BIN HOTBAND_DATA

note() {
    printf '%s\n' "$*" >&2
}

# The exit codes are the tools' own: 1 for a failed run, 2 for bad usage or input.
give_up() {
    note "hotband: $*"
    exit 1
}

refuse() {
    note "hotband: $*"
    exit 2
}

require_tools() {
    [[ -x $HOTBAND_BIN/step ]] || give_up "there are no tools in $HOTBAND_BIN: run make first"
}

version() {
    local line
    line=$("$HOTBAND_BIN/step" --version)
    line=${line%%$'\n'*}
    echo "hotband ${line##* }"
}

# command_line WORD...: the words as one would type them to a shell.
command_line() {
    local word words=()
    for word in "$@"; do
        [[ $word =~ ^[-A-Za-z0-9_./:=,+]+$ ]] || word="'${word//\'/\'\\\'\'}'"
        words+=("$word")
    done
    printf '%s\n' "${words[*]}"
}

# publish FILE: puts FILE.partial in its place, unless it says the same. A file's time is thus
# when its content last changed, which is what Make should compare.
publish() {
    if cmp -s -- "$1.partial" "$1"; then
        rm -f -- "$1.partial"
    else
        mv -f -- "$1.partial" "$1"
    fi
}

# update FILE COMMAND...: publishes a program's output, if it succeeds.
update() {
    local file=$1 status=0
    shift
    "$@" >"$file.partial" || status=$?
    if ((status != 0)); then
        rm -f -- "$file.partial"
        return "$status"
    fi
    publish "$file"
}

# stamp FILE LINE...: publishes the lines. An unchanged file costs no process and no disk space.
stamp() {
    local file=$1 old='' new=''
    shift
    (($# == 0)) || printf -v new '%s\n' "$@"
    [[ ! -f $file ]] || IFS= read -rd '' old <"$file" || true
    [[ -f $file && $old == "$new" ]] || update "$file" printf %s "$new"
}

# enter_locked FOLDER: makes it the working folder. The lock passes to every child, and so lasts
# until the last of them has ended, however that comes about.
enter_locked() {
    local status=0
    if ! mkdir -p -- "$1" || ! cd -- "$(realpath -- "$1")" || ! : >>.lock; then
        give_up "cannot write in $1: choose another folder with OUT or --out"
    fi
    exec 9>>.lock
    flock --wait 1 --conflict-exit-code 75 9 || status=$?
    ((status != 75)) || give_up "another run is using $1: wait for it, or choose another folder"
    ((status == 0)) || note "hotband: warning: $1 cannot be locked; start no other run in it"
}

# supervise COMMAND...: passes a request to stop on to the command, waits for it to save its work,
# and returns 128 + the signal.
supervise() {
    local child status=0 stopped=0
    "$@" &
    child=$!
    trap 'stopped=129; kill "$child" 2>/dev/null || true' HUP
    trap 'stopped=130; kill "$child" 2>/dev/null || true' INT
    trap 'stopped=143; kill "$child" 2>/dev/null || true' TERM
    wait "$child" || status=$?
    while ((stopped)) && kill -0 "$child" 2>/dev/null; do
        wait "$child" 2>/dev/null || true
    done
    trap - HUP INT TERM
    return $((stopped ? stopped : status))
}

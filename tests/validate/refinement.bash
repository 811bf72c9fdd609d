# How far she is from its own limit on nmos.ini, for `make validate` and `make bench`.

# she_nmos BAND DRAIN_V [OPTION]...: the drain's current in A/um, with 1 V on the gate. The options
# are precompute's.
she_nmos() {
    prepare "$CASES/nmos.ini" "$1" --scheme she "${@:3}" &&
        solve nmos.gz --steady --sweep gate --bias 1 --hold "drain=$2" &&
        summary nmos.gz current_drain_A_um
}

# she_refinements BAND DRAIN_V: the normal mesh, and then each of its errors reduced alone. The order
# is raised on fine levels, since coarse ones hide most of what it changes. So that row's change is
# from the row before it, and the others' are from the first.
she_refinements() {
    local normal refine current
    normal=$(she_nmos "$@")
    echo refined,current_A_um,change
    echo "nothing,$normal,0"
    for refine in x=4 y=4 r=4; do
        current=$(she_nmos "$@" --refine "$refine")
        echo "$refine,$current,$(calculate "$current / $normal - 1")"
    done
    normal=$current
    current=$(she_nmos "$@" --refine r=4 --order 5)
    echo "r=4 and order 5,$current,$(calculate "$current / $normal - 1")"
}

# refined_current <REFINEMENTS: the normal mesh's current with all the changes.
refined_current() {
    over_rows 'NR == 2 { current = v("current_A_um") } { current *= 1 + v("change") } END { print current }'
}

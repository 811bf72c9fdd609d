# See pick in tables.bash.
function wanted(cell,    i, at) {
    for (i = 1; i <= conditions; i++) {
        at = index(condition[i], "=")
        if (cell[position(substr(condition[i], 1, at - 1))] != substr(condition[i], at + 1))
            return 0
    }
    return 1
}

BEGIN { conditions = split(ENVIRON["CONDITIONS"], condition, "\n") }
NR == 1 { read_header($0) }
{ split_csv($0, cell) }
NR == 1 || wanted(cell) { print ENVIRON["NAMES"] == "" ? $0 : cells_named(ENVIRON["NAMES"], cell) }

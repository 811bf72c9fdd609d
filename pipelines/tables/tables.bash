# Filters on plain CSV with one header row. Each reads standard input.
# shellcheck source=../common.bash
source "${BASH_SOURCE[0]%/*}/../common.bash"

# table_awk SCRIPT [ARGUMENT]...: awk, with the functions of csv.awk.
table_awk() {
    awk -f "$PIPELINES/tables/csv.awk" -f "$@"
}

# pick COLUMNS [NAME=VALUE]...: these columns ('' for all) of the rows that have these values.
pick() {
    local IFS=$'\n'
    NAMES=$1 CONDITIONS="${*:2}" table_awk "$PIPELINES/tables/pick.awk"
}

# stack FILE BEFORE [AFTER]: joins the tables FOLDER/FILE, for each row of a table with a column
# `folder`, and labels their rows with its columns BEFORE and AFTER.
stack() {
    FILE=$1 BEFORE=$2 AFTER=${3:-} table_awk "$PIPELINES/tables/stack.awk"
}

# thin MOST [COLUMN]: at most so many rows, for each value of the column.
thin() {
    table_awk "$PIPELINES/tables/thin.awk" -v most="$1" -v by="${2:-}"
}

# distinct COLUMN: its values, one a line, in the order they first come.
distinct() {
    pick "$1" | awk 'NR > 1 && !seen[$0]++'
}

# columns_like REGEX: the names that match, joined by commas.
columns_like() {
    sed -n 1p | tr , '\n' | { grep -E "$1" || true; } | paste -sd , -
}

# results: of iv.csv or bulk.csv, the physics without the solver's statistics.
results() {
    local table
    table=$(cat)
    pick "$(columns_like '^(band$|(bias|voltage|current|error|field|doping|velocity|energy)_)' <<<"$table")" <<<"$table"
}

print_table() {
    table_awk "$PIPELINES/tables/align.awk"
}

# What the sections of `run` and `bulk` share. They are written inside the result folder, from
# .points.csv and .settings.
# shellcheck source=page.bash
source "${BASH_SOURCE[0]%/*}/page.bash"

MOST_CURVES=6

setting() {
    sed -n "s/^$1|//p" .settings
}

warnings() {
    local line band
    for band in $(distinct band <.points.csv); do cat "$band/.warnings"; done | sort -u |
        while IFS= read -r line; do element p "$line" warning; done
}

settings() {
    local band
    heading "$1"
    { echo setting,value && sed 's/"/""/g; s/|/,"/; s/$/"/' .settings; } | html_table
    listing "The case" inputs/case.ini
    for band in $(distinct band <.points.csv); do
        listing "The mesh for $band" "$band/mesh.ini"
    done
    listing "The command" record.txt
}

# write_section FILE FUNCTION: with no figures left from an earlier run.
write_section() {
    rm -f "$1" figures/*.{svg,csv,partial}
    "$2" >"$1.partial"
    mv -f "$1.partial" "$1"
}

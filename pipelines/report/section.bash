# What the sections of `run` and `bulk` share. They are written inside the result folder, from
# .points.csv and .settings.
# shellcheck source=page.bash
source "${BASH_SOURCE[0]%/*}/page.bash"

setting() {
    sed -n "s/^$1|//p" .settings
}

# named_points COLUMN: the points, with the swept value under this name, and a name for each.
named_points() {
    awk -F , -v OFS=, -v name="$1" '
        NR == 1 { $6 = name; print $0, "point"; next }
        { print $0, $5 "; " $6 (name == "bias_V" ? " V" : " kV/cm") }' .points.csv
}

# The last point of each curve, for as many curves as a page can show in full.
some_curves() {
    thin 1 curve | thin 4
}

warnings() {
    local line band
    for band in $(distinct band <.points.csv); do cat "$band/.warnings"; done | sort -u |
        while IFS= read -r line; do element p "$line" warning; done
    line=$(stack summary.csv curve,value <.points.csv | pick curve,value,tail_share |
        awk -F , 'NR > 1 && $3 > 0.005 { printf "%s%s at %s", count++ ? ", " : "", $1, $2 }')
    [[ -z $line ]] || element p "warning: the r mesh cuts off the distribution's tail (over 0.5% of a \
cell's electrons are in its top tenth) for $line. Extend it, or leave it out of the case." warning
}

result_tables() {
    results <"$1" | html_table
    echo "<details><summary>With the solver's statistics</summary>$(html_table <"$1")</details>"
    echo "<p>$(download "${1##*/}" "$1" text/csv)</p>"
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

# write_section FILE FUNCTION: an earlier run's figures go, and a user's own files there stay.
write_section() {
    local name
    rm -f "$1"
    touch .figures
    while read -r name; do rm -f "figures/$name".{svg,csv}; done <.figures
    "$2" >"$1.partial"
    update .figures sed -n 's/^<figure id="\(.*\)">$/\1/p' "$1.partial"
    mv -f "$1.partial" "$1"
}

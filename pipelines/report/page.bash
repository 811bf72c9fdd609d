# The parts of a self-contained HTML page. Each prints its part, and every argument is plain text:
#
#     { heading "Drift"; figure drift "Velocity against field." lines x=field_kV_cm \
#           y=velocity_cm_s log=x <bulk.csv; } | update report.html page "Silicon"
# shellcheck source=../tables/tables.bash
source "${BASH_SOURCE[0]%/*}/../tables/tables.bash"

# Latin-1 and UTF-16 files are shown too.
as_utf8() {
    local from=LATIN1
    case $(head -c 2 -- "$1" | od -An -tx1) in
    " ff fe" | " fe ff") from=UTF-16 ;;
    *) ! iconv -f UTF-8 -t UTF-8 <"$1" >/dev/null 2>&1 || from=UTF-8 ;;
    esac
    iconv -f "$from" -t UTF-8 <"$1" | tr -d '\0\r'
}

escape() {
    sed 's/&/\&amp;/g; s/</\&lt;/g; s/>/\&gt;/g; s/"/\&quot;/g'
}

# element TAG TEXT [CLASS]
element() {
    printf '<%s%s>%s</%s>\n' "$1" "${3:+ class=\"$3\"}" "$(escape <<<"$2")" "$1"
}

heading() { element h2 "$1"; }
subheading() { element h3 "$1"; }
paragraph() { element p "$1"; }

# html_table <CSV
html_table() {
    table_awk "$PIPELINES/report/axes.awk" -f "$PIPELINES/report/html_table.awk"
}

# listing TITLE FILE: folded away.
listing() {
    echo "<details>$(element summary "$1")$(element pre "$(as_utf8 "$2")")</details>"
}

# download LABEL FILE TYPE: a link that carries the file in it.
download() {
    printf '<a download="%s" href="data:%s;base64,' "$(escape <<<"${2##*/}")" "$3"
    base64 -w 0 <"$2"
    printf '">%s</a>' "$(escape <<<"$1")"
}

# The columns that the settings of `plot` use, with the cells' widths.
plotted_columns() {
    local setting names=()
    for setting in "$@"; do
        [[ ! $setting =~ ^(x|y|z|up|by|dash|mask)= ]] || names+=("${setting#*=}")
    done
    local list
    list=$(IFS=, && echo "${names[*]}")
    NAMES=",$list," awk -F , 'NR == 1 {
        for (c = 1; c <= NF; c++)
            if (index(ENVIRON["NAMES"], "," $c ",") || $c ~ /^d/ && index(ENVIRON["NAMES"], "," substr($c, 2) ","))
                printf "%s%s", count++ ? "," : "", $c
    }'
}

# figure NAME CAPTION lines|map SETTING... <CSV: see `plot` for the settings. It also leaves
# figures/NAME.svg, and what is drawn in it as figures/NAME.csv. NAME is a plain word.
figure() {
    local name=$1 caption=$2 table
    shift 2
    table=$(cat)
    mkdir -p figures
    update "figures/$name.csv" pick "$(plotted_columns "$@" <<<"${table%%$'\n'*}")" <<<"$table"
    update "figures/$name.svg" "$PIPELINES/report/plot" "$@" <"figures/$name.csv"
    printf '<figure id="%s">\n' "$name"
    # The figures of a page share one space of identifiers.
    sed -E "/^<\?xml/d; /^<!DOCTYPE/d; s/( id=['\"]|href=['\"]#|url\(#)/\1$name-/g" "figures/$name.svg"
    printf '<figcaption>%s ' "$(escape <<<"$caption")"
    download CSV "figures/$name.csv" text/csv
    printf '</figcaption></figure>\n'
}

# page TITLE <BODY
page() {
    printf '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
    printf '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    element title "$1"
    printf '<style>\n%s\n</style>\n</head>\n<body>\n' "$(<"$PIPELINES/report/style.css")"
    element h1 "$1"
    cat
    element footer "Made by $(version)."
    printf '</body>\n</html>\n'
}

# CSV as an HTML table.
function escaped(text) {
    gsub(/&/, "\\&amp;", text)
    gsub(/</, "\\&lt;", text)
    gsub(/>/, "\\&gt;", text)
    return text
}

{
    columns = split_csv($0, cell)
    for (c = 1; c <= columns; c++) {
        text[NR, c] = cell[c]
        if (NR > 1 && !is_number(cell[c]))
            wordy[c] = 1
    }
}

END {
    print "<div class=\"table\"><table>"
    for (row = 1; row <= NR; row++) {
        tag = row == 1 ? "th" : "td"
        printf "<tr>"
        for (c = 1; c <= columns; c++) {
            shown = text[row, c]
            if (row == 1) {
                parse_name(shown)
                shown = quantity (unit == "" ? "" : " (" unit ")")
            }
            printf "<%s%s>%s</%s>", tag, wordy[c] ? "" : " class=\"number\"",
                   escaped(wordy[c] ? shown : rounded(shown)), tag
        }
        print "</tr>"
    }
    print "</table></div>"
}

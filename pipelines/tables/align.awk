# CSV as a table for the terminal.
{
    columns = split_csv($0, cell)
    for (c = 1; c <= columns; c++) {
        if (NR > 1 && !is_number(cell[c]))
            flush_left[c] = "-"
        text[NR, c] = rounded(cell[c])
        if (length(text[NR, c]) > width[c])
            width[c] = length(text[NR, c])
    }
}

END {
    for (row = 1; row <= NR; row++)
        for (c = 1; c <= columns; c++)
            if (c == columns && flush_left[c])
                print text[row, c]
            else
                printf "%" flush_left[c] width[c] "s%s", text[row, c], c < columns ? "  " : "\n"
}

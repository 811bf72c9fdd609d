# Keeps `most` rows, evenly spread and ending with the last, of each group: the rows that agree in
# the column `by`, or all of them.
NR == 1 { read_header($0); print; next }

{
    split_csv($0, cell)
    line[NR] = $0
    group[NR] = by == "" ? "" : cell[position(by)]
    rank[NR] = size[group[NR]]++
}

END {
    for (name in size)
        for (i = 0; i < most; i++)
            kept[name, size[name] - 1 - (i ? int(i * (size[name] - 1) / (most - 1) + 0.5) : 0)]
    for (row = 2; row <= NR; row++)
        if ((group[row], rank[row]) in kept)
            print line[row]
}

# See stack in tables.bash.
NR == 1 { read_header($0) }

{
    split_csv($0, cell)
    before = cells_named(ENVIRON["BEFORE"], cell) (ENVIRON["BEFORE"] == "" ? "" : ",")
    after = (ENVIRON["AFTER"] == "" ? "" : ",") cells_named(ENVIRON["AFTER"], cell)
}

NR == 1 { heading_before = before; heading_after = after; next }

{
    path = cell[position("folder")] "/" ENVIRON["FILE"]
    if ((getline line < path) <= 0)
        fail("cannot read " path)
    if (NR == 2)
        print heading_before line heading_after
    while ((getline line < path) > 0)
        print before line after
    close(path)
}

# What the awk scripts share. Each script is loaded after this file.
function abs(x) {
    return x < 0 ? -x : x
}

function is_number(text) {
    return text ~ /^[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/
}

function fail(message) {
    print "hotband: " message > "/dev/stderr"
    failed = 1
    exit 1
}

# Splits a line of CSV into cell[1...], and returns the count.
function split_csv(line, cell,    count, text) {
    if (!index(line, "\""))
        return split(line, cell, ",")
    split("", cell)
    for (line = line ","; line != ""; line = substr(line, RLENGTH + 1)) {
        if (match(line, /^"([^"]|"")*",/)) {
            text = substr(line, 2, RLENGTH - 3)
            gsub(/""/, "\"", text)
        } else {
            match(line, /^[^,]*,/)
            text = substr(line, 1, RLENGTH - 1)
        }
        cell[++count] = text
    }
    return count
}

function csv_cell(text) {
    if (text !~ /[",]/)
        return text
    gsub(/"/, "\"\"", text)
    return "\"" text "\""
}

# Fills header[position] and column[name].
function read_header(line,    count, c) {
    count = split_csv(line, header)
    for (c = 1; c <= count; c++)
        column[header[c]] = c
    return count
}

function position(name) {
    if (!(name in column))
        fail("a table has no column " name)
    return column[name]
}

# The cells of the columns in a comma-separated list of names, as CSV.
function cells_named(names, cell,    name, count, i, line) {
    count = split(names, name, ",")
    for (i = 1; i <= count; i++)
        line = line (i > 1 ? "," : "") csv_cell(cell[position(name[i])])
    return line
}

# A cell for people to read: five digits of a number.
function rounded(text) {
    return is_number(text) ? sprintf("%.5g", text) : text
}

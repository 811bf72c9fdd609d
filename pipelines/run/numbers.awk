# Expands the list in $LIST to one number a line. Words are numbers, which keep their spelling,
# FIRST:STEP:LAST, or FIRST:xFACTOR:LAST. $WHAT names the list in messages.
function refuse(word, remedy) {
    printf "hotband: %s: \"%s\" %s\n", ENVIRON["WHAT"], word, remedy > "/dev/stderr"
    exit 2
}

function emit(text) {
    if (++count > MOST)
        refuse(ENVIRON["LIST"], "has more than " MOST " values: use a larger step")
    sub(/^\+/, "", text)
    print text
}

function emit_computed(value,    text) {
    text = sprintf("%.10g", value)
    sub(/e\+/, "e", text)
    emit(text)
}

function expand_range(word,    part, parts, geometric, first, step, last, steps, i, value) {
    parts = split(word, part, ":")
    geometric = sub(/^x/, "", part[2])
    if (parts != 3 || !is_number(part[1]) || !is_number(part[2]) || !is_number(part[3]))
        refuse(word, "is not a range: write FIRST:STEP:LAST, such as 0:0.05:1")
    first = part[1] + 0; step = part[2] + 0; last = part[3] + 0
    if (geometric)
        steps = step > 0 && step != 1 && first * last > 0 ? log(last / first) / log(step) : -1
    else
        steps = step != 0 ? (last - first) / step : -1
    if (steps < 0)
        refuse(word, "never gets from its first value to its last: change the step")
    for (i = 0; i <= steps + 1e-9; i++) {
        value = geometric ? first * step ^ i : first + i * step
        emit_computed(!geometric && (value / step) ^ 2 < 1e-18 ? 0 : value)
    }
}

function expand(word) {
    if (word ~ /:/)
        expand_range(word)
    else if (is_number(word))
        emit(word)
    else if (word != "")
        refuse(word, "is not a number: write it with a decimal point and no unit")
}

BEGIN {
    MOST = 10000
    list = ENVIRON["LIST"]
    gsub(/−/, "-", list)
    words = split(list, word, " ")
    for (w = 1; w <= words; w++) {
        if (word[w] ~ /^[-+]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?$/)
            refuse(word[w], "could be one number or two: use a decimal point, or a space")
        items = split(word[w], item, ",")
        for (i = 1; i <= items; i++)
            expand(item[i])
    }
    if (!count)
        refuse(list, "has no values: give at least one")
}

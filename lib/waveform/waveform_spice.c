#include "waveform/waveform_spice.h"

#include "io/number.h"
#include "io/spelling.h"
#include "io/table.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define BETWEEN_WORDS " \t,()="

/* SPICE ignores letter case, so M is milli too. Volts lack the small suffixes, by which a time
 * that has slipped into their place shows itself. */
static const Heading TIME_SUFFIXES[] = {{"", 1e12}, {"m", 1e9},  {"u", 1e6}, {"n", 1e3},
                                        {"p", 1},   {"f", 1e-3}, {NULL, 0}};
static const Heading VOLT_SUFFIXES[] = {{"", 1}, {"k", 1e3}, {"m", 1e-3}, {"u", 1e-6}, {NULL, 0}};

typedef struct {
    const char *cursor;
    int32_t line;
    bool netlist; /* the list goes on only over lines that start with + */
    char word[80];
} Scanner;

static const char *indented(const char *line) {
    return line + strspn(line, " \t");
}

static bool is_blank(const char *line) {
    return strchr("*;#\n", *indented(line)) != NULL;
}

/* Takes the next word of this line, unless a comment comes first. */
static bool next_in_line(Scanner *scanner) {
    scanner->cursor += strspn(scanner->cursor, BETWEEN_WORDS);
    if (strchr("*;#$\n", *scanner->cursor))
        return false;
    const size_t length = strcspn(scanner->cursor, BETWEEN_WORDS ";\n");
    char typed[sizeof scanner->word];
    snprintf(typed, sizeof typed, "%.*s", (int)length, scanner->cursor);
    spelling_to_ascii(typed, scanner->word, sizeof scanner->word);
    scanner->cursor += length;
    return true;
}

static bool next_word(Scanner *scanner) {
    while (!next_in_line(scanner)) {
        const char *line = indented(text_after_line(scanner->cursor));
        if (!*line || (scanner->netlist && *line != '+' && !is_blank(line)))
            return false;
        const bool continues = *line == '+' && (scanner->netlist || strchr(" \t", line[1]));
        scanner->cursor = line + continues;
        scanner->line++;
    }
    return true;
}

/* Moves past the next word PWL that has a list after it, and gives the line that holds it. */
static const char *find_source(Scanner *scanner) {
    for (const char *line = scanner->cursor; *line; scanner->line++) {
        while (next_in_line(scanner))
            if (strcasecmp(scanner->word, "pwl") == 0 &&
                (strchr("Vv", *indented(line)) || *indented(scanner->cursor) == '(' ||
                 spelling_is_digit(*indented(scanner->cursor))))
                return indented(line);
        line = scanner->cursor = text_after_line(scanner->cursor);
    }
    return NULL;
}

static bool starts_as_number(const char *word) {
    return spelling_is_digit(word[strspn(word, "+-.")]);
}

bool waveform_is_spice(const Text *text) {
    Scanner scanner = {text->content, .line = 1};
    if (find_source(&scanner))
        return true;
    scanner = (Scanner){text->content, .line = 1};
    if (!next_word(&scanner) || !starts_as_number(scanner.word))
        return false;
    const char *extension = strrchr(text->name, '.');
    bool marked = extension && strcasecmp(extension, ".pwl") == 0, unsigned_before = false;
    do {
        const char *time = scanner.word, last = spelling_lower(time[strlen(time) - 1]);
        marked |=
            starts_as_number(time) && (strchr("munpfs", last) || (*time == '+' && unsigned_before));
        unsigned_before |= spelling_is_digit(*time) && strpbrk(time, "123456789");
    } while (!marked && next_word(&scanner) && next_word(&scanner));
    return marked;
}

static Status read_number(const char *word, const Heading *suffixes, const char *unit,
                          double *value) {
    Numeral numeral;
    const char *rest = word;
    if (!starts_as_number(word))
        return INVALID("'%s' is no number, and repeats, delays, parameters and files are not "
                       "read; write out every corner, and remove it",
                       word);
    TRY(number_scan(&rest, &numeral));
    for (const Heading *suffix = suffixes; suffix->name; suffix++) {
        const size_t length = strlen(suffix->name);
        if (strncasecmp(rest, suffix->name, length) == 0 &&
            (!rest[length] || strcasecmp(rest + length, unit) == 0)) {
            *value = number_scale(numeral.value, suffix->scale);
            return STATUS_OK;
        }
    }
    return INVALID("'%s' is not a number of %s; write one like %s, with a decimal point", word,
                   *unit == 's' ? "seconds" : "volts", *unit == 's' ? "1.5p" : "250m");
}

static Status read_corner(Scanner *scanner, Corners *corners) {
    const size_t i = corners->count++;
    corners->lines[i] = scanner->line;
    TRY(read_number(scanner->word, TIME_SUFFIXES, "s", &corners->times[i]));
    if (*scanner->word == '+' && i > 0)
        corners->times[i] = number_tidy(corners->times[i] + corners->times[i - 1]);
    if (!(scanner->netlist ? next_word(scanner) : next_in_line(scanner)))
        return INVALID("the time '%s' has no voltage; add one after it", scanner->word);
    return read_number(scanner->word, VOLT_SUFFIXES, "V", &corners->volts[i]);
}

static Status read_corners(Arena *arena, Scanner *scanner, Corners *corners) {
    size_t words = 0;
    for (Scanner ahead = *scanner; next_word(&ahead);)
        words++;
    if (words == 0 || words / 2 > TABLE_MAX_ROWS)
        return INVALID("the source has %zu corners; give from 1 to %d", words / 2, TABLE_MAX_ROWS);
    *corners = (Corners){.count = 0};
    ALLOCATE(arena, corners->times, words / 2 + 1);
    ALLOCATE(arena, corners->volts, words / 2 + 1);
    ALLOCATE(arena, corners->lines, words / 2 + 1);
    while (next_word(scanner))
        TRY(read_corner(scanner, corners));
    return STATUS_OK;
}

static Status read_source(Arena *arena, const char *content, Scanner *scanner, Corners *corners) {
    const char *source = find_source(scanner);
    if (!source) {
        *scanner = (Scanner){content, .line = 1};
        return read_corners(arena, scanner, corners);
    }
    /* A list on its own, as in "PWL(0 0", needs no + to go on. */
    scanner->netlist = strncasecmp(source, "pwl", 3) != 0;
    if (scanner->netlist && !strchr("Vv+", *source))
        return INVALID("'%.*s' is no voltage source; give one, whose name starts with V",
                       (int)strcspn(source, BETWEEN_WORDS), source);
    TRY(read_corners(arena, scanner, corners));
    if (find_source(scanner))
        return INVALID("a second PWL source, but only one terminal is driven; put * in front of "
                       "this line");
    return STATUS_OK;
}

Status waveform_read_spice(Arena *arena, const Text *text, Corners *corners) {
    Scanner scanner = {text->content, .line = 1};
    const Status status = read_source(arena, text->content, &scanner, corners);
    return text_blame(text->name, scanner.line, status);
}

#include "io/heading.h"

#include "io/spelling.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_HEADING = 120 };

typedef struct {
    char letters[LONGEST_HEADING + 1];
    size_t first_word; /* its length */
} Folded;

static bool is_word_letter(char letter) {
    return spelling_is_letter(letter) || spelling_is_digit(letter) || (unsigned char)letter >= 0x80;
}

/* One spelling for each word of a unit. Powers of -1 go, as the column's quantity implies them. */
static const char *respell(const char *word, bool inverse) {
    static const char *const RESPELT[][2] = {
        {"per", ""},       {"in", ""},          {"micron", "um"},
        {"microns", "um"}, {"ang", "angstrom"}, {"angstroms", "angstrom"},
        {"volt", "v"},     {"volts", "v"},
    };
    if (inverse && strcmp(word, "1") == 0)
        return "";
    for (size_t i = 0; i < COUNT_OF(RESPELT); i++)
        if (strcmp(word, RESPELT[i][0]) == 0)
            return RESPELT[i][1];
    return word;
}

/* Lower-case letters and digits alone: "k (nm⁻¹)" and "k_per_nm" both become "knm". */
static Folded fold(const char *heading) {
    Folded folded = {"", 0};
    char plain[LONGEST_HEADING + 1];
    if (!spelling_to_ascii(heading, plain, sizeof plain))
        return folded;
    bool minus = false;
    for (const char *next = plain; *next;) {
        char word[LONGEST_HEADING + 1] = "";
        for (; *next && !is_word_letter(*next); next++)
            minus |= *next == '-';
        const size_t used = strlen(folded.letters);
        /* A is the ångström, but a is the lattice constant, as is the A of 2PI/A. */
        const bool angstrom =
            *next == 'A' && !is_word_letter(next[1]) && !strstr(folded.letters, "2pi");
        for (size_t i = 0; is_word_letter(*next); i++)
            word[i] = spelling_lower(*next++);
        snprintf(folded.letters + used, sizeof folded.letters - used, "%s",
                 angstrom ? "angstrom" : respell(word, minus || *next == '/'));
        if (folded.first_word == 0)
            folded.first_word = strlen(folded.letters);
        minus = false;
    }
    return folded;
}

void heading_join_units(Fields *fields) {
    size_t count = 0;
    bool open = false;
    for (size_t i = 0; i < fields->count; i++) {
        const char *field = fields->items[i];
        if (count > 0 && field > fields->storage && (open || *field == '(' || *field == '['))
            fields->storage[field - fields->storage - 1] = ' '; /* was the last field's end */
        else
            fields->items[count++] = field;
        open = (open || strpbrk(field, "([")) && !strpbrk(field, ")]");
    }
    fields->count = fields->total = count;
}

/* A quick test that spares folding most headings. */
static bool starts_alike(const Folded *field, const Heading *heading) {
    return field->letters[0] == spelling_lower(heading->name[0]);
}

static const Heading *match(const Folded *field, const Column *column) {
    for (const Heading *heading = column->headings; heading->name; heading++)
        if (starts_alike(field, heading) &&
            strcmp(field->letters, fold(heading->name).letters) == 0)
            return heading;
    return NULL;
}

size_t heading_place(const Fields *fields, const Column *columns, size_t column_count,
                     Place *places) {
    size_t found = 0;
    memset(places, 0, column_count * sizeof *places);
    for (size_t i = 0; i < fields->count; i++) {
        const Folded field = fold(fields->items[i]);
        for (size_t c = 0; c < column_count; c++) {
            const Heading *heading = match(&field, &columns[c]);
            if (!heading)
                continue;
            Place *place = &places[c];
            found += !place->heading;
            if (!place->heading || heading < place->heading)
                *place = (Place){heading, i, false};
            else if (heading == place->heading)
                place->repeated = true;
        }
    }
    return found;
}

/* The field that starts with the same word as one of the column's headings, or NULL. */
static const char *find_mention(const Fields *fields, const Column *column) {
    for (size_t i = 0; i < fields->count; i++) {
        const Folded field = fold(fields->items[i]);
        for (const Heading *heading = column->headings; heading->name; heading++) {
            if (!starts_alike(&field, heading))
                continue;
            const Folded wanted = fold(heading->name);
            if (field.first_word == wanted.first_word &&
                strncmp(field.letters, wanted.letters, wanted.first_word) == 0)
                return fields->items[i];
        }
    }
    return NULL;
}

bool heading_mentions(const Fields *fields, const Column *column) {
    return find_mention(fields, column) != NULL;
}

Status heading_explain(const Fields *fields, const Column *column) {
    const char *wanted = column->headings[0].name, *mention = find_mention(fields, column);
    if (mention)
        return INVALID("the heading '%.60s' has no unit that is known for it; write it like %s",
                       mention, wanted);
    for (size_t i = 0; i < fields->count; i++) {
        Suggestion suggestion = {.typed = fields->items[i]};
        suggestion_offer(&suggestion, wanted);
        if (suggestion.nearest && strlen(wanted) > 4)
            return INVALID("no column is headed %s; should '%.60s' be?", wanted, fields->items[i]);
    }
    return INVALID("no column is headed %s; add it to the header", wanted);
}

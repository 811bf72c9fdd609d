#include "io/phrase.h"

#include "io/number.h"
#include "io/spelling.h"
#include "io/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char BETWEEN_PARTS[] = " ,";

static Status refuse(const Phrase *phrase, const char *what) {
    const KeyRule *rule = phrase->entry->rule;
    return entry_blame(phrase->entry, INVALID("%s '%.60s'; write it like '%s = %s'", what,
                                              phrase->cursor, rule->name, rule->example));
}

static void move_to(Phrase *phrase, const char *cursor) {
    phrase->cursor = cursor + strspn(cursor, BETWEEN_PARTS);
}

Status phrase_start(Phrase *phrase, const Entry *entry) {
    phrase->entry = entry;
    const bool fits = spelling_to_ascii(entry->value, phrase->text, sizeof phrase->text);
    phrase->cursor = phrase->text + strspn(phrase->text, " ");
    /* Only a path needs a space before its comment. */
    char *comment = phrase->text + strcspn(phrase->text, "#;");
    if (*comment == ';' && strpbrk(comment, "=0123456789")) {
        phrase->cursor = comment;
        return refuse(phrase, "put a space before a comment, or remove");
    }
    if (!fits && !*comment)
        return refuse(phrase, "too long a value:");
    *comment = '\0';
    return STATUS_OK;
}

bool phrase_take_word(Phrase *phrase, const char *word) {
    const char *next = phrase->cursor;
    while (*word && spelling_lower(*next) == *word) {
        next++;
        word++;
    }
    if (*word || spelling_is_letter(*next))
        return false;
    move_to(phrase, next);
    return true;
}

bool phrase_is_over(const Phrase *phrase) {
    return *phrase->cursor == '\0';
}

Status phrase_finish(const Phrase *phrase) {
    return phrase_is_over(phrase) ? STATUS_OK : refuse(phrase, "did not expect");
}

/* The end of this spelling in the text, or NULL if the text does not start with it. */
static const char *match_spelling(const char *text, const char *spelling) {
    for (; *spelling && *spelling != ' '; spelling++, text++) {
        text += strspn(text, " ^*.([{");
        if (spelling_lower(*text) != spelling_lower(*spelling))
            return NULL;
    }
    text += strspn(text, ")]}");
    return !*text || strchr(BETWEEN_PARTS, *text) ? text : NULL;
}

/* The longest match, so that "m s-1" is not taken for "m". */
static const Unit *take_unit(Phrase *phrase, const Unit *units) {
    const Unit *best = NULL;
    const char *start = phrase->cursor, *best_end = start;
    for (const Unit *unit = units; unit->spellings; unit++)
        for (const char *next = unit->spellings; *next; next += strspn(next, " ")) {
            const char *end = match_spelling(start, next);
            if (end && end > best_end && !(unit->milli && start[strspn(start, "([")] == 'M')) {
                best = unit;
                best_end = end;
            }
            next += strcspn(next, " ");
        }
    move_to(phrase, best_end);
    return best;
}

typedef struct {
    char text[128];
} UnitNames;

static UnitNames name_units(const Unit *units, size_t most) {
    UnitNames names = {""};
    for (size_t i = 0; units && i < most && units[i].spellings; i++) {
        const size_t used = strlen(names.text);
        const char *joint = units[i + 1].spellings ? ", " : " or ";
        snprintf(names.text + used, sizeof names.text - used, "%s%.*s", i == 0 ? " " : joint,
                 (int)strcspn(units[i].spellings, " "), units[i].spellings);
    }
    return names;
}

static Status take_number(Phrase *phrase, double *value) {
    const KeyRule *rule = phrase->entry->rule;
    if (phrase_is_over(phrase))
        return entry_blame(phrase->entry, INVALID("a number is missing; write it like '%s = %s'",
                                                  rule->name, rule->example));
    Numeral numeral;
    const char *cursor = phrase->cursor;
    if (!strchr("+-.0123456789", *cursor))
        return refuse(phrase, "expected a finite number at");
    TRY(entry_blame(phrase->entry, number_scan(&cursor, &numeral)));
    if (numeral.mark == ',' && numeral.maybe_grouped)
        return entry_blame(phrase->entry, number_refuse_grouped(numeral));
    *value = numeral.value;
    move_to(phrase, cursor);
    return STATUS_OK;
}

static Status take_scale(Phrase *phrase, const Unit *units, double number, double *scale) {
    const Unit *unit = units ? take_unit(phrase, units) : NULL;
    *scale = unit ? unit->scale : 1;
    if (unit || !units || number == 0)
        return STATUS_OK;
    const char *rest = phrase->cursor;
    if (phrase_is_over(phrase) || spelling_is_digit(*rest))
        return entry_blame(phrase->entry, INVALID("the unit of %g is missing; add%s", number,
                                                  name_units(units, SIZE_MAX).text));
    return entry_blame(phrase->entry,
                       INVALID("'%.*s' is not a unit for %g here; use%s", (int)strcspn(rest, " "),
                               rest, number, name_units(units, SIZE_MAX).text));
}

static Status convert(const Phrase *phrase, Quantity quantity, double scale, double *value) {
    *value = number_scale(*value, scale);
    if (*value >= quantity.low && *value <= quantity.high)
        return STATUS_OK;
    const UnitNames unit = name_units(quantity.units, 1);
    return entry_blame(phrase->entry,
                       INVALID("%g%s is out of range; give a%s value from %g to %g%s", *value,
                               unit.text, *value <= 0 && quantity.low > 0 ? " positive" : "",
                               quantity.low, quantity.high, unit.text));
}

Status phrase_take(Phrase *phrase, Quantity quantity, double *value) {
    double scale = 1;
    TRY(take_number(phrase, value));
    TRY(take_scale(phrase, quantity.units, *value, &scale));
    return convert(phrase, quantity, scale, value);
}

Status phrase_take_range(Phrase *phrase, Quantity quantity, double range[2]) {
    double scale = 1;
    TRY(take_number(phrase, &range[0]));
    if (phrase_take_word(phrase, "to")) {
        TRY(take_number(phrase, &range[1]));
        TRY(take_scale(phrase, quantity.units, range[1] != 0 ? range[1] : range[0], &scale));
        TRY(convert(phrase, quantity, scale, &range[0]));
        return convert(phrase, quantity, scale, &range[1]);
    }
    TRY(take_scale(phrase, quantity.units, range[0], &scale));
    TRY(convert(phrase, quantity, scale, &range[0]));
    range[1] = range[0];
    return phrase_take_word(phrase, "to") ? phrase_take(phrase, quantity, &range[1]) : STATUS_OK;
}

Status phrase_take_count(Phrase *phrase, int32_t most, int32_t *count) {
    double number = 0;
    TRY(take_number(phrase, &number));
    if (number < 1 || number > most || number != floor(number))
        return entry_blame(phrase->entry,
                           INVALID("%.15g is out of range; give a whole number from 1 to the limit "
                                   "of %d",
                                   number, most));
    *count = (int32_t)number;
    return STATUS_OK;
}

Status entry_quantity(const Entry *entry, Quantity quantity, double *value) {
    if (!entry)
        return STATUS_OK;
    Phrase phrase;
    TRY(phrase_start(&phrase, entry));
    TRY(phrase_take(&phrase, quantity, value));
    return phrase_finish(&phrase);
}

Status entry_choice(const Entry *entry, const char *const *choices, int32_t *index) {
    if (!entry)
        return STATUS_OK;
    Phrase phrase;
    TRY(phrase_start(&phrase, entry));
    return entry_blame(entry, spelling_choose(text_trim(phrase.text), choices, index));
}

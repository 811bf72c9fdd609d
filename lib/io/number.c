#include "io/number.h"

#include "io/spelling.h"
#include "io/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 400, LARGEST_EXPONENT = 9999 };

/* Enough to tell the values of a range apart, and few enough for the name of a folder. */
enum { SPELT_DIGITS = 10 };

static const char DIGITS[] = "0123456789";

/* Past "e", Fortran's "d" or "x 10^", or NULL if no power of ten starts here. */
static const char *skip_base(const char *text) {
    if (spelling_lower(*text) == 'e' || spelling_lower(*text) == 'd')
        return text + 1;
    text += strspn(text, " ");
    if (*text != '*' && spelling_lower(*text) != 'x')
        return NULL;
    text += 1 + strspn(text + 1, " ");
    return strncmp(text, "10^", 3) == 0 ? text + 3 : NULL;
}

static int scan_exponent(const char **cursor) {
    const char *text = skip_base(*cursor);
    if (!text)
        return 0;
    const int sign = *text == '-' ? -1 : 1;
    text += *text == '-' || *text == '+';
    int exponent = 0;
    /* Each superscript digit has its own caret. */
    for (text += *text == '^'; spelling_is_digit(*text); text += *text == '^') {
        exponent = exponent > LARGEST_EXPONENT ? exponent : 10 * exponent + (*text - '0');
        *cursor = ++text;
    }
    return sign * exponent;
}

static Status not_a_number(const char *text) {
    return INVALID("'%.60s' is not a finite number; write one like 0.5 or 5e17", text);
}

/* The digits of both parts, as one whole number, times 10^power. Up to 15 digits and 10^22 are
 * exact in a double, so one operation rounds as strtod would, and is several times quicker. */
static double magnitude(const char *whole, size_t whole_count, const char *fraction,
                        size_t fraction_count, int power) {
    if (whole_count + fraction_count <= 15 && abs(power) <= 22) {
        double value = 0, scale = 1;
        for (size_t i = 0; i < whole_count + fraction_count; i++)
            value = 10 * value + ((i < whole_count ? whole[i] : fraction[i - whole_count]) - '0');
        for (int i = 0; i < abs(power); i++)
            scale *= 10;
        return power < 0 ? value / scale : value * scale;
    }
    /* With no decimal mark left, strtod reads this alike in every locale. */
    char plain[LONGEST_NUMBER + 20];
    snprintf(plain, sizeof plain, "%.*s%.*se%d", (int)whole_count, whole, (int)fraction_count,
             fraction, power);
    return strtod(plain, NULL);
}

Status number_scan(const char **cursor, Numeral *numeral) {
    const char *start = *cursor, *digits = start + (*start == '-' || *start == '+');
    const size_t whole = strspn(digits, DIGITS);
    const char *mark = digits + whole;
    const bool marked = *mark == '.' || (*mark == ',' && spelling_is_digit(mark[1]));
    const size_t fraction = marked ? strspn(mark + 1, DIGITS) : 0;
    const char *mantissa_end = mark + marked + fraction, *end = mantissa_end;
    if (whole + fraction == 0 || whole + fraction > LONGEST_NUMBER)
        return not_a_number(start);
    if (*end && strchr(".,'", *end) && spelling_is_digit(end[1]))
        return INVALID("'%.60s' has more than one mark; write it without thousands separators",
                       start);
    const int exponent = scan_exponent(&end);

    const double size = magnitude(digits, whole, mark + marked, fraction, exponent - (int)fraction);
    numeral->value = (*start == '-' ? -size : size) + 0.0; /* turns -0 into 0 */
    numeral->mark = (char)(fraction > 0 ? *mark : 0);
    numeral->maybe_grouped =
        fraction == 3 && whole >= 1 && whole <= 3 && *digits != '0' && end == mantissa_end;
    if (!isfinite(numeral->value))
        return not_a_number(start);
    *cursor = end;
    return STATUS_OK;
}

Status number_parse_numeral(const char *text, Numeral *numeral) {
    char plain[2 * LONGEST_NUMBER];
    if (!spelling_to_ascii(text, plain, sizeof plain))
        return not_a_number(text);
    const char *cursor = text_trim(plain);
    TRY(number_scan(&cursor, numeral));
    return *cursor ? not_a_number(text) : STATUS_OK;
}

Status number_refuse_grouped(Numeral numeral) {
    char written[LONGEST_NUMBER];
    snprintf(written, sizeof written, "%.3f", numeral.value);
    written[strlen(written) - 4] = numeral.mark;
    return INVALID("'%s' is ambiguous; write %.0f or %.4f", written, 1000 * numeral.value,
                   numeral.value);
}

Status number_parse(const char *text, double *value) {
    Numeral numeral;
    TRY(number_parse_numeral(text, &numeral));
    if (numeral.mark == ',' && numeral.maybe_grouped)
        return number_refuse_grouped(numeral);
    *value = numeral.value;
    return STATUS_OK;
}

double number_round(double value, int digits) {
    NumberText text;
    snprintf(text.digits, sizeof text.digits, "%.*g", digits, value);
    return strtod(text.digits, NULL);
}

double number_tidy(double value) {
    return number_round(value, 15);
}

double number_scale(double value, double scale) {
    return scale == 1 ? value : number_tidy(value * scale);
}

typedef struct {
    double start, step, end;
    bool geometric; /* the step is a factor */
} Range;

static Status parse_range(char *item, Range *range) {
    if (text_count(item, ':') != 2)
        return INVALID("'%.60s' is not a range; write START:STEP:END, as in 0:0.05:1", item);
    char *step = strchr(item, ':'), *end = strchr(step + 1, ':');
    *step++ = *end++ = '\0';
    range->geometric = spelling_lower(*step) == 'x' || *step == '*';
    TRY(number_parse(item, &range->start));
    TRY(number_parse(step + range->geometric, &range->step));
    return number_parse(end, &range->end);
}

/* Negative, or NaN, if the end is never reached. */
static double range_steps(Range range) {
    if (!range.geometric)
        return range.step == 0 ? -1 : (range.end - range.start) / range.step;
    if (range.step <= 0 || range.step == 1 || range.start == 0 || range.end == 0)
        return -1;
    return log(range.end / range.start) / log(range.step);
}

/* Sums are rounded on the scale of the whole range, so that -0.3:0.1:0.3 passes through 0. */
static double range_value(Range range, size_t index) {
    if (index == 0)
        return range.start;
    if (range.geometric)
        return number_round(range.start * pow(range.step, (double)index), SPELT_DIGITS);
    const double decimals = 14 - ceil(log10(fmax(fabs(range.start), fabs(range.end))));
    char text[LONGEST_NUMBER];
    snprintf(text, sizeof text, "%.*f", (int)fmax(decimals, 0),
             range.start + (double)index * range.step);
    return number_tidy(strtod(text, NULL)) + 0.0;
}

NumberText number_spell(double value) {
    NumberText text = number_text(value);
    if (number_round(value, SPELT_DIGITS) == value)
        snprintf(text.digits, sizeof text.digits, "%.*g", SPELT_DIGITS, value + 0.0);
    char *plus = strchr(text.digits, '+');
    if (plus)
        memmove(plus, plus + 1, strlen(plus));
    return text;
}

static Status append(NumberList *list, double value, const char *typed) {
    if (list->count == NUMBER_MAX_LIST)
        return INVALID("a list may hold %d numbers; use a larger step", NUMBER_MAX_LIST);
    NumberText *spelling = &list->spellings[list->count];
    const size_t length = strlen(typed);
    if (length > 0 && length < sizeof spelling->digits && !typed[strspn(typed, "0123456789.eE+-")])
        memcpy(spelling->digits, typed, length + 1);
    else
        *spelling = number_spell(value);
    list->values[list->count++] = value;
    return STATUS_OK;
}

static Status append_item(char *item, NumberList *list) {
    Range range = {0};
    if (!strchr(item, ':')) {
        TRY(number_parse(item, &range.start));
        return append(list, range.start, item + (*item == '+'));
    }
    TRY(parse_range(item, &range));
    if (!(range_steps(range) >= 0))
        return INVALID("steps of %s%g never lead from %g to %g; write START:STEP:END",
                       range.geometric ? "x" : "", range.step, range.start, range.end);
    const double steps = floor(range_steps(range) + 1e-9);
    if (steps >= NUMBER_MAX_LIST)
        return INVALID("a list may hold %d numbers; use a larger step", NUMBER_MAX_LIST);
    for (size_t i = 0; i <= (size_t)steps; i++)
        TRY(append(list, range_value(range, i), ""));
    return STATUS_OK;
}

/* "0,5" and "1,5e17", but not "0,0.5", "1,10,30" or "1e15,1e16". */
static bool is_decimal(const char *word) {
    word += *word == '-' || *word == '+';
    const char *comma = word + strspn(word, DIGITS);
    return comma > word && *comma == ',' && spelling_is_digit(comma[1]) &&
           !strpbrk(comma + 1, ",.:");
}

/* "0:0,25:1", which its commas would cut into pieces that are no ranges. */
static bool is_one_range(const char *word) {
    if (text_count(word, ':') != 2)
        return false;
    const char *step = strchr(word, ':') + 1;
    return step[strcspn(step, ",:")] == ',';
}

static Status append_word(char *word, NumberList *list) {
    if (is_one_range(word))
        return append_item(word, list);
    if (is_decimal(word)) {
        TRY(append_item(word, list));
        warning("%s is read as the one number %s; for two, put a space between them", word,
                list->spellings[list->count - 1].digits);
        return STATUS_OK;
    }
    char *rest = NULL;
    for (char *item = strtok_r(word, ",", &rest); item; item = strtok_r(NULL, ",", &rest))
        TRY(append_item(item, list));
    return STATUS_OK;
}

Status number_read_list(Arena *arena, const char *text, NumberList *list) {
    const size_t size = strlen(text) + 1; /* the ASCII is never longer */
    char *plain = NULL, *rest = NULL;
    ALLOCATE(arena, plain, size);
    ALLOCATE(arena, list->values, NUMBER_MAX_LIST);
    ALLOCATE(arena, list->spellings, NUMBER_MAX_LIST);
    spelling_to_ascii(text, plain, size);
    list->count = 0;
    for (char *word = strtok_r(plain, " \n", &rest); word; word = strtok_r(NULL, " \n", &rest))
        TRY(append_word(word, list));
    if (list->count == 0)
        return INVALID("the list is empty; give numbers or a range, as in \"0 0.5\" or 0:0.25:1");
    return STATUS_OK;
}

Status number_parse_list(Arena *arena, const char *text, double **values, size_t *count) {
    NumberList list;
    TRY(number_read_list(arena, text, &list));
    *values = list.values;
    *count = list.count;
    return STATUS_OK;
}

#include "io/spelling.h"

#include "base/arena.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 63 };

typedef struct {
    const char *sign, *plain;
} Sign;

static const Sign SIGNS[] = {
    {"\u2212", "-"},  {"\u2010", "-"},  {"\u2011", "-"},  {"\u2012", "-"},  {"\u2013", "-"},
    {"\u00b5", "u"},  {"\u03bc", "u"},  {"\u039c", "u"},  {"\u00c5", "A"},  {"\u212b", "A"},
    {"\u00e5", "A"},  {"\u212a", "K"},  {"\u03c0", "pi"}, {"\u00d7", "*"},  {"\u00b7", "*"},
    {"\u22c5", "*"},  {"\u00a0", " "},  {"\u2009", " "},  {"\u202f", " "},  {"\t", " "},
    {"\u207b", "^-"}, {"\u207a", "^+"}, {"\u2070", "^0"}, {"\u00b9", "^1"}, {"\u00b2", "^2"},
    {"\u00b3", "^3"}, {"\u2074", "^4"}, {"\u2075", "^5"}, {"\u2076", "^6"}, {"\u2077", "^7"},
    {"\u2078", "^8"}, {"\u2079", "^9"}, {"\u2080", "0"},
};

static const Sign *find_sign(const char *text) {
    if (*text >= ' ' && *text <= '~')
        return NULL;
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if (strncmp(text, SIGNS[i].sign, strlen(SIGNS[i].sign)) == 0)
            return &SIGNS[i];
    return NULL;
}

bool spelling_to_ascii(const char *text, char *plain, size_t size) {
    size_t used = 0;
    while (*text) {
        const Sign *sign = find_sign(text);
        const size_t length = sign ? strlen(sign->plain) : 1;
        if (used + length >= size)
            break;
        memcpy(plain + used, sign ? sign->plain : text, length);
        used += length;
        text += sign ? strlen(sign->sign) : 1;
    }
    plain[used] = '\0';
    return *text == '\0';
}

char spelling_lower(char letter) {
    return (char)(letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter);
}

bool spelling_is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool spelling_is_letter(char letter) {
    return spelling_lower(letter) >= 'a' && spelling_lower(letter) <= 'z';
}

static char fold(char letter) {
    return (char)(letter == ' ' || letter == '-' ? '_' : spelling_lower(letter));
}

bool spelling_equal(const char *a, const char *b) {
    while (*a && fold(*a) == fold(*b)) {
        a++;
        b++;
    }
    return *a == *b;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours that turn one word into another. */
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, LONGEST_WORD), columns = strnlen(b, LONGEST_WORD);
    size_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= LONGEST_WORD; i++)
        cost[i][0] = cost[0][i] = i;
    for (size_t i = 1; i <= rows; i++)
        for (size_t j = 1; j <= columns; j++) {
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (fold(a[i - 1]) != fold(b[j - 1])));
            if (i > 1 && j > 1 && fold(a[i - 1]) == fold(b[j - 2]) &&
                fold(a[i - 2]) == fold(b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

void suggestion_offer(Suggestion *suggestion, const char *word) {
    const size_t used = strlen(suggestion->known), length = strlen(suggestion->typed);
    snprintf(suggestion->known + used, sizeof suggestion->known - used, "%s%s", used ? ", " : "",
             word);
    const size_t distance = edit_distance(suggestion->typed, word);
    const bool shortened = length >= 4 && strncmp(suggestion->typed, word, length) == 0;
    const bool close = shortened || (distance < length && 3 * distance <= strlen(word) + 1);
    if (close && (!suggestion->nearest || distance < suggestion->distance)) {
        suggestion->nearest = word;
        suggestion->distance = distance;
    }
}

const char *suggestion_advice(Suggestion *suggestion) {
    if (suggestion->nearest)
        snprintf(suggestion->advice, sizeof suggestion->advice, "did you mean '%s'?",
                 suggestion->nearest);
    else
        snprintf(suggestion->advice, sizeof suggestion->advice, "use one of: %s",
                 suggestion->known);
    return suggestion->advice;
}

Status spelling_choose(const char *word, const char *const *choices, int32_t *index) {
    Suggestion suggestion = {.typed = word};
    for (int32_t i = 0; choices[i]; i++) {
        if (spelling_equal(word, choices[i])) {
            *index = i;
            return STATUS_OK;
        }
        suggestion_offer(&suggestion, choices[i]);
    }
    return INVALID("'%.60s' is not known here; %s", word, suggestion_advice(&suggestion));
}

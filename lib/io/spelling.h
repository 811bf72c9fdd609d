/* Comparing words as people type them. Nothing here depends on the locale. */
#ifndef HOTBAND_IO_SPELLING_H
#define HOTBAND_IO_SPELLING_H

#include "base/status.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Spells the signs of typeset text in ASCII: a minus, µ, Å, π, ×, superscripts ("cm⁻³" becomes
 * "cm^-^3") and odd spaces. Returns false if the result does not fit in `size` bytes. */
bool spelling_to_ascii(const char *text, char *plain, size_t size);

char spelling_lower(char letter);
bool spelling_is_digit(char letter);
bool spelling_is_letter(char letter);

/* Equal but for letter case, and for the choice among a space, '-' and '_'. */
bool spelling_equal(const char *a, const char *b);

/* Advice on a word that is not among the known ones. Start with {.typed = word}. */
typedef struct {
    const char *typed;
    const char *nearest; /* NULL unless one is close enough to be a slip of the finger */
    size_t distance;
    char known[512];
    char advice[600];
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *word);

/* "did you mean 'x'?", or else "use one of: a, b, c". */
const char *suggestion_advice(Suggestion *suggestion);

/* The index of `word` among NULL-terminated choices, or a message with advice. */
Status spelling_choose(const char *word, const char *const *choices, int32_t *index);

#endif

/* Numbers as people write them, in any locale. */
#ifndef HOTBAND_IO_NUMBER_H
#define HOTBAND_IO_NUMBER_H

#include "base/arena.h"

#include <stdbool.h>

enum { NUMBER_MAX_LIST = 100000 };

/* The whole text is one finite number. The message names the text; callers add the place. */
Status number_parse(const char *text, double *value);

/* A number as it was written, for readers that settle the decimal mark from the context. */
typedef struct {
    double value;
    char mark;          /* '.', ',' or 0 for none */
    bool maybe_grouped; /* the mark could also group thousands, as in 1,250 */
} Numeral;

/* Reads the number that starts the ASCII text at `*cursor`, and moves past it. */
Status number_scan(const char **cursor, Numeral *numeral);

/* As number_parse, but leaves a doubtful mark to the caller. */
Status number_parse_numeral(const char *text, Numeral *numeral);

/* Refuses a numeral whose mark may group thousands, and shows how to write either meaning. */
Status number_refuse_grouped(Numeral numeral);

/* To at most 17 significant decimal digits. */
double number_round(double value, int digits);

/* Rounds to 15 digits, which removes the binary noise from a sum or product of decimals. */
double number_tidy(double value);

/* A change of unit after which 300 nm and 0.3 µm are the same double. */
double number_scale(double value, double scale);

/* The shortest text that reads back exactly. Use it in place: number_text(x).digits. */
typedef struct {
    char digits[32];
} NumberText;

NumberText number_text(double value);

/* What printf's %.*g gives for 1 to 17 digits, several times faster; but -0 is 0. */
NumberText number_text_to(double value, int digits);

/* A value as a person would type it: 1e15, not 1e+15. */
NumberText number_spell(double value);

typedef struct {
    double *values;
    NumberText *spellings; /* as typed, where that is plain enough to name a folder */
    size_t count;
} NumberList;

/* Numbers and ranges, START:STEP:END or START:xFACTOR:END, separated by spaces or commas. Ranges
 * give clean decimals: 0:0.05:1 holds 0.15, not 0.15000000000000002. A word that is one number
 * with a decimal comma, such as 0,5, is read as that, with a warning. */
Status number_read_list(Arena *arena, const char *text, NumberList *list);

/* The values alone. */
Status number_parse_list(Arena *arena, const char *text, double **values, size_t *count);

#endif

/* Numbers as people write them, in any locale. */
#ifndef HOTBAND_IO_NUMBER_H
#define HOTBAND_IO_NUMBER_H

#include "base/arena.h"

/* The whole text is one finite number. The message names the text; callers add the place. */
Status number_parse(const char *text, double *value);

/* Numbers and ranges START:STEP:END, separated by spaces or commas. Ranges give clean decimals:
 * 0:0.05:1 holds 0.15, not 0.15000000000000002. */
Status number_parse_list(Arena *arena, const char *text, double **values, size_t *count);

#endif

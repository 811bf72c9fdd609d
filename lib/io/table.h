/* Reading columns of numbers from a text table, however a person or a spreadsheet saved it. */
#ifndef HOTBAND_IO_TABLE_H
#define HOTBAND_IO_TABLE_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

enum { TABLE_MAX_MEGABYTES = 512, TABLE_MAX_ROWS = 10000000 };

/* One way to head a column, and the factor that takes its values to the caller's unit. Case,
 * brackets, spaces and the spelling of units do not matter: "x_um" also matches "X (µm)". */
typedef struct {
    const char *name; /* starts with an ASCII letter */
    double scale;
} Heading;

typedef struct {
    const Heading *headings; /* ends with a NULL name; messages suggest the first */
    bool optional;
    double *values; /* result, in the arena: finite numbers; NULL for an absent optional column */
} Column;

typedef struct {
    size_t count;   /* at least 1 */
    int32_t *lines; /* each row's line in the file, for messages */
} Rows;

/* "-" is stdin. Columns may come in any order; others are ignored. Of two headings for one column,
 * the earlier in its list is taken. If no column's first heading has a unit (an underscore), the
 * header may be left out, and the rows then hold just these columns, in order. */
Status table_read(Arena *arena, const char *path, Column *columns, size_t column_count, Rows *rows);

#endif

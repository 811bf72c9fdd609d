/* Recognising the header of a text table. */
#ifndef HOTBAND_IO_HEADING_H
#define HOTBAND_IO_HEADING_H

#include "io/fields.h"
#include "io/table.h"

/* Where a column lies in each row. */
typedef struct {
    const Heading *heading; /* NULL: the header lacks it */
    size_t field;
    bool repeated; /* a second field is headed the same way */
} Place;

/* Joins "x" and "(um)", which splitting at spaces has parted. */
void heading_join_units(Fields *fields);

/* Places each column among the fields of a row, and returns how many it found. */
size_t heading_place(const Fields *fields, const Column *columns, size_t column_count,
                     Place *places);

/* Says why the fields hold no heading for this column, and what to write. */
Status heading_explain(const Fields *fields, const Column *column);

/* Whether a field names the column's quantity, with any unit or none. */
bool heading_mentions(const Fields *fields, const Column *column);

#endif

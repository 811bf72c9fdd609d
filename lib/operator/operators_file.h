/* Operators on disk. docs/formats.md lists the records. */
#ifndef HOTBAND_OPERATOR_OPERATORS_FILE_H
#define HOTBAND_OPERATOR_OPERATORS_FILE_H

#include "io/artefact.h"
#include "operator/operators.h"

Status operators_save(const char *path, const Operators *operators);
Status operators_load(Arena *arena, const char *path, Operators *operators);

/* The same records, inside another artefact. */
Status operators_put(ArtefactWriter *writer, const Operators *operators);
Status operators_get(ArtefactReader *reader, Arena *arena, Operators *operators);

/* An axis as the record of its faces, checked as it is read. */
void axis_put(ArtefactWriter *writer, AxisName name, const Axis *axis);
Status axis_get(ArtefactReader *reader, Arena *arena, AxisName name, Axis *axis);

/* For a record whose checksum holds but whose values no release of hotband writes. */
#define IMPOSSIBLE_RECORD(name)                                                                    \
    INVALID("the file's record \"%s\" holds impossible values; make the file again", name)

#endif

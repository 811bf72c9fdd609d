/* DG's operators in a file of operators, or in a state. docs/formats.md lists the records. */
#ifndef HOTBAND_DG_OPERATOR_OPERATORS_FILE_H
#define HOTBAND_DG_OPERATOR_OPERATORS_FILE_H

#include "dg/operator/records.h"

Status operators_put(ArtefactWriter *writer, const Operators *operators);
Status operators_get(ArtefactReader *reader, Arena *arena, Operators *operators);

/* What operators_get calls for a file of format 1. */
Status operators_get_format_1(ArtefactReader *reader, Arena *arena, Operators *operators);

#endif

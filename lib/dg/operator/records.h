/* The records that every format of operators and states is made of. */
#ifndef HOTBAND_DG_OPERATOR_RECORDS_H
#define HOTBAND_DG_OPERATOR_RECORDS_H

#include "dg/operator/operators.h"
#include "io/artefact.h"

/* Of both operators and states, since a state holds its operators' records. */
enum { STORED_FORMAT = 2 };

/* For a record whose checksum holds but whose values no release of hotband writes. */
#define IMPOSSIBLE_RECORD(name)                                                                    \
    INVALID("the file's record \"%s\" holds impossible values; make the file again", name)

/* Single values, which are checked against their range or their choices as they are read. */
void record_put_real(ArtefactWriter *writer, const char *name, double value);
void record_put_integer(ArtefactWriter *writer, const char *name, int32_t value);
Status record_get_real(ArtefactReader *reader, const char *name, double least, double *value);
Status record_get_integer(ArtefactReader *reader, const char *name, int32_t least, int32_t most,
                          int32_t *value);
Status record_get_choice(ArtefactReader *reader, const char *name, const char *const *choices,
                         int32_t *index);

/* An axis as the record of its faces, checked as it is read. */
void axis_put(ArtefactWriter *writer, AxisName name, const Axis *axis);
Status axis_get(ArtefactReader *reader, Arena *arena, AxisName name, Axis *axis);

/* The records mu and phi, checked together. */
Status record_get_angles(ArtefactReader *reader, Arena *arena, int32_t dimensions, Axis *mu,
                         Axis *phi);

/* A factor's shells from `first` to before `end`, as four records of one name. */
void record_put_factor(ArtefactWriter *writer, const char *name, const RadialFactor *factor,
                       int32_t first, int32_t end);
Status record_get_factor(ArtefactReader *reader, const char *name, const RadialFactor *factor,
                         int32_t first, int32_t end);

/* A population's band and transport factors. Reading them lays out a defined population. */
Status record_put_shells(ArtefactWriter *writer, const Operators *operators,
                         const Population *population);
Status record_get_shells(ArtefactReader *reader, Arena *arena, const Operators *operators,
                         Population *population);

#endif

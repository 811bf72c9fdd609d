/* The records that every format of DG's operators and states shares. */
#ifndef HOTBAND_DG_OPERATOR_RECORDS_H
#define HOTBAND_DG_OPERATOR_RECORDS_H

#include "dg/operator/operators.h"
#include "model/axis_file.h"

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

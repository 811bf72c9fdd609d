/* An axis in a stored file. */
#ifndef HOTBAND_MODEL_AXIS_FILE_H
#define HOTBAND_MODEL_AXIS_FILE_H

#include "io/records.h"
#include "model/axis.h"

/* An axis as the record of its faces, checked as it is read. */
void axis_put(ArtefactWriter *writer, AxisName name, const Axis *axis);
Status axis_get(ArtefactReader *reader, Arena *arena, AxisName name, Axis *axis);

#endif

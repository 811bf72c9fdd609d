/* The records of a state that hold its device. */
#ifndef HOTBAND_DEVICE_GRID_FILE_H
#define HOTBAND_DEVICE_GRID_FILE_H

#include "device/grid.h"
#include "io/artefact.h"

Status grid_put(ArtefactWriter *writer, const Grid *grid);
Status grid_get(ArtefactReader *reader, Arena *arena, int32_t dimensions, Grid *grid);

#endif

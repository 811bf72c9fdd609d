/* The profile as a VTK XML rectilinear grid (.vtr) with cell data, for ParaView. */
#ifndef HOTBAND_RESULT_VTK_H
#define HOTBAND_RESULT_VTK_H

#include "dg/state/state.h"

Status vtk_write(FILE *stream, const State *state);

#endif

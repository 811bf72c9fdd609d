/* The profile as a VTK XML rectilinear grid (.vtr) with cell data, for ParaView. */
#ifndef HOTBAND_RESULT_VTK_H
#define HOTBAND_RESULT_VTK_H

#include "result/solution.h"

Status vtk_write(FILE *stream, const Solution *solution);

#endif

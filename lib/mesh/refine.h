/* Multiplying the numbers of cells of a mesh. */
#ifndef HOTBAND_MESH_REFINE_H
#define HOTBAND_MESH_REFINE_H

#include "model/case.h"

/* `factors` is one number for every axis, or a list such as "x=2,r=0.5". A whole factor splits each
 * cell evenly, and its inverse joins neighbours. Faces on junctions and edges stay. */
Status refine_mesh(Arena *arena, const char *factors, Case *device);

#endif

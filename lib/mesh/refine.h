/* Multiplying the numbers of cells of a mesh. */
#ifndef HOTBAND_MESH_REFINE_H
#define HOTBAND_MESH_REFINE_H

#include "model/case.h"

typedef struct {
    double by_axis[AXIS_COUNT];
    bool named[AXIS_COUNT];
} RefineFactors;

/* From one number for every axis, or a list such as "x=2,r=0.5". */
Status refine_parse(const char *text, RefineFactors *factors);

/* DG's axes. A whole factor splits each cell evenly, and its inverse joins neighbours. Faces on
 * junctions, edges and lines stay. */
Status refine_mesh(Arena *arena, const char *text, Case *device);

/* For a scheme on nodes. Fixed axes are refined as above, and r stands for the levels. */
Status refine_resolution(Arena *arena, const char *text, bool has_levels, Case *device);

#endif

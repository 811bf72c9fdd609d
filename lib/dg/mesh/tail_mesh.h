/* What a mesh needs to resolve the tail beyond the ballistic edge; see docs/meshes.md. */
#ifndef HOTBAND_DG_MESH_TAIL_MESH_H
#define HOTBAND_DG_MESH_TAIL_MESH_H

#include "model/case.h"

/* kT: the widest shell. Its Maxwellian weight holds the tail itself exactly, so this width only has
 * to serve the hot electrons below the edge. */
#define TAIL_SHELL_WIDTH 1.25

/* Refuses a case whose tail cannot be resolved. */
Status tail_mesh_check(const Case *device);

/* Splits the x cells of a 1D device, so that this voltage, with either sign, drops by only a
 * fraction of kT across each. */
Status tail_mesh_split(Arena *arena, double voltage, Case *device);

#endif

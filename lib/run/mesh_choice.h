/* From the options of precompute to a whole mesh. */
#ifndef HOTBAND_RUN_MESH_CHOICE_H
#define HOTBAND_RUN_MESH_CHOICE_H

#include "dg/mesh/automatic.h"

enum { MESH_MOST_VOLTS = 1000 };

typedef struct {
    MeshGoal goal;
    double field;       /* kV/cm, the largest in bulk material; NaN for a device */
    const char *path;   /* of a file whose axes replace the case's, or NULL */
    const char *refine; /* or NULL */
} MeshChoice;

/* Gives the case all its axes. */
Status mesh_choose(Arena *arena, const MeshChoice *choice, const Band *band, Case *device);

#endif

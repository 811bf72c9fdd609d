/* Paths between the symmetry points of the Brillouin zone. */
#ifndef HOTBAND_BAND_PATH_H
#define HOTBAND_BAND_PATH_H

#include "band/zone.h"

typedef struct {
    Points points;
    double *distance;    /* along the path, in 2π/a */
    const char **labels; /* "" between the symmetry points */
} Path;

/* A route such as "L-G-X-U,K-G", where a comma jumps. Points are at most `spacing` apart. */
Status path_trace(Arena *arena, const char *route, double spacing, Path *path);

#endif

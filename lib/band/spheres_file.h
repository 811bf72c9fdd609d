/* The CSV that carries spheres from epm to bandavg. */
#ifndef HOTBAND_BAND_SPHERES_FILE_H
#define HOTBAND_BAND_SPHERES_FILE_H

#include "band/average.h"
#include "band/band.h"

#include <stdio.h>

void spheres_write(FILE *stream, const Spheres *spheres);

/* The band through the spheres' averages, and each sphere's deviation. "-" is stdin. */
Status spheres_load_band(Arena *arena, const char *path, Cover cover, Band **band,
                         const double **deviation);

#endif

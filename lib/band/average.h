/* Averages of a band over spheres about its valley. */
#ifndef HOTBAND_BAND_AVERAGE_H
#define HOTBAND_BAND_AVERAGE_H

#include "base/arena.h"

/* Energies at quadrature points, sphere after sphere by rising radius. */
typedef struct {
    size_t count;
    double *k;      /* the radius, 1/nm */
    double *mu;     /* cosine of the angle from the valley's axis */
    double *phi;    /* angle about that axis; not needed for averaging, and NULL when loaded */
    double *weight; /* positive, and summing to 1 over each sphere */
    double *energy; /* eV above the floor */
} Spheres;

/* The paper's hemisphere is μ > 0, which faces away from Γ. */
typedef enum { COVER_HEMISPHERE, COVER_WHOLE_SPHERE } Cover;

/* One entry for each sphere. */
typedef struct {
    size_t count;
    double *k, *energy;
    double *deviation; /* ⟨(E − ⟨E⟩)²⟩ / ⟨E²⟩ */
} Average;

Status average_spheres(Arena *arena, const Spheres *spheres, Cover cover, Average *average);

#endif

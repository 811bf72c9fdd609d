/* The conduction band on spheres about its valley, at the paper's quadrature points: 10 × 10 Gauss
 * points in μ and in φ from 0 to π, on each hemisphere. A sphere's weights sum to 1. */
#ifndef HOTBAND_BAND_SPHERES_H
#define HOTBAND_BAND_SPHERES_H

#include "band/average.h"
#include "band/valley.h"

/* At given radii, in 1/nm. */
Status spheres_at(Arena *arena, const Epm *epm, const Valley *valley, const double *radii,
                  size_t count, Spheres *spheres);

/* At radii close enough for a spline, out to about half the way from Γ to X, or for as long as the
 * averages over the hemisphere and the whole sphere both rise. */
Status spheres_sample(Arena *arena, const Epm *epm, const Valley *valley, Spheres *spheres);

#endif

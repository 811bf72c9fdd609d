/* An isotropic conduction band: a cubic spline of energy against k², through a table's rows. */
#ifndef HOTBAND_BAND_BAND_H
#define HOTBAND_BAND_BAND_H

#include "base/arena.h"

typedef struct Band Band;

/* k in 1/nm from the valley floor, energy in eV above it. A first point at k = 0 is implied when
 * the table has none. A band that does not rise with k is refused, saying where. */
Status band_new(Arena *arena, const double *k, const double *energy, size_t count, Band **band);

/* From bandavg's output or a user's own table of k against energy; "-" is stdin. */
Status band_load(Arena *arena, const char *path, Band **band);

/* k² in 1/nm² at the table's end. The functions below are defined from 0 to there. */
double band_end(const Band *band);

/* eV. */
double band_energy(const Band *band, double k_squared);

/* d energy / d k² in eV nm²: always positive. */
double band_slope(const Band *band, double k_squared);

/* The k² at which the band reaches an energy; band_end if it never does. */
double band_k_squared(const Band *band, double energy);

/* k² in 1/nm² at r = 1, that is 2 m kT/ħ², for a mass in m0 and a temperature in K. */
double band_r_unit(double mass, double temperature);

#endif

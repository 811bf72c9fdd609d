/* The lowest valley of the conduction band. */
#ifndef HOTBAND_BAND_VALLEY_H
#define HOTBAND_BAND_VALLEY_H

#include "band/hamiltonian.h"

typedef struct {
    const char *name; /* "Gamma", "Delta", "X" or "L" */
    Wavevector floor;
    Wavevector centre; /* of the plane waves that serve the whole valley */
    /* Unit vectors: the axis, which points away from Γ, and two across it. The band is mirrored in
     * the plane of the first two. */
    Wavevector frame[3];
    double gap;                                /* eV */
    double longitudinal_mass, transverse_mass; /* m0 */
    int32_t plane_waves;
} Valley;

/* Refuses a crystal with no gap, or whose conduction band is lowest somewhere else. */
Status valley_find(const Epm *epm, Valley *valley);

#endif

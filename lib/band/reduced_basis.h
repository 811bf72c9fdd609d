/* The lowest conduction band at many points, from a small basis fitted to a few of them. */
#ifndef HOTBAND_BAND_REDUCED_BASIS_H
#define HOTBAND_BAND_REDUCED_BASIS_H

#include "band/hamiltonian.h"

/* A Hamiltonian whose lowest conduction band matches that of `full` over the points, and most
 * closely around the first of them. It is `full` itself when a reduction would save no time, or
 * does not pass its check against dense diagonalisation. */
Status reduced_basis_fit(Arena *arena, const Hamiltonian *full, Points points,
                         Hamiltonian *reduced);

#endif

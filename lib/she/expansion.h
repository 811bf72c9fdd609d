/* Spherical harmonics up to an odd order, apart by parity, and what flight and boundaries do to
 * them. They are orthonormal in the mean over directions Ω. In 1D they depend on Ω_x alone, and in
 * 2D they are even in Ω_z. The first even one is 1, and the first odd ones are √3 Ω_x and √3 Ω_y.
 */
#ifndef HOTBAND_SHE_EXPANSION_H
#define HOTBAND_SHE_EXPANSION_H

#include <stdbool.h>
#include <stdint.h>

/* At order 7 in 2D. */
enum { MAX_EVENS = 16, MAX_ODDS = 20, MAX_ODD_DEGREES = 4 };

typedef struct {
    int32_t order, evens, odds;
    int32_t odd_degrees; /* how many; the degree l is number l/2 of them */
    int32_t even_degree[MAX_EVENS], odd_degree[MAX_ODDS];
    bool negated[MAX_EVENS]; /* by a mirror across either axis */
    /* [axis][odd · evens + even]: ⟨Y_odd Ω_axis Y_even⟩, and ⟨Y_odd ∂Y_even/∂Ω_axis⟩ on the sphere
     */
    double stream[2][MAX_ODDS * MAX_EVENS], turn[2][MAX_ODDS * MAX_EVENS];
    double crossing[2][MAX_EVENS * MAX_EVENS]; /* [axis][even · evens + even]: ⟨Y |Ω_axis| Y⟩ */
    /* Cut off plainly, the expansion has no ballistic limit. So the last degree gets the further
     * rate closure · a · |∂ ln(g a)|, with which a barrier passes just its ballistic current. */
    double closure;
} Expansion;

void expansion_init(int32_t order, int32_t dimensions, Expansion *expansion);

#endif

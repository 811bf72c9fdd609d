/* Eigenvalues of a symmetric tridiagonal matrix, by bisection. */
#ifndef HOTBAND_NUMERIC_STURM_H
#define HOTBAND_NUMERIC_STURM_H

#include <stdint.h>

typedef struct {
    int32_t size;
    const double *diagonal, *beside; /* the second has one entry fewer */
} Tridiagonal;

/* Numbers `first` to `first + count - 1`, counted upwards from 0, to the rounding of the largest.
 * Each has a vector lane, so that several take no longer than one. */
void sturm_eigenvalues(const Tridiagonal *matrix, int32_t first, int32_t count, double *values);

#endif

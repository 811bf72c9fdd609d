/* One cell's extent along x or y, as s from -1 to 1, under the weight exp(exponent · s).
 *
 * The weight is normalised, and 1 and span_basis are orthonormal, in the sum over these points.
 * That sum defines every integral over space, so nothing relies on its being exact. */
#ifndef HOTBAND_DG_FIELD_SPAN_H
#define HOTBAND_DG_FIELD_SPAN_H

#include <stdint.h>

enum { SPAN_POINTS = 6 };

typedef struct {
    double point[SPAN_POINTS];
    double plain[SPAN_POINTS];    /* Gauss weights that sum to 1 */
    double weighted[SPAN_POINTS]; /* the same times the weight; they too sum to 1 */
    double exponent;
    double log_mean;       /* of exp(exponent · s) */
    double centre, spread; /* mean and standard deviation of s */
} Span;

Span span_new(double exponent);

static inline double span_basis(const Span *span, double s) {
    return (s - span->centre) / span->spread;
}

#endif

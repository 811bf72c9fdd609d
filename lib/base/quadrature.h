/* Gauss–Legendre rules. */
#ifndef HOTBAND_BASE_QUADRATURE_H
#define HOTBAND_BASE_QUADRATURE_H

#include <stdint.h>

/* GSL tabulates the rules up to this size to full precision, and so never allocates for them. */
enum { QUADRATURE_MAX_POINTS = 20 };

typedef struct {
    int32_t count;
    double point[QUADRATURE_MAX_POINTS], weight[QUADRATURE_MAX_POINTS];
} Quadrature;

/* 2 to QUADRATURE_MAX_POINTS rising points, with weights that sum to high - low. */
Quadrature quadrature_gauss(int32_t count, double low, double high);

#endif

/* Long vectors of doubles, worked on by all threads. */
#ifndef HOTBAND_NUMERIC_VECTOR_H
#define HOTBAND_NUMERIC_VECTOR_H

#include "base/arena.h"

#include <stdint.h>

/* Zeros, with a margin of zeros at both ends so that SIMD code may read one element past them. */
Status vector_new(Arena *arena, int64_t size, double **vector);

void vector_clear(int64_t size, double *vector);
void vector_copy(int64_t size, const double *source, double *target);

/* result = a·x + b·y; result may be x or y. */
void vector_combine(int64_t size, double a, const double *x, double b, const double *y,
                    double *result);

#endif

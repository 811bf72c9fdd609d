/* The coefficients that a row has at each shell, in their order:
 *
 *     1D:  mean, x, μ, r            2D:  mean, x, y, μ, φ, r
 *
 * each but the first being the slope along that coordinate. A moment, which is a sum over angles,
 * has no slopes in angle:
 *
 *     1D:  mean, x, r               2D:  mean, x, y, r
 *
 * Each component is an array over the shells. */
#ifndef HOTBAND_DG_KINETIC_COMPONENTS_H
#define HOTBAND_DG_KINETIC_COMPONENTS_H

#include <stdint.h>

enum { COMPONENT_MEAN = 0, MAX_COMPONENTS = 6 };

static inline int32_t component_in_space(int32_t axis) {
    return 1 + axis;
}

/* The mean and the slopes in space, which come first in both a row and a moment. */
static inline int32_t spatial_components(int32_t dimensions) {
    return 1 + dimensions;
}

/* Axis 0 is μ, and axis 1 is φ. */
static inline int32_t component_in_angle(int32_t dimensions, int32_t axis) {
    return 1 + dimensions + axis;
}

/* It is the last, so this is also the number of the others. */
static inline int32_t component_in_r(int32_t dimensions) {
    return 1 + 2 * dimensions;
}

static inline int32_t row_components(int32_t dimensions) {
    return 2 + 2 * dimensions;
}

static inline int32_t moment_component_in_r(int32_t dimensions) {
    return 1 + dimensions;
}

static inline int32_t moment_components(int32_t dimensions) {
    return 2 + dimensions;
}

#endif

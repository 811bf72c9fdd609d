/* The mesh of directions, and the part of transport that acts on it.
 *
 * A direction is (μ, √(1-μ²) cos φ, √(1-μ²) sin φ), with φ in [0, π] by mirror symmetry. Each cell
 * has the orthonormal basis 1, μ-slope and, in two dimensions, φ-slope. */
#ifndef HOTBAND_DG_OPERATOR_ANGLES_H
#define HOTBAND_DG_OPERATOR_ANGLES_H

#include "base/quadrature.h"
#include "model/axis.h"

/* A matrix over one group of basis functions, in space or in angle: at[test][trial]. */
typedef struct {
    double at[3][3];
} Block;

/* The two signed parts of a velocity or a force, each upwinded on its own. */
typedef enum { FORWARD, BACKWARD } Sense;

/* The cell itself, then its neighbours at lower μ, higher μ, lower φ and higher φ. */
enum { ANGLE_STENCIL = 5 };

typedef struct {
    double weight; /* share of the sphere */
    /* [axis][sense]: the size of that signed part of the direction's component. */
    Block along[2][2];
    bool moves[2][2]; /* whether it is non-zero */
    /* [axis][sense][stencil]: how a unit force in that sense turns electrons into this cell. */
    Block turn[2][2][ANGLE_STENCIL];
    bool turns[2][2][ANGLE_STENCIL];
    int32_t stencil[ANGLE_STENCIL]; /* cell indices; -1 past the mesh */
    double direction[2][3];         /* [axis]: the component's coefficients in the basis */
    int32_t mirror[2];              /* the cell with that component reversed; -1 if there is none */
} AngleCell;

/* Cell (m, n) has index m · phi->cells + n. One dimension takes a single φ cell. */
Status angles_build(Arena *arena, int32_t dimensions, const Axis *mu, const Axis *phi,
                    AngleCell **cells);

/* Points in μ, Gaussian in the polar angle, in which √(1-μ²) is smooth. */
Quadrature angles_mu_quadrature(double low, double high);

#endif

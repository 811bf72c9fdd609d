/* The cells along one coordinate. */
#ifndef HOTBAND_MODEL_AXIS_H
#define HOTBAND_MODEL_AXIS_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* x and y in µm from 0; r from 0; mu from -1 to 1; phi from 0 to π. */
typedef enum { AXIS_X, AXIS_Y, AXIS_R, AXIS_MU, AXIS_PHI, AXIS_COUNT } AxisName;

/* "x", "y", "r", "mu", "phi", NULL. */
extern const char *const AXIS_NAMES[AXIS_COUNT + 1];

/* The most cells that each axis may have, that mu and phi may have together, and that all may. */
extern const int32_t AXIS_MAX_CELLS[AXIS_COUNT];
enum { MESH_MAX_ANGLES = 65536 };
#define MESH_MAX_CELLS 2e9

/* The largest factor between the widths of neighbouring cells in one line of a [mesh]. */
#define AXIS_MAX_GROWTH 10.0

typedef struct {
    int32_t cells;       /* 0: left to the automatic mesh */
    const double *faces; /* cells + 1 rising values */
} Axis;

static inline double axis_width(const Axis *axis, int32_t cell) {
    return axis->faces[cell + 1] - axis->faces[cell];
}

static inline double axis_centre(const Axis *axis, int32_t cell) {
    return 0.5 * (axis->faces[cell] + axis->faces[cell + 1]);
}

/* Where a position lies along a cell: -1 to 1 inside it. */
static inline double axis_coordinate(const Axis *axis, int32_t cell, double position) {
    return 2 * (position - axis_centre(axis, cell)) / axis_width(axis, cell);
}

static inline double axis_end(const Axis *axis) {
    return axis->faces[axis->cells];
}

Status axis_uniform(Arena *arena, double start, double end, int32_t cells, Axis *axis);

/* Sets faces[1] to faces[cells], from faces[0] to `end`, each cell `growth` times as wide as the
 * one before it. */
void axis_fill_run(double *faces, int32_t cells, double end, double growth);

/* The same cells, to 1e-9 of the axis's length. */
bool axis_equal(const Axis *a, const Axis *b);

/* The index of the face at `position`, to 1e-9 of the axis's length, or -1. */
int32_t axis_find_face(const Axis *axis, double position);

/* The cell that holds `position`; the first or last one for a position outside. */
int32_t axis_find_cell(const Axis *axis, double position);

/* Lines of a [mesh] section, one for each run of equal or geometrically growing cells. They read
 * back as an equal axis. */
void axis_write(FILE *stream, AxisName name, const Axis *axis);

#endif

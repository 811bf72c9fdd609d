/* Rectangles and pieces of line, with sides along the axes. */
#ifndef HOTBAND_MODEL_BOX_H
#define HOTBAND_MODEL_BOX_H

#include <math.h>
#include <stdbool.h>

/* low[d] ≤ high[d] along x (d = 0) and y (d = 1). A box with no width is a piece of line. */
typedef struct {
    double low[2], high[2];
} Box;

/* The axis along which a piece of line runs. */
static inline int line_axis(const Box *line) {
    return line->high[0] > line->low[0] ? 0 : 1;
}

/* The box that two share; a side is negative if they are apart. */
static inline Box box_intersect(const Box *a, const Box *b) {
    return (Box){{fmax(a->low[0], b->low[0]), fmax(a->low[1], b->low[1])},
                 {fmin(a->high[0], b->high[0]), fmin(a->high[1], b->high[1])}};
}

/* Whether two boxes share a piece of line, and not just a corner. */
static inline bool box_touches(const Box *a, const Box *b) {
    const Box shared = box_intersect(a, b);
    const double width = shared.high[0] - shared.low[0], height = shared.high[1] - shared.low[1];
    return width >= 0 && height >= 0 && width + height > 0;
}

#endif

/* A state on nodes as the results see it. */
#ifndef HOTBAND_DRIFT_NODAL_VIEW_H
#define HOTBAND_DRIFT_NODAL_VIEW_H

#include "drift/nodal_state.h"
#include "result/solution.h"

/* All that is stored of a run. */
typedef struct {
    const char *run; /* what made it */
    NodalState state;
    const SpectrumLine *channels; /* the surfaces under the gates */
    int32_t channel_count;
} NodalResult;

/* What the result points to must outlive the view. */
Status nodal_view_new(Arena *arena, const NodalResult *result, const Solution **solution);

/* Of a solution that nodal_view_new gave. */
const NodalResult *nodal_view_result(const Solution *solution);

/* A position in a tile, as the corners' nodes and their bilinear weights. */
enum { CORNERS = 4 };
typedef struct {
    int32_t nodes[CORNERS];
    double weights[CORNERS];
} Corners;

Corners nodal_corners_at(const Grid *grid, int32_t tile, const double position[2]);

/* Between the corners' numbers of carriers: geometric, as they follow the potential's exponential,
 * or linear if one of them is not positive. */
double nodal_blend(const Corners *corners, const double values[CORNERS]);

#endif

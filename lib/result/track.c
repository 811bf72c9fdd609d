#include "result/track.h"

#include "base/constants.h"
#include "result/profile.h"

#include <float.h>
#include <math.h>

/* Crossing the whole device must pay for itself by this share of the strongest current, over the
 * whole length. Where the current is nearly uniform, the track would otherwise jump about. */
static const double CROSSING_COST = 0.1;

/* What a drift of 1 cm/s would carry, in A/cm². Added to a cell's current, it makes the track
 * follow the electrons where the current is only round-off. */
static double idle_current(const TileProfile *tile) {
    return ELEMENTARY_CHARGE * tile->density;
}

static int32_t main_axis(const Grid *grid, const TileProfile *tiles) {
    double flow[2] = {0};
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        for (int32_t axis = 0; axis < 2; axis++)
            flow[axis] += grid_area(grid, tile) * (fabs(tiles[tile].current[axis]) +
                                                   (axis == 0 ? idle_current(&tiles[tile]) : 0));
    return grid->dimensions == 2 && flow[1] > flow[0];
}

/* The best way to a tile from the device's start: its worth, and the tile before. */
typedef struct {
    double worth;
    int32_t before;
} Way;

typedef struct {
    const Grid *grid;
    const TileProfile *tiles;
    int32_t axis;
    Way *ways; /* [tile] */
} Search;

static int32_t tile_at(const Search *search, int32_t slice, int32_t across) {
    const int32_t rows = search->grid->axes[1].cells;
    return search->axis == 0 ? slice * rows + across : across * rows + slice;
}

static double strength(const Search *search, int32_t tile) {
    return fabs(search->tiles[tile].current[search->axis]) + idle_current(&search->tiles[tile]);
}

/* The best way through a slice that then moves to a position across, or with NaN stays put. */
static Way best_from(const Search *search, int32_t slice, double position) {
    const Axis *sideways = &search->grid->axes[1 - search->axis];
    Way best = {0, -1};
    for (int32_t across = 0; slice >= 0 && across < sideways->cells; across++) {
        const int32_t tile = tile_at(search, slice, across);
        const double move = isnan(position) ? 0 : fabs(position - axis_centre(sideways, across));
        const double worth = search->ways[tile].worth - CROSSING_COST * move / axis_end(sideways);
        if (search->grid->tiles[tile].cell >= 0 && (best.before < 0 || worth > best.worth))
            best = (Way){worth, tile};
    }
    return best;
}

/* A tile is worth its share of the length, times its current over the slice's strongest. Returns
 * false if the slice is all oxide. */
static bool extend_ways(const Search *search, int32_t last, int32_t slice) {
    const Axis *along = &search->grid->axes[search->axis];
    const Axis *sideways = &search->grid->axes[1 - search->axis];
    double strongest = DBL_MIN;
    bool conducts = false;
    for (int32_t across = 0; across < sideways->cells; across++) {
        strongest = fmax(strongest, strength(search, tile_at(search, slice, across)));
        conducts |= search->grid->tiles[tile_at(search, slice, across)].cell >= 0;
    }
    for (int32_t across = 0; across < sideways->cells; across++) {
        const int32_t tile = tile_at(search, slice, across);
        search->ways[tile] = best_from(search, last, axis_centre(sideways, across));
        search->ways[tile].worth +=
            strength(search, tile) / strongest * axis_width(along, slice) / axis_end(along);
    }
    return conducts;
}

static int32_t find_hottest(const Grid *grid, const TileProfile *tiles, const Track *track) {
    int32_t hottest = 0;
    for (int32_t step = 1; step < track->count; step++)
        if (tiles[grid->tile_of[track->cells[step]]].energy >
            tiles[grid->tile_of[track->cells[hottest]]].energy)
            hottest = step;
    return hottest;
}

Status track_find(Arena *arena, const Solution *solution, Track *track) {
    SCOPED_ARENA(scratch);
    const Grid *grid = &solution->grid;
    TileProfile *tiles = NULL;
    TRY(profile_measure(&scratch, solution, &tiles));
    *track = (Track){.axis = main_axis(grid, tiles)};
    Search search = {grid, tiles, track->axis, NULL};
    ALLOCATE(&scratch, search.ways, grid->tile_count);
    int32_t last = -1;
    for (int32_t slice = 0; slice < grid->axes[track->axis].cells; slice++) {
        if (extend_ways(&search, last, slice)) {
            last = slice;
            track->count++;
        }
    }
    ALLOCATE(arena, track->cells, track->count);
    int32_t tile = best_from(&search, last, NAN).before;
    for (int32_t step = track->count; step-- > 0; tile = search.ways[tile].before)
        track->cells[step] = grid->tiles[tile].cell;
    track->hottest = find_hottest(grid, tiles, track);
    return STATUS_OK;
}

#include "dg/operator/inelastic.h"

#include <assert.h>
#include <math.h>

/* The points run along the end of lower energy, whose states may start as a square root. */
typedef struct {
    const CollisionsBuilder *builder;
    int32_t lower, upper; /* populations */
    double gap;
    bool reversed; /* the pair's first is the upper */
    size_t capacity;
} Search;

static void add_points(const Search *search, int32_t lower_index, int32_t upper_index,
                       LevelPairs *pairs) {
    const Shell *lower = &search->builder->populations[search->lower].shells[lower_index];
    const Shell *upper = &search->builder->populations[search->upper].shells[upper_index];
    const double start = shell_radius(lower, shell_energy(upper, upper->low) - search->gap);
    const double end = shell_radius(lower, shell_energy(upper, upper->high) - search->gap);
    if (end <= start)
        return;
    if (!pairs->pairs) {
        pairs->count += QUADRATURE_MAX_POINTS;
        return;
    }
    const Quadrature rule = shell_quadrature(start, end);
    for (int32_t i = 0; i < rule.count; i++) {
        const Level below = {search->lower, lower_index, rule.point[i]};
        const Level above = {search->upper, upper_index,
                             shell_radius(upper, shell_energy(lower, below.r) + search->gap)};
        assert(pairs->count < search->capacity);
        pairs->pairs[pairs->count++] =
            (LevelPair){search->reversed ? above : below, search->reversed ? below : above,
                        rule.weight[i] / shell_derivative(upper, above.r)};
    }
}

static void add_all(const Search *search, LevelPairs *pairs) {
    const int32_t shells = search->builder->shells;
    for (int32_t lower = 0; lower < shells; lower++)
        for (int32_t upper = search->lower == search->upper ? lower : 0; upper < shells; upper++)
            add_points(search, lower, upper, pairs);
}

Status level_pairs(Arena *arena, const CollisionsBuilder *builder, int32_t first, int32_t second,
                   double gap, LevelPairs *pairs) {
    const bool reversed = gap < 0;
    Search search = {
        builder, reversed ? second : first, reversed ? first : second, fabs(gap), reversed, 0};
    *pairs = (LevelPairs){0};
    add_all(&search, pairs); /* only counts */
    search.capacity = pairs->count;
    pairs->count = 0;
    ALLOCATE(arena, pairs->pairs, search.capacity);
    add_all(&search, pairs);
    return STATUS_OK;
}

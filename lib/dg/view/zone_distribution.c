/* Each row of the cut follows one line. A segment's mean is put at its middle, and between middles
 * the distribution is exponential, as a tail is. */
#include "dg/view/zone_distribution.h"

#include <math.h>

typedef struct {
    const State *state;
    const Segments *segments;
    const Place *places;
    int32_t count;
} Source;

static double length_of(const Segments *segments, int32_t s) {
    return fmax(segments->numbers[SEGMENT_K + FORWARD][s] -
                    segments->numbers[SEGMENT_K + BACKWARD][s],
                1e-9);
}

/* One nm⁻³ of k-space has 2/(2π)³ states in each nm³. */
static double mean_of(const Source *source, int32_t s) {
    const double states =
        source->segments->numbers[SEGMENT_LINE_WEIGHT][s] * length_of(source->segments, s);
    double electrons = 0;
    for (int32_t i = 0; i < source->count; i++)
        electrons += place_segment(source->state, source->places[i], s) / source->count;
    return electrons / states * 2e21 / pow(2 * M_PI, 3);
}

/* At `offset` from the segment's middle. */
static double value_in(const Source *source, int32_t s, double offset) {
    const Segments *segments = source->segments;
    const int32_t beside = segments->feeder[offset < 0 ? FORWARD : BACKWARD][s];
    const double share = 2 * fabs(offset) / (length_of(segments, s) + length_of(segments, beside));
    const double own = mean_of(source, s), other = mean_of(source, beside);
    return own > 0 && other > 0 ? own * pow(other / own, share) : own + share * (other - own);
}

static double value_at(const Source *source, int32_t row, double along) {
    const Segments *segments = source->segments;
    const int32_t first = segments->cut_segments[row];
    const double k = along + segments->cut_shifts[row], period = segments->cut.period;
    for (int32_t s = first, seen = 0; s >= 0 && seen < segments->count; seen++) {
        const double length = length_of(segments, s);
        const double past = k - segments->numbers[SEGMENT_K + BACKWARD][s];
        const double inside = past - period * floor(past / period + 1e-12);
        if (inside <= length)
            return value_in(source, s, inside - length / 2);
        s = segments->feeder[BACKWARD][s];
        if (s == first)
            break;
    }
    return 0;
}

Status zone_distribution_append(Arena *arena, const State *state, const Place *places,
                                int32_t count, Series *series) {
    const Source source = {state, state->operators.segments, places, count};
    for (int32_t column = 0; column < CUT_SIDE; column++) {
        const double along = zone_cut_coordinate(source.segments->cut, column);
        for (int32_t row = 0; row < CUT_SIDE; row++) {
            const double point[] = {along, zone_cut_coordinate(source.segments->cut, row),
                                    value_at(&source, row, along)};
            TRY(series_add(arena, series, point, COUNT_OF(point)));
        }
    }
    return STATUS_OK;
}

#include "dg/operator/segments.h"

#include "dg/operator/records.h"

#include <math.h>

static const char *const NUMBER_RECORDS[SEGMENT_NUMBERS] = {
    "segment_speed_00",      "segment_speed_01",      "segment_speed_11",
    "segment_drift_0",       "segment_drift_1",       "segment_exit_forward",
    "segment_exit_backward", "segment_trace_forward", "segment_trace_backward",
    "segment_states",        "segment_centre",        "segment_spread",
    "segment_k_high_per_nm", "segment_k_low_per_nm",  "segment_line_weight_nm_per_cm3"};
static const char *const FEEDER_RECORDS[2] = {"segment_feeder_forward", "segment_feeder_backward"};

Status segments_allocate(Arena *arena, Segments *segments) {
    for (int32_t number = 0; number < SEGMENT_NUMBERS; number++)
        ALLOCATE(arena, segments->numbers[number], segments->count);
    for (int32_t sense = FORWARD; sense <= BACKWARD; sense++)
        ALLOCATE(arena, segments->feeder[sense], segments->count);
    ALLOCATE(arena, segments->starts, segments_block_count(segments) + 1);
    return STATUS_OK;
}

/* The Gram matrix is Σ states · (1, centre; centre, centre² + spread²). Returns the electrons that
 * the shell has at rest, or NaN if it has too few segments. */
static double complete_shell(const Population *population, int32_t p, int32_t k,
                             const Segments *segments) {
    double *const *numbers = segments->numbers, gram[3] = {0};
    for (int32_t part = 0; part < 2 * SEGMENT_STRANDS; part++) {
        const SegmentBlock block = segments_block(segments, part / 2, (Sense)(part % 2), k, p);
        for (int32_t s = block.first; s < block.end; s++) {
            const double states = numbers[SEGMENT_STATES][s], centre = numbers[SEGMENT_CENTRE][s];
            gram[0] += states;
            gram[1] += states * centre;
            gram[2] += states * (centre * centre + pow(numbers[SEGMENT_SPREAD][s], 2));
            segments->maxwellian[s] = states * population->maxwellian[RADIAL_MEAN][k];
        }
    }
    const double determinant = gram[0] * gram[2] - gram[1] * gram[1];
    double(*inverse)[2] = segments->smoothing[p * segments->shells + k];
    inverse[0][0] = gram[2] / determinant;
    inverse[0][1] = inverse[1][0] = -gram[1] / determinant;
    inverse[1][1] = gram[0] / determinant;
    segments->plain_smoothing[p * segments->shells + k] = 1 / gram[0];
    return determinant > 0 ? gram[0] * population->maxwellian[RADIAL_MEAN][k] : NAN;
}

Status segments_complete(Arena *arena, const Population *populations, Segments *segments) {
    ALLOCATE(arena, segments->smoothing, segments->populations * segments->shells);
    ALLOCATE(arena, segments->plain_smoothing, segments->populations * segments->shells);
    ALLOCATE(arena, segments->maxwellian, segments->count);
    double total = 0;
    for (int32_t p = 0; p < segments->populations; p++) {
        for (int32_t k = 0; k < segments->shells; k++) {
            total += complete_shell(&populations[p], p, k, segments);
            if (isnan(total))
                return INVALID("none of the zone's lines reaches r = %g in the valleys %s; give mu "
                               "more cells, which brings more lines, or end r sooner",
                               populations[p].shells[k].high, populations[p].name);
        }
    }
    for (int32_t s = 0; s < segments->count; s++)
        segments->maxwellian[s] /= total;
    return STATUS_OK;
}

void segments_put(ArtefactWriter *writer, const Segments *segments) {
    const size_t count = (size_t)segments->count;
    artefact_put_integers(writer, "segment_block_starts", segments->starts,
                          (size_t)segments_block_count(segments) + 1);
    for (int32_t number = 0; number < SEGMENT_NUMBERS; number++)
        artefact_put_reals(writer, NUMBER_RECORDS[number], segments->numbers[number], count);
    for (int32_t sense = FORWARD; sense <= BACKWARD; sense++)
        artefact_put_integers(writer, FEEDER_RECORDS[sense], segments->feeder[sense], count);
    artefact_put_text(writer, "cut_orientation", CUBIC_DIRECTION_NAMES[segments->cut.direction]);
    record_put_real(writer, "cut_period_per_nm", segments->cut.period);
    artefact_put_integers(writer, "cut_segments", segments->cut_segments, CUT_SIDE);
    artefact_put_reals(writer, "cut_shifts_per_nm", segments->cut_shifts, CUT_SIDE);
}

static Status get_cut(ArtefactReader *reader, Segments *segments) {
    int32_t direction = 0;
    TRY(record_get_choice(reader, "cut_orientation", CUBIC_DIRECTION_NAMES + DIRECTION_100,
                          &direction));
    segments->cut.direction = (CubicDirection)(DIRECTION_100 + direction);
    TRY(record_get_real(reader, "cut_period_per_nm", 1, &segments->cut.period));
    TRY(artefact_get_integers(reader, "cut_segments", segments->cut_segments, CUT_SIDE));
    for (int32_t row = 0; row < CUT_SIDE; row++)
        if (segments->cut_segments[row] < -1 || segments->cut_segments[row] >= segments->count)
            return IMPOSSIBLE_RECORD("cut_segments");
    return artefact_get_reals(reader, "cut_shifts_per_nm", segments->cut_shifts, CUT_SIDE);
}

Status segments_get(ArtefactReader *reader, Arena *arena, const Population *populations,
                    Segments *segments) {
    const size_t count = (size_t)segments->count;
    const int32_t blocks = segments_block_count(segments);
    TRY(segments_allocate(arena, segments));
    TRY(artefact_get_integers(reader, "segment_block_starts", segments->starts,
                              (size_t)blocks + 1));
    bool possible = segments->starts[0] == 0 && segments->starts[blocks] == segments->count;
    for (int32_t block = 1; possible && block <= blocks; block++)
        possible = segments->starts[block] >= segments->starts[block - 1] &&
                   segments->starts[block] % QUAD == 0;
    if (!possible)
        return IMPOSSIBLE_RECORD("segment_block_starts");
    for (int32_t number = 0; number < SEGMENT_NUMBERS; number++)
        TRY(artefact_get_reals(reader, NUMBER_RECORDS[number], segments->numbers[number], count));
    for (int32_t sense = FORWARD; sense <= BACKWARD; sense++) {
        TRY(artefact_get_integers(reader, FEEDER_RECORDS[sense], segments->feeder[sense], count));
        for (size_t s = 0; s < count; s++)
            if (segments->feeder[sense][s] < 0 || segments->feeder[sense][s] >= segments->count)
                return IMPOSSIBLE_RECORD(FEEDER_RECORDS[sense]);
    }
    TRY(get_cut(reader, segments));
    return segments_complete(arena, populations, segments);
}

/* The full band: the zone's lines, cut into segments at the shells' faces and wherever the energy
 * turns. A force moves electrons along a line, from segment to segment; lines meet only in
 * collisions.
 *
 * A segment has the shell's weight w, over its own stretch of k, and the orthonormal functions 1
 * and b, which is linear in r. What lies above the last shell is cut out, and the line's ends are
 * joined across the gap, so every line is a closed loop. */
#ifndef HOTBAND_DG_OPERATOR_SEGMENTS_H
#define HOTBAND_DG_OPERATOR_SEGMENTS_H

#include "band/zone_cut.h"
#include "dg/operator/population.h"
#include "io/artefact.h"

/* Lines are dealt out to this many strands, which the sweep solves side by side. */
enum { SEGMENT_STRANDS = 4 };

/* What is known of each segment. With D = ∫ w dk, and κ the speed at one kT nm, which is also the
 * rate at which a force of one kT/µm moves k: */
typedef enum {
    SEGMENT_SPEED_00, /* κ/D ∫ w bᵢ bⱼ |dε|, for (i, j) = (0, 0), (0, 1) and (1, 1) */
    SEGMENT_SPEED_01,
    SEGMENT_SPEED_11,
    SEGMENT_DRIFT_0, /* κ/D ∫ w bⱼ (db/dk) dk */
    SEGMENT_DRIFT_1,
    SEGMENT_EXIT, /* [sense]: κ w/D at the end that a force in that sense pushes towards */
    SEGMENT_TRACE = SEGMENT_EXIT + 2,   /* [sense]: b there */
    SEGMENT_STATES = SEGMENT_TRACE + 2, /* its share of its population's states in the shell */
    SEGMENT_CENTRE,                     /* the shell's own basis function is centre + spread · b */
    SEGMENT_SPREAD,
    SEGMENT_K,                           /* [sense]: k in 1/nm at that end */
    SEGMENT_LINE_WEIGHT = SEGMENT_K + 2, /* the states per cm³ in 1/nm of its line */
    SEGMENT_NUMBERS
} SegmentNumber;

/* The segments of one strand, sense of motion, shell and population: whole Quads, padded with empty
 * segments. */
typedef struct {
    int32_t first, end;
} SegmentBlock;

typedef struct {
    int32_t count, shells, populations;
    double *numbers[SEGMENT_NUMBERS];
    int32_t *feeder[2]; /* [sense of the force]: the segment that electrons come in from */
    int32_t *starts;    /* [strand][sense][shell][population], and the count */

    /* Where a plane of the zone lies on them. */
    ZoneCut cut;
    int32_t cut_segments[CUT_SIDE]; /* [row]: any one of its line's, or -1 if it has none */
    double cut_shifts[CUT_SIDE];    /* [row]: as CutRow's */

    /* [population][shell]: the inverse of the Gram matrix of the shell's functions over its
     * segments. It would be the identity if the lines had the band's smooth density of states. */
    double (*smoothing)[2][2];
    double *plain_smoothing; /* likewise for a slope in space, which is constant in the shell */
    double *maxwellian;      /* the means of one electron at the lattice's temperature */
} Segments;

static inline SegmentBlock segments_block(const Segments *segments, int32_t strand, Sense sense,
                                          int32_t shell, int32_t population) {
    const int32_t *start =
        &segments->starts[((strand * 2 + (int32_t)sense) * segments->shells + shell) *
                              segments->populations +
                          population];
    return (SegmentBlock){start[0], start[1]};
}

/* All the blocks of one strand and sense. */
static inline SegmentBlock segments_run(const Segments *segments, int32_t strand, Sense sense) {
    return (SegmentBlock){
        segments_block(segments, strand, sense, 0, 0).first,
        segments_block(segments, strand, sense, segments->shells - 1, segments->populations - 1)
            .end};
}

/* About `line_count` of the band's lines, for populations that are laid out. */
Status segments_build(Arena *arena, const Medium *medium, const Population *populations,
                      int32_t shells, int32_t line_count, Segments *segments);

/* For builders and readers. The first needs the three counts, and the second all but what it sets:
 * the smoothing and the Maxwellian. */
Status segments_allocate(Arena *arena, Segments *segments);
Status segments_complete(Arena *arena, const Population *populations, Segments *segments);

static inline int32_t segments_block_count(const Segments *segments) {
    return SEGMENT_STRANDS * 2 * segments->shells * segments->populations;
}

void segments_put(ArtefactWriter *writer, const Segments *segments);

/* `segments` has its shells and populations. */
Status segments_get(ArtefactReader *reader, Arena *arena, const Population *populations,
                    Segments *segments);

#endif

/* From lines to segments. Transport depends only on a segment's two energies, so it is integrated
 * in r, exactly as the shells' is, and holds the equilibrium to round-off. The line's own shape
 * enters through the weight's integrals over k. */
#include "base/constants.h"
#include "dg/operator/line_cuts.h"
#include "dg/operator/segments.h"

#include <math.h>

/* A segment before it has its place. */
typedef struct {
    double numbers[SEGMENT_NUMBERS];
    int32_t block;
} Piece;

typedef struct {
    Piece *pieces;
    int32_t count;
    int32_t first; /* its first piece's segment, once they are placed */
} Loop;

typedef struct {
    const Medium *medium;
    const Population *populations;
    const Segments *segments;
    Lines lines;
    double *faces;                   /* eV */
    int32_t owners[3];               /* [cubic axis]: the population of its valleys */
    int32_t lowest[MAX_POPULATIONS]; /* [population]: the line that comes nearest its floor */
} Builder;

/* D, and the mean and the standard deviation of r. */
typedef struct {
    double mass, centre, spread;
} Measure;

static Measure measure_stretch(const LineCutter *cutter, const Shell *shell, double thermal,
                               const Stretch *stretch, const double radii[2]) {
    const double low = fmin(radii[0], radii[1]), high = fmax(radii[0], radii[1]);
    const double length = fmax(stretch->ends[1].k - stretch->ends[0].k, 1e-9);
    const Quadrature rule = quadrature_gauss(5, 0, length);
    double sums[3] = {0};
    for (int32_t i = 0; i < rule.count; i++) {
        const double energy =
            line_cuts_energy(cutter, stretch->ends[0].k + rule.point[i]) / thermal;
        const double r = fmin(fmax(shell_radius(shell, energy), low), high);
        const double share = rule.weight[i] * shell_occupation(shell, r);
        sums[0] += share;
        sums[1] += share * (r - low);
        sums[2] += share * (r - low) * (r - low);
    }
    const double mean = sums[1] / sums[0], least_spread = 0.05 * (high - low);
    return (Measure){sums[0], low + mean,
                     sqrt(fmax(sums[2] / sums[0] - mean * mean, least_spread * least_spread))};
}

static void integrate_transport(const Shell *shell, Measure measure, double pace,
                                const double radii[2], double *numbers) {
    const double sign = radii[1] > radii[0] ? 1 : -1;
    const Quadrature rule =
        quadrature_gauss(12, fmin(radii[0], radii[1]), fmax(radii[0], radii[1]));
    for (int32_t i = 0; i < rule.count; i++) {
        const double r = rule.point[i], basis = (r - measure.centre) / measure.spread;
        const double share = pace * rule.weight[i] * shell_occupation(shell, r);
        const double speed = share * shell_derivative(shell, r);
        numbers[SEGMENT_SPEED_00] += speed;
        numbers[SEGMENT_SPEED_01] += speed * basis;
        numbers[SEGMENT_SPEED_11] += speed * basis * basis;
        numbers[SEGMENT_DRIFT_0] += sign * share / measure.spread;
        numbers[SEGMENT_DRIFT_1] += sign * share * basis / measure.spread;
    }
    for (int32_t sense = FORWARD; sense <= BACKWARD; sense++) {
        const double r = radii[sense == FORWARD];
        numbers[SEGMENT_EXIT + sense] = pace * shell_occupation(shell, r);
        numbers[SEGMENT_TRACE + sense] = (r - measure.centre) / measure.spread;
    }
}

static int32_t population_at(const Builder *builder, const Line *line, double k) {
    const int64_t samples = builder->lines.samples;
    const int64_t sample = (int64_t)llround(k / builder->lines.period * (double)samples);
    return builder->owners[line->axis[(sample % samples + samples) % samples]];
}

static Piece make_piece(const Builder *builder, const LineCutter *cutter, int32_t strand,
                        const Stretch *stretch) {
    const double middle = 0.5 * (stretch->ends[0].k + stretch->ends[1].k);
    const int32_t p = population_at(builder, cutter->line, middle);
    const Population *population = &builder->populations[p];
    const Shell *shell = &population->shells[stretch->shell];
    const double thermal = population->scales.thermal_energy;
    const double kappa = thermal * ELEMENTARY_CHARGE / HBAR * 1e-15; /* µm/ps at one kT nm */
    double radii[2];
    for (int32_t end = 0; end < 2; end++) {
        const double energy = stretch->ends[end].energy;
        radii[end] = energy == builder->faces[stretch->shell] ? shell->low
                     : energy == builder->faces[stretch->shell + 1]
                         ? shell->high
                         : shell_radius(shell, energy / thermal);
    }
    const Measure measure = measure_stretch(cutter, shell, thermal, stretch, radii);
    const Sense sense = radii[1] > radii[0] ? FORWARD : BACKWARD;
    const Segments *segments = builder->segments;
    Piece piece = {.block = ((strand * 2 + (int32_t)sense) * segments->shells + stretch->shell) *
                                segments->populations +
                            p};
    integrate_transport(shell, measure, kappa / measure.mass, radii, piece.numbers);
    /* The shell has valleys · k₁³/2π² · ∫ √r w dr states, per cm³ with k₁ in 1/cm. */
    const double shell_states = population->valleys * shell->mass / (2 * M_PI * M_PI) *
                                pow(1e-2 * scales_wave_number(&population->scales), 3);
    piece.numbers[SEGMENT_STATES] = cutter->line->weight * measure.mass / shell_states;
    piece.numbers[SEGMENT_CENTRE] = shell_basis(shell, measure.centre);
    piece.numbers[SEGMENT_SPREAD] = measure.spread / shell->spread;
    piece.numbers[SEGMENT_K + FORWARD] = stretch->ends[1].k;
    piece.numbers[SEGMENT_K + BACKWARD] = stretch->ends[0].k;
    piece.numbers[SEGMENT_LINE_WEIGHT] = cutter->line->weight;
    return piece;
}

/* The lowest line of each population is let down to the floor, by under 1 meV, so that the first
 * shell has electrons however thin it is. */
static Status make_loop(Arena *arena, const Builder *builder, int32_t index, Loop *loop) {
    SCOPED_ARENA(scratch);
    const Line *line = &builder->lines.lines[index];
    const double floor = line_minimum(&builder->lines, line->energy).energy;
    LineCutter cutter = {&builder->lines, line, 0, builder->faces, builder->segments->shells};
    for (int32_t p = 0; p < builder->segments->populations; p++)
        cutter.lowering = builder->lowest[p] == index ? floor : cutter.lowering;
    Stretch *stretches = NULL;
    ALLOCATE(&scratch, stretches, line_cuts_most(&cutter));
    TRY(line_cut(&cutter, stretches, &loop->count));
    ALLOCATE(arena, loop->pieces, loop->count);
    for (int32_t i = 0; i < loop->count; i++)
        loop->pieces[i] = make_piece(builder, &cutter, index % SEGMENT_STRANDS, &stretches[i]);
    return STATUS_OK;
}

static void assign_valleys(Builder *builder) {
    static const double ALIGNMENTS[][3] = {[DIRECTION_100] = {1, 0, 0},
                                           [DIRECTION_110] = {0.5, 0.5, 0},
                                           [DIRECTION_111] = {1.0 / 3, 1.0 / 3, 1.0 / 3}};
    const ValleySets *valleys = &builder->medium->valleys;
    double floors[MAX_POPULATIONS];
    for (int32_t p = 0; p < valleys->count; p++) {
        floors[p] = INFINITY;
        for (int32_t axis = 0; axis < 3; axis++)
            if (fabs(valleys->sets[p].alignment[0] - ALIGNMENTS[builder->lines.direction][axis]) <
                1e-9)
                builder->owners[axis] = p;
    }
    for (int32_t i = 0; i < builder->lines.count; i++) {
        const Line *line = &builder->lines.lines[i];
        const LineMinimum minimum = line_minimum(&builder->lines, line->energy);
        const int32_t p = builder->owners[line->axis[minimum.sample]];
        if (minimum.energy < floors[p]) {
            floors[p] = minimum.energy;
            builder->lowest[p] = i;
        }
    }
}

/* Sorts the pieces into their blocks. An empty segment feeds itself with nothing. */
static Status place_loops(Arena *arena, Loop *loops, int32_t loop_count, Segments *segments) {
    SCOPED_ARENA(scratch);
    const int32_t blocks = segments_block_count(segments);
    int32_t *next = NULL;
    ALLOCATE(&scratch, next, blocks + 1);
    for (const Loop *loop = loops; loop < loops + loop_count; loop++)
        for (int32_t i = 0; i < loop->count; i++)
            next[loop->pieces[i].block + 1]++;
    for (int32_t block = 1; block <= blocks; block++)
        next[block] = next[block - 1] + (next[block] + QUAD - 1) / QUAD * QUAD;
    segments->count = next[blocks];
    TRY(segments_allocate(arena, segments));
    for (int32_t block = 0; block <= blocks; block++)
        segments->starts[block] = next[block];
    for (int32_t s = 0; s < segments->count; s++)
        segments->feeder[FORWARD][s] = segments->feeder[BACKWARD][s] = s;
    for (Loop *loop = loops; loop < loops + loop_count; loop++) {
        int32_t last = 0;
        for (int32_t i = 0; i < loop->count; i++) {
            const int32_t s = next[loop->pieces[i].block]++;
            for (int32_t number = 0; number < SEGMENT_NUMBERS; number++)
                segments->numbers[number][s] = loop->pieces[i].numbers[number];
            if (i == 0)
                loop->first = last = s;
            segments->feeder[FORWARD][s] = last;
            segments->feeder[BACKWARD][last] = s;
            segments->feeder[FORWARD][loop->first] = last = s;
            segments->feeder[BACKWARD][s] = loop->first;
        }
    }
    return STATUS_OK;
}

static void place_cut(const Lines *fine, const Lines *thin, const Loop *loops, Segments *segments) {
    segments->cut = (ZoneCut){fine->direction, fine->period};
    for (int32_t row = 0; row < CUT_SIDE; row++) {
        const CutRow found = zone_cut_find_row(fine, thin, row);
        const bool reached = found.line >= 0 && loops[found.line].count > 0;
        segments->cut_segments[row] = reached ? loops[found.line].first : -1;
        segments->cut_shifts[row] = found.shift;
    }
}

Status segments_build(Arena *arena, const Medium *medium, const Population *populations,
                      int32_t shells, int32_t line_count, Segments *segments) {
    SCOPED_ARENA(scratch);
    *segments = (Segments){.shells = shells, .populations = medium->valleys.count};
    Builder builder = {.medium = medium, .populations = populations, .segments = segments};
    ALLOCATE(&scratch, builder.faces, shells + 1);
    for (int32_t k = 0; k < shells; k++) /* every population has the same band */
        builder.faces[k + 1] = populations->scales.thermal_energy *
                               shell_energy(&populations->shells[k], populations->shells[k].high);
    TRY(lines_thin(&scratch, band_lines(medium->bands[0]), line_count, builder.faces[shells],
                   &builder.lines));
    assign_valleys(&builder);
    Loop *loops = NULL;
    ALLOCATE(&scratch, loops, builder.lines.count);
    for (int32_t i = 0; i < builder.lines.count; i++)
        TRY(make_loop(&scratch, &builder, i, &loops[i]));
    TRY(place_loops(arena, loops, builder.lines.count, segments));
    place_cut(band_lines(medium->bands[0]), &builder.lines, loops, segments);
    return segments_complete(arena, populations, segments);
}

/* Electrons that move one way cross the device, and then the others. In each cell the shells are
 * taken in the order in which the stronger part of the force passes electrons on, so a block
 * depends only on blocks that are done. The inflow that the weaker part brings is left out. Lines
 * do not meet, so each thread takes whole strands and never waits. */
#include "dg/solver/full_sweep.h"

#include "dg/kinetic/full_rate.h"

#include <string.h>

/* The equations of one cell, for one sense of motion. */
typedef struct {
    const Segments *segments;
    Block own;           /* streaming, with whatever comes back in from the cell itself */
    const Block *inflow; /* from `upwind`, if that is not NULL */
    const double *upwind;
    const Force *force;
    Sense strong; /* the force's */
    const double *right_side;
    double *result, *outflows;
} Stage;

/* matrix -= the force's flow within four segments and out of them. */
SPECIALISED void subtract_force(const Segments *segments, int64_t s, Sense sense,
                                const Block *force, Quad matrix[FULL_COMPONENTS][FULL_COMPONENTS]) {
    const double sign = sense == FORWARD ? 1 : -1;
    const Quad exit = QUAD_AT(segments->numbers[SEGMENT_EXIT + sense] + s);
    const Quad trace = QUAD_AT(segments->numbers[SEGMENT_TRACE + sense] + s), sloped = exit * trace;
    const Quad tested = sloped - sign * QUAD_AT(segments->numbers[SEGMENT_DRIFT_0] + s);
    UNROLLED (q, 2) {
        UNROLLED (p, 2)
            matrix[q][p] += force->at[q][p] * exit;
        matrix[q][FULL_IN_R] += force->at[q][0] * sloped;
        matrix[FULL_IN_R][q] += force->at[0][q] * tested;
    }
    matrix[FULL_IN_R][FULL_IN_R] +=
        force->at[0][0] * (sloped * trace - sign * QUAD_AT(segments->numbers[SEGMENT_DRIFT_1] + s));
}

SPECIALISED void set_streaming(const Segments *segments, int64_t s, const Block *space,
                               double diagonal, Quad matrix[FULL_COMPONENTS][FULL_COMPONENTS]) {
    const Quad speed = QUAD_AT(segments->numbers[SEGMENT_SPEED_00] + s);
    const Quad tilt = QUAD_AT(segments->numbers[SEGMENT_SPEED_01] + s);
    UNROLLED (q, 2) {
        UNROLLED (p, 2)
            matrix[q][p] = (q == p ? diagonal : 0) - space->at[q][p] * speed;
        matrix[q][FULL_IN_R] = -space->at[q][0] * tilt;
        matrix[FULL_IN_R][q] = -space->at[0][q] * tilt;
    }
    matrix[FULL_IN_R][FULL_IN_R] =
        diagonal - space->at[0][0] * QUAD_AT(segments->numbers[SEGMENT_SPEED_11] + s);
}

/* Cramer's rule, in place. */
SPECIALISED void solve_triple(Quad m[FULL_COMPONENTS][FULL_COMPONENTS], Triple *u) {
    Quad cofactor[3][3], solution[3];
    UNROLLED (q, 3)
        UNROLLED (p, 3)
            cofactor[q][p] = m[(q + 1) % 3][(p + 1) % 3] * m[(q + 2) % 3][(p + 2) % 3] -
                             m[(q + 1) % 3][(p + 2) % 3] * m[(q + 2) % 3][(p + 1) % 3];
    const Quad scale =
        1 / (m[0][0] * cofactor[0][0] + m[0][1] * cofactor[0][1] + m[0][2] * cofactor[0][2]);
    UNROLLED (p, 3)
        solution[p] =
            cofactor[0][p] * u->at[0] + cofactor[1][p] * u->at[1] + cofactor[2][p] * u->at[2];
    UNROLLED (p, 3)
        u->at[p] = scale * solution[p];
}

SPECIALISED void store_outflow(const Stage *stage, int64_t s, const Triple *u) {
    Quad outflow[2] = {{0}};
    full_find_outflow(stage->segments, s, stage->strong, &stage->force->part[0][stage->strong], u,
                      outflow);
    UNROLLED (q, 2)
        *(Quad *)(stage->outflows + q * (int64_t)stage->segments->count + s) = outflow[q];
}

SPECIALISED void solve_block(const Stage *stage, SegmentBlock block, double diagonal) {
    const Segments *segments = stage->segments;
    const int64_t count = segments->count;
    for (int64_t s = block.first; s < block.end; s += QUAD) {
        Triple u;
        Quad matrix[FULL_COMPONENTS][FULL_COMPONENTS];
        triple_load(stage->right_side, count, s, &u);
        if (stage->upwind) {
            Triple source;
            triple_load(stage->upwind, count, s, &source);
            full_add_streaming(segments, s, stage->inflow, &source, &u);
        }
        full_add_inflow(segments, s, stage->strong, stage->outflows, &u);
        set_streaming(segments, s, &stage->own, diagonal, matrix);
        UNROLLED (sense, 2)
            if (stage->force->pushes[0][sense])
                subtract_force(segments, s, (Sense)sense, &stage->force->part[0][sense], matrix);
        solve_triple(matrix, &u);
        UNROLLED (q, FULL_COMPONENTS)
            *(Quad *)(stage->result + q * count + s) = u.at[q];
        store_outflow(stage, s, &u);
    }
}

typedef struct {
    const Kinetics *kinetics;
    const Force *forces;
    double shift;
    Sense first;
    const double *right_side;
    double *result;
} FullSweep;

static Stage stage_of(const FullSweep *sweep, int32_t cell, Sense sense) {
    const Kinetics *kinetics = sweep->kinetics;
    const SpaceCell *space = &kinetics->space[cell];
    const Force *force = &sweep->forces[cell];
    const int32_t side = sense == FORWARD ? LOW : HIGH, next = space->next[0][side];
    const int64_t start = full_band_start(kinetics, cell);
    Stage stage = {
        .segments = kinetics->operators->segments,
        .own = space->stream[0][sense],
        .inflow = &space->inflow[0][side],
        .upwind =
            next >= 0 && next != cell ? sweep->result + full_band_start(kinetics, next) : NULL,
        .force = force,
        .strong = force->part[0][FORWARD].at[0][0] >= force->part[0][BACKWARD].at[0][0] ? FORWARD
                                                                                        : BACKWARD,
        .right_side = sweep->right_side + start,
        .result = sweep->result + start,
        .outflows = kinetics_scratch(kinetics)};
    const double returned = next == cell ? 1 : force->neutral[0][side];
    for (int32_t q = 0; q < 2; q++)
        for (int32_t p = 0; p < 2; p++)
            stage.own.at[q][p] += returned * stage.inflow->at[q][p];
    return stage;
}

FOR_EACH_INSTRUCTION_SET
static void solve_cell(const FullSweep *sweep, int32_t strand, int32_t cell, Sense sense) {
    const Stage stage = stage_of(sweep, cell, sense);
    const Segments *segments = stage.segments;
    const SegmentBlock others =
        segments_run(segments, strand, sense == FORWARD ? BACKWARD : FORWARD);
    for (int64_t s = others.first; s < others.end; s += QUAD) {
        Triple u = {{{0}}};
        if (sense != sweep->first)
            triple_load(stage.result, segments->count, s, &u);
        store_outflow(&stage, s, &u);
    }
    for (int32_t i = 0; i < segments->shells; i++) {
        const int32_t k = sense == stage.strong ? i : segments->shells - 1 - i;
        for (int32_t p = 0; p < segments->populations; p++)
            solve_block(&stage, segments_block(segments, strand, sense, k, p),
                        sweep->shift + sweep->kinetics->collisions[cell].loss[p].entry[0][0][k]);
    }
}

/* An empty segment feeds itself, so it must find nothing there from another use of the scratch. */
static void solve_strand(const FullSweep *sweep, int32_t strand) {
    const int32_t cells = sweep->kinetics->grid->cell_count;
    memset(kinetics_scratch(sweep->kinetics), 0,
           2 * (size_t)sweep->kinetics->operators->segments->count * sizeof(double));
    for (int32_t turn = 0; turn < 2; turn++) {
        const Sense sense = (turn == 0) == (sweep->first == FORWARD) ? FORWARD : BACKWARD;
        for (int32_t i = 0; i < cells; i++)
            solve_cell(sweep, strand, sense == FORWARD ? i : cells - 1 - i, sense);
    }
}

void full_sweep_apply(const Kinetics *kinetics, const Force *forces, double shift, Sense first,
                      const double *right_side, double *result) {
    const FullSweep sweep = {kinetics, forces, shift, first, right_side, result};
#pragma omp parallel
    {
#pragma omp for schedule(static)
        for (int32_t strand = 0; strand < SEGMENT_STRANDS; strand++)
            solve_strand(&sweep, strand);
#pragma omp for schedule(static)
        for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++)
            full_band_renew_image(kinetics, result + kinetics_row(kinetics, cell, 0));
    }
}

/* On a line, with F the force and v = dε/dk,
 *
 *     ∂f/∂t = -v ∂f/∂x - F ∂f/∂k + Q(f).
 *
 * Both flows are upwinded, as in terms.c, with a segment's numbers in place of the radial factors.
 * The collisions are the averaged band's, Q̄, acting on the shell's mean occupation φ̄, and what
 * departs from that mean is lost at the shell's rate Γ:
 *
 *     Q(f) = -Γ (f - φ̄) + (the occupation that has the moments Q̄(φ̄) on these segments).
 *
 * So electrons are conserved and the equilibrium rests however few the lines are, and the ripple of
 * their states enters no rate. */
#include "dg/kinetic/full_rate.h"

/* A spatial block, and the segments that it streams. */
typedef struct {
    Block space;
    const double *source; /* NULL for the lattice's Maxwellian */
} Stream;

typedef struct {
    Stream streams[3];
    int32_t count;
} Streams;

static void add_stream(Streams *list, double scale, const Block *space, const double *source) {
    Stream *stream = &list->streams[list->count];
    stream->source = source;
    for (int32_t q = 0; q < 2; q++)
        for (int32_t p = 0; p < 2; p++)
            stream->space.at[q][p] = scale * space->at[q][p];
    list->count += scale != 0;
}

/* What comes in through a side: from the neighbour, or else from the contact. */
static Streams inflows(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                       int32_t cell, int32_t side) {
    const SpaceCell *space = &kinetics->space[cell];
    const Block *inflow = &space->inflow[0][side];
    const Boundary *boundary = grid_boundary(kinetics->grid, cell, 0, side);
    const double *operand = change ? change->values : field->values;
    const int64_t own = full_band_start(kinetics, cell);
    Streams list = {0};
    if (space->next[0][side] >= 0) {
        add_stream(&list, 1, inflow, operand + full_band_start(kinetics, space->next[0][side]));
    } else if (grid_is_neutral(kinetics->grid, boundary)) {
        add_stream(&list, field->forces[cell].neutral[0][side], inflow, operand + own);
        if (change)
            add_stream(&list, change->forces[cell].neutral[0][side], inflow, field->values + own);
    } else if (!change) {
        add_stream(&list, boundary->electrons, inflow, NULL);
    }
    return list;
}

SPECIALISED void add_streams(const Segments *segments, int64_t s, const Streams *list,
                             Triple *rate) {
    for (int32_t i = 0; i < list->count; i++) {
        Triple source = {{{0}}};
        if (list->streams[i].source)
            triple_load(list->streams[i].source, segments->count, s, &source);
        else
            source.at[FULL_MEAN] = QUAD_AT(segments->maxwellian + s);
        full_add_streaming(segments, s, &list->streams[i].space, &source, rate);
    }
}

/* The occupation that every segment of a shell gains, and the rate at which each loses its own. */
typedef struct {
    double gained[FULL_COMPONENTS], loss;
} ShellCollisions;

static ShellCollisions shell_collisions(const Kinetics *kinetics, const CellGain *gain,
                                        int32_t cell, int32_t p, int32_t k) {
    const Segments *segments = kinetics->operators->segments;
    const int64_t stride = kinetics->stride;
    const double *smooth = gain->isotropic + p * kinetics->moment_size + k;
    const double *gains = gain->gains + p * kinetics->moment_size + k;
    double *const(*loss)[2] = kinetics->collisions[cell].loss[p].entry;
    const double rate = loss[0][0][k], moments[2] = {smooth[FULL_MEAN], smooth[FULL_IN_R * stride]};
    const double net[2] = {gains[FULL_MEAN] - rate * moments[0] - loss[0][1][k] * moments[1],
                           gains[FULL_IN_R * stride] - loss[1][0][k] * moments[0] -
                               loss[1][1][k] * moments[1]};
    const double in_x = rate * smooth[FULL_IN_X * stride];
    double(*inverse)[2] = segments->smoothing[p * segments->shells + k];
    return (ShellCollisions){{rate * moments[0] + inverse[0][0] * net[0] + inverse[0][1] * net[1],
                              in_x + segments->plain_smoothing[p * segments->shells + k] *
                                         (gains[FULL_IN_X * stride] - in_x),
                              rate * moments[1] + inverse[1][0] * net[0] + inverse[1][1] * net[1]},
                             rate};
}

/* One cell's work. The force is that of `forces[0]` on the operand, and in the Jacobian also that
 * of `forces[1]` on the base. */
typedef struct {
    const Segments *segments;
    const Force *forces[2];
    const double *pushed[2];
    int32_t pairs;
    bool pushes[2];
    double *outflows[2], *drifts; /* two arrays for each sense, and one for what stays inside */
    ShellCollisions *collisions; /* [shell][population]: each has a Quad of segments, so they fit */
    Combination how;
    const double *base;
    double *result;
} Job;

/* What leaves each segment, and what the force does to its slope in r without leaving. */
SPECIALISED void find_flows(const Job *job, Sense sense, bool first) {
    const Segments *segments = job->segments;
    const int64_t count = segments->count;
    const double sign = sense == FORWARD ? 1 : -1;
    const Block parts[2] = {job->forces[0]->part[0][sense],
                            job->forces[job->pairs - 1]->part[0][sense]};
    for (int64_t s = 0; s < count; s += QUAD) {
        Quad outflow[2] = {{0}}, inside = {0};
        for (int32_t pair = 0; pair < job->pairs; pair++) {
            Triple u;
            triple_load(job->pushed[pair], count, s, &u);
            full_find_outflow(segments, s, sense, &parts[pair], &u, outflow);
            const double *force = parts[pair].at[0];
            inside += QUAD_AT(segments->numbers[SEGMENT_DRIFT_0] + s) *
                          (force[0] * u.at[FULL_MEAN] + force[1] * u.at[FULL_IN_X]) +
                      QUAD_AT(segments->numbers[SEGMENT_DRIFT_1] + s) * force[0] * u.at[FULL_IN_R];
        }
        UNROLLED (q, 2)
            *(Quad *)(job->outflows[sense] + q * count + s) = outflow[q];
        inside = sign * inside - QUAD_AT(segments->numbers[SEGMENT_TRACE + sense] + s) * outflow[0];
        if (!first)
            inside += QUAD_AT(job->drifts + s);
        *(Quad *)(job->drifts + s) = inside;
    }
}

SPECIALISED void sum_block(const Job *shared, SegmentBlock block, const Block *own_stream,
                           const Streams *entering, ShellCollisions collisions) {
    const Job job = *shared;
    const Segments *segments = job.segments;
    const int64_t count = segments->count;
    for (int64_t s = block.first; s < block.end; s += QUAD) {
        Triple u, rate;
        triple_load(job.pushed[0], count, s, &u);
        const Quad states = QUAD_AT(segments->numbers[SEGMENT_STATES] + s);
        const Quad sloped = states * collisions.gained[FULL_IN_R];
        rate.at[FULL_MEAN] = states * collisions.gained[FULL_MEAN] +
                             sloped * QUAD_AT(segments->numbers[SEGMENT_CENTRE] + s);
        rate.at[FULL_IN_X] = states * collisions.gained[FULL_IN_X];
        rate.at[FULL_IN_R] = sloped * QUAD_AT(segments->numbers[SEGMENT_SPREAD] + s);
        full_add_streaming(segments, s, own_stream, &u, &rate);
        add_streams(segments, s, entering, &rate);
        UNROLLED (sense, 2) {
            if (!job.pushes[sense])
                continue;
            full_add_inflow(segments, s, (Sense)sense, job.outflows[sense], &rate);
            rate.at[FULL_MEAN] -= QUAD_AT(job.outflows[sense] + s);
            rate.at[FULL_IN_X] -= QUAD_AT(job.outflows[sense] + count + s);
        }
        if (job.pushes[FORWARD] || job.pushes[BACKWARD])
            rate.at[FULL_IN_R] += QUAD_AT(job.drifts + s);
        UNROLLED (q, FULL_COMPONENTS) {
            Quad total = job.how.rate_scale * (rate.at[q] - collisions.loss * u.at[q]) +
                         job.how.own_scale * u.at[q];
            if (job.base)
                total += job.how.base_scale * QUAD_AT(job.base + q * count + s);
            *(Quad *)(job.result + q * count + s) = total;
        }
    }
}

FOR_EACH_INSTRUCTION_SET
static void run_job(const Kinetics *kinetics, const Job *job, const CellGain *gain, int32_t cell,
                    const Streams entering[2]) {
    const Segments *segments = job->segments;
    if (job->pushes[FORWARD])
        find_flows(job, FORWARD, true);
    if (job->pushes[BACKWARD])
        find_flows(job, BACKWARD, !job->pushes[FORWARD]);
    for (int32_t k = 0; k < segments->shells; k++)
        for (int32_t p = 0; p < segments->populations; p++)
            job->collisions[k * segments->populations + p] =
                shell_collisions(kinetics, gain, cell, p, k);
    for (int32_t part = 0; part < 2 * SEGMENT_STRANDS; part++) {
        const Sense sense = (Sense)(part % 2);
        for (int32_t k = 0; k < segments->shells; k++)
            for (int32_t p = 0; p < segments->populations; p++)
                sum_block(job, segments_block(segments, part / 2, sense, k, p),
                          &kinetics->space[cell].stream[0][sense], &entering[sense],
                          job->collisions[k * segments->populations + p]);
    }
}

void full_rate_apply_cell(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                          Combination how, int32_t cell, double *result) {
    const Segments *segments = kinetics->operators->segments;
    const MeanField *operand = change ? change : field;
    const int64_t start = full_band_start(kinetics, cell), count = segments->count;
    double *scratch = kinetics_scratch(kinetics);
    Job job = {.segments = segments,
               .forces = {&field->forces[cell], &operand->forces[cell]},
               .pushed = {operand->values + start, field->values + start},
               .pairs = change ? 2 : 1,
               .outflows = {scratch, scratch + 2 * count},
               .drifts = scratch + 4 * count,
               .collisions = (ShellCollisions *)(scratch + 5 * count),
               .how = how,
               .base = how.base ? how.base + start : NULL,
               .result = result + start};
    for (int32_t sense = FORWARD; sense <= BACKWARD; sense++)
        job.pushes[sense] = job.forces[0]->pushes[0][sense] || job.forces[1]->pushes[0][sense];
    const Streams entering[2] = {inflows(kinetics, field, change, cell, LOW),
                                 inflows(kinetics, field, change, cell, HIGH)};
    run_job(kinetics, &job, &operand->sums[cell].gain, cell, entering);
    full_band_renew_image(kinetics, result + kinetics_row(kinetics, cell, 0));
}

double full_rate_side(const Kinetics *kinetics, const MeanField *field, const MeanField *change,
                      int32_t cell, int32_t side) {
    const Segments *segments = kinetics->operators->segments;
    const Sense entering = side == LOW ? FORWARD : BACKWARD;
    Streams lists[2] = {0};
    lists[entering] = inflows(kinetics, field, change, cell, side);
    add_stream(&lists[1 - entering], -1, &kinetics->space[cell].outflow[0][side],
               (change ? change : field)->values + full_band_start(kinetics, cell));
    Triple rate = {{{0}}};
    for (int32_t part = 0; part < 2 * SEGMENT_STRANDS; part++) {
        const SegmentBlock run = segments_run(segments, part / 2, (Sense)(part % 2));
        for (int64_t s = run.first; s < run.end; s += QUAD)
            add_streams(segments, s, &lists[part % 2], &rate);
    }
    return QUAD_TOTAL(rate.at[FULL_MEAN]);
}

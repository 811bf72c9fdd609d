/* With X a cell's blocks in space, F those of its force, A those in angle, R the factors in r and c
 * the population's anisotropy, the rate of change by transport is, summed over axes and senses ±:
 *
 *     c · X±  ⊗ A.along±  ⊗ R.velocity      from the cell itself, and from its upwind neighbour
 *     c · F±  ⊗ A.along±  ⊗ R.rise          where the force is along the electron's direction
 *     c · F±  ⊗ A.along∓  ⊗ R.fall          and where it is against it
 *     c · F±  ⊗ A.turn±   ⊗ R.turn          from the angle itself, and from its upwind neighbours
 */
#include "dg/kinetic/terms.h"

#include "base/simd.h"

#include <assert.h>
#include <string.h>

static const Ray *ray_of(const Kinetics *kinetics, const Row *row) {
    return &kinetics->operators->rays[row->ray];
}

static double anisotropy(const Kinetics *kinetics, const Row *row, int32_t axis) {
    return ray_of(kinetics, row)->population->anisotropy[axis];
}

/* The ray of the row's own population at another angle. */
static int32_t sibling(const Kinetics *kinetics, const Row *row, int32_t angle) {
    return ray_of(kinetics, row)->population->first_ray + angle;
}

/* Where the row's population starts, among rows that hold one for each population. */
static int64_t population_offset(const Kinetics *kinetics, const Row *row) {
    return ray_of(kinetics, row)->population_index * kinetics->row_size;
}

static Term *append(const Kinetics *kinetics, Row *row, int32_t axis, RadialKind kind,
                    const double *source, int32_t cell, int32_t ray) {
    assert(row->count < MAX_TERMS);
    Term *term = &row->terms[row->count++];
    RadialFactor *const *transport = ray_of(kinetics, row)->population->transport;
    term->factor = &transport[axis][kind];
    term->slot = (int32_t)kind + (transport[axis] == transport[0] ? 0 : RADIAL_KINDS);
    term->source = source;
    term->cell = cell;
    term->ray = ray;
    return term;
}

static Term *append_row(const Kinetics *kinetics, Row *row, int32_t axis, RadialKind kind,
                        const double *values, int32_t cell, int32_t ray) {
    return append(kinetics, row, axis, kind, values + kinetics_row(kinetics, cell, ray), cell, ray);
}

/* Sets the term's weight to scale · space ⊗ angle, or adds that to it. */
SPECIALISED void multiply_out(int32_t dimensions, Term *term, bool add, double scale,
                              const Block *space, const Block *angle) {
#pragma GCC unroll 5
    for (int32_t q = 0; q <= 2 * dimensions; q++) {
#pragma GCC unroll 5
        for (int32_t p = 0; p <= 2 * dimensions; p++) {
            const bool turned_q = q > dimensions, turned_p = p > dimensions;
            const double value =
                scale * space->at[turned_q ? 0 : q][turned_p ? 0 : p] *
                angle->at[turned_q ? q - dimensions : 0][turned_p ? p - dimensions : 0];
            term->weight[q][p] = add ? term->weight[q][p] + value : value;
        }
    }
}

/* For a flow through a side across `axis`. */
static void set_product(const Kinetics *kinetics, const Row *row, int32_t axis, Term *term,
                        double share, const Block *space, const Block *angle) {
    const double scale = share * anisotropy(kinetics, row, axis);
    if (kinetics->dimensions == 1)
        multiply_out(1, term, false, scale, space, angle);
    else
        multiply_out(2, term, false, scale, space, angle);
}

/* Adds to a term, which is appended when it is first needed. Axes share one if they share its
 * factor. */
SPECIALISED void gather(int32_t dimensions, const Kinetics *kinetics, Row *row, Term **term,
                        RadialKind kind, const double *values, int32_t source_ray, int32_t axis,
                        const Block *space, const Block *angle) {
    const double scale = anisotropy(kinetics, row, axis);
    if (*term && (*term)->factor == &ray_of(kinetics, row)->population->transport[axis][kind]) {
        multiply_out(dimensions, *term, true, scale, space, angle);
    } else {
        *term = append_row(kinetics, row, axis, kind, values, row->cell, source_ray);
        multiply_out(dimensions, *term, false, scale, space, angle);
    }
}

static Sense entering(int32_t side) {
    return side == LOW ? FORWARD : BACKWARD;
}

static void add_wall(const Kinetics *kinetics, const MeanField *operand, int32_t axis, int32_t side,
                     Row *row) {
    const AngleCell *angle = ray_of(kinetics, row)->angle;
    const Block *trace = &kinetics->space[row->cell].outflow[axis][side];
    const Block *inward = &angle->along[axis][entering(side)];
    const double specularity = grid_boundary(kinetics->grid, row->cell, axis, side)->specularity;
    if (specularity > 0) {
        Block mirrored = *inward;
        for (int32_t q = 0; q < 3; q++)
            mirrored.at[q][1 + axis] *= -1;
        Term *term = append_row(kinetics, row, axis, RADIAL_VELOCITY, operand->values, row->cell,
                                sibling(kinetics, row, angle->mirror[axis]));
        set_product(kinetics, row, axis, term, specularity, trace, &mirrored);
    }
    if (specularity < 1) {
        const double *source =
            operand->sums[row->cell].walls[face_of(axis, side)] + population_offset(kinetics, row);
        Term *term = append(kinetics, row, axis, RADIAL_VELOCITY, source, row->cell,
                            SOURCE_WALL - face_of(axis, side));
        set_product(kinetics, row, axis, term, 1 - specularity, trace, inward);
    }
}

SPECIALISED void add_streaming(int32_t dimensions, const Kinetics *kinetics,
                               const MeanField *operand, Row *row) {
    const AngleCell *angle = ray_of(kinetics, row)->angle;
    const SpaceCell *space = &kinetics->space[row->cell];
    Term *own = NULL;
    for (int32_t axis = 0; axis < dimensions; axis++) {
        for (int32_t side = LOW; side <= HIGH; side++) {
            const Sense sense = entering(side);
            if (!angle->moves[axis][sense])
                continue;
            gather(dimensions, kinetics, row, &own, RADIAL_VELOCITY, operand->values, row->ray,
                   axis, &space->stream[axis][sense], &angle->along[axis][sense]);
            const int32_t next = space->next[axis][side];
            if (next >= 0) {
                Term *term = append_row(kinetics, row, axis, RADIAL_VELOCITY, operand->values, next,
                                        row->ray);
                multiply_out(dimensions, term, false, anisotropy(kinetics, row, axis),
                             &space->inflow[axis][side], &angle->along[axis][sense]);
            } else if (grid_boundary(kinetics->grid, row->cell, axis, side)->terminal < 0) {
                add_wall(kinetics, operand, axis, side, row);
            }
        }
    }
}

FOR_EACH_INSTRUCTION_SET
static void dispatch_streaming(const Kinetics *kinetics, const MeanField *operand, Row *row) {
    if (kinetics->dimensions == 1)
        add_streaming(1, kinetics, operand, row);
    else
        add_streaming(2, kinetics, operand, row);
}

void terms_streaming(const Kinetics *kinetics, const MeanField *operand, Row *row) {
    dispatch_streaming(kinetics, operand, row);
}

/* A force along the electron's direction raises r, and one against it lowers r. This takes the axes
 * from `first` to before `end`, which share their factors. */
SPECIALISED void add_radial_flow(int32_t dimensions, const Kinetics *kinetics, const Force *force,
                                 const double *values, bool rises, int32_t first, int32_t end,
                                 Row *row) {
    const AngleCell *angle = ray_of(kinetics, row)->angle;
    Term *flow = NULL;
    for (int32_t axis = first; axis < end; axis++) {
        UNROLLED (sense, 2) {
            const int32_t moving = rises ? sense : 1 - sense;
            if (force->pushes[axis][sense] && angle->moves[axis][moving])
                gather(dimensions, kinetics, row, &flow, rises ? RADIAL_RISE : RADIAL_FALL, values,
                       row->ray, axis, &force->part[axis][sense], &angle->along[axis][moving]);
        }
    }
    if (!flow)
        return;
    Term *inflow = append_row(kinetics, row, first, rises ? RADIAL_RISE_INFLOW : RADIAL_FALL_INFLOW,
                              values, row->cell, row->ray);
    memcpy(inflow->weight, flow->weight,
           (size_t)component_in_r(dimensions) * sizeof flow->weight[0]);
}

/* Turning back is the turning of the opposite force. */
SPECIALISED void add_turning(int32_t dimensions, const Kinetics *kinetics, const Force *force,
                             const double *values, RadialKind kind, int32_t first, int32_t end,
                             Row *row) {
    const AngleCell *angle = ray_of(kinetics, row)->angle;
    for (int32_t from = 0; from <= 2 * dimensions; from++) {
        Term *turn = NULL;
        for (int32_t axis = first; axis < end; axis++) {
            UNROLLED (sense, 2) {
                const int32_t way = kind == RADIAL_TURN ? sense : 1 - sense;
                if (force->pushes[axis][sense] && angle->turns[axis][way][from])
                    gather(dimensions, kinetics, row, &turn, kind, values,
                           sibling(kinetics, row, angle->stencil[from]), axis,
                           &force->part[axis][sense], &angle->turn[axis][way][from]);
            }
        }
    }
}

SPECIALISED void add_force(int32_t dimensions, const Kinetics *kinetics, const Force *force,
                           const double *values, Row *row) {
    const Population *population = ray_of(kinetics, row)->population;
    const int32_t together = dimensions == 1 || population_transport_axes(population) == 2 ? 1 : 2;
    for (int32_t first = 0; first < dimensions; first += together) {
        const int32_t end = first + together;
        add_radial_flow(dimensions, kinetics, force, values, true, first, end, row);
        add_radial_flow(dimensions, kinetics, force, values, false, first, end, row);
        add_turning(dimensions, kinetics, force, values, RADIAL_TURN, first, end, row);
        if (population->turns_back)
            add_turning(dimensions, kinetics, force, values, RADIAL_TURN_BACK, first, end, row);
    }
}

FOR_EACH_INSTRUCTION_SET
static void dispatch_force(const Kinetics *kinetics, const Force *force, const double *values,
                           Row *row) {
    if (kinetics->dimensions == 1)
        add_force(1, kinetics, force, values, row);
    else
        add_force(2, kinetics, force, values, row);
}

void terms_forced(const Kinetics *kinetics, const Force *force, const double *values, Row *row) {
    dispatch_force(kinetics, force, values, row);
    if (kinetics->space[row->cell].at_contact)
        for (int32_t face = 0; face < 2 * kinetics->dimensions; face++)
            terms_neutral_inflow(kinetics, force, values, face_axis(face), face_side(face), row);
}

void terms_injected(const Kinetics *kinetics, Row *row) {
    if (kinetics->space[row->cell].at_contact)
        for (int32_t face = 0; face < 2 * kinetics->dimensions; face++)
            terms_thermal_inflow(kinetics, face_axis(face), face_side(face), row);
}

void terms_outflow(const Kinetics *kinetics, const double *values, int32_t axis, int32_t side,
                   Row *row) {
    const AngleCell *angle = ray_of(kinetics, row)->angle;
    set_product(kinetics, row, axis,
                append_row(kinetics, row, axis, RADIAL_VELOCITY, values, row->cell, row->ray), -1,
                &kinetics->space[row->cell].outflow[axis][side],
                &angle->along[axis][entering(1 - side)]);
}

void terms_neighbour_inflow(const Kinetics *kinetics, const double *values, int32_t axis,
                            int32_t side, Row *row) {
    const SpaceCell *space = &kinetics->space[row->cell];
    const int32_t next = space->next[axis][side];
    set_product(kinetics, row, axis,
                append_row(kinetics, row, axis, RADIAL_VELOCITY, values, next, row->ray), 1,
                &space->inflow[axis][side],
                &ray_of(kinetics, row)->angle->along[axis][entering(side)]);
}

void terms_neutral_inflow(const Kinetics *kinetics, const Force *force, const double *values,
                          int32_t axis, int32_t side, Row *row) {
    const AngleCell *angle = ray_of(kinetics, row)->angle;
    if (force->neutral[axis][side] == 0 || !angle->moves[axis][entering(side)])
        return;
    set_product(kinetics, row, axis,
                append_row(kinetics, row, axis, RADIAL_VELOCITY, values, row->cell, row->ray),
                force->neutral[axis][side], &kinetics->space[row->cell].inflow[axis][side],
                &angle->along[axis][entering(side)]);
}

void terms_thermal_inflow(const Kinetics *kinetics, int32_t axis, int32_t side, Row *row) {
    const AngleCell *angle = ray_of(kinetics, row)->angle;
    const Boundary *boundary = grid_boundary(kinetics->grid, row->cell, axis, side);
    if (boundary->terminal < 0 || grid_is_neutral(kinetics->grid, boundary) ||
        !angle->moves[axis][entering(side)])
        return;
    Term *term = append(kinetics, row, axis, RADIAL_VELOCITY,
                        kinetics->maxwellian + population_offset(kinetics, row), row->cell,
                        SOURCE_MAXWELLIAN);
    set_product(kinetics, row, axis, term, boundary->electrons,
                &kinetics->space[row->cell].inflow[axis][side],
                &angle->along[axis][entering(side)]);
}

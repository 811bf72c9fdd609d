#include "dg/kinetic/force.h"

#include <string.h>

/* force±[i][j] = ⟨W χᵢ χⱼ max(±F, 0)⟩, in the notation of space.c.
 *
 * Sums the force into its two signed parts. A `whole` force has its own signs, which are recorded;
 * a change of one takes those that it already holds. */
static void split_force(const SpaceCell *cell, int32_t dimensions, int32_t axis,
                        const double linear[3], bool whole, Force *force) {
    const int32_t across = dimensions == 2 ? SPAN_POINTS : 1;
    double along_y[SPAN_POINTS] = {0};
    for (int32_t j = 0; dimensions == 2 && j < across; j++)
        along_y[j] = span_basis(&cell->spans[1], cell->spans[1].point[j]);
    for (int32_t i = 0; i < SPAN_POINTS; i++) {
        const double along_x = span_basis(&cell->spans[0], cell->spans[0].point[i]);
        for (int32_t j = 0; j < across; j++) {
            const double basis[3] = {1, along_x, along_y[j]};
            const double value = linear[0] + linear[1] * basis[1] + linear[2] * basis[2] +
                                 (whole ? cell->force_bend[axis][i][j] : 0);
            const uint64_t bit = UINT64_C(1) << (i * SPAN_POINTS + j);
            if (whole && value < 0)
                force->backward[axis] |= bit;
            if (value == 0)
                continue;
            const Sense sense = force->backward[axis] & bit ? BACKWARD : FORWARD;
            const double share = (sense == FORWARD ? value : -value) * cell->spans[0].weighted[i] *
                                 (dimensions == 2 ? cell->spans[1].weighted[j] : 1);
            force->pushes[axis][sense] = true;
            for (int32_t q = 0; q < 3; q++)
                for (int32_t p = 0; p < 3; p++)
                    force->part[axis][sense].at[q][p] += share * basis[q] * basis[p];
        }
    }
}

static void set_forces(const Kinetics *kinetics, int32_t cell, const double *field, bool whole,
                       Force *force) {
    const SpaceCell *space = &kinetics->space[cell];
    for (int32_t axis = 0; axis < kinetics->dimensions; axis++) {
        double linear[3];
        space_force(space, kinetics->dimensions, kinetics->operators->scales.thermal_energy,
                    &field[axis * kinetics->poisson.modes], linear);
        for (int32_t q = 0; whole && q < 3; q++)
            linear[q] += space->force_offset[axis][q];
        split_force(space, kinetics->dimensions, axis, linear, whole, force);
    }
}

void force_set(const Kinetics *kinetics, int32_t cell, const double *field, double density,
               Force *force) {
    *force = (Force){.density = density};
    set_forces(kinetics, cell, field, true, force);
    if (kinetics->grid->contacts != CONTACTS_NEUTRAL)
        return;
    for (int32_t face = 0; face < 2 * kinetics->dimensions; face++) {
        const Boundary *boundary =
            grid_boundary(kinetics->grid, cell, face_axis(face), face_side(face));
        if (grid_is_neutral(kinetics->grid, boundary))
            force->neutral[face_axis(face)][face_side(face)] = boundary->electrons / density;
    }
}

void force_set_change(const Kinetics *kinetics, int32_t cell, const Force *base,
                      const double *field, double density, Force *change) {
    *change = (Force){.density = density};
    memcpy(change->backward, base->backward, sizeof base->backward);
    set_forces(kinetics, cell, field, false, change);
    for (int32_t face = 0; face < 2 * kinetics->dimensions; face++)
        if (base->neutral[face_axis(face)][face_side(face)] != 0)
            change->neutral[face_axis(face)][face_side(face)] =
                -base->neutral[face_axis(face)][face_side(face)] * density / base->density;
}

#include "solver/coarse_space.h"

#include "base/simd.h"

#include <math.h>
#include <string.h>

/* The direct solve costs the cube of the number of groups. Slow modes are at low energy, so shells
 * stay single there and merge further out. */
int32_t coarse_space_groups(const Operators *operators) {
    const int32_t shells = operators->r.cells;
    const int32_t most = operators->dimensions == 1 ? 36 : 16;
    return shells < most ? shells : most;
}

static int32_t group_start(int32_t shells, int32_t groups, int32_t group) {
    const double fraction = (double)group / groups;
    return group + (int32_t)((shells - groups) * pow(fraction, 4));
}

/* The group's basis is orthonormal under its shells' weights, joined continuously. */
static void join_shells(const Shell *shells, int32_t count, int32_t group, Membership *members) {
    double mass = 0, centre = 0, variance = 0, level = 1;
    for (int32_t k = 0; k < count; k++) {
        members[k].spread[0][0] = level * shells[k].mass;
        mass += members[k].spread[0][0];
        centre += members[k].spread[0][0] * shells[k].centre;
        if (shells[k].weight == SHELL_MAXWELLIAN)
            level *= exp(shells[k].band[0] - shell_energy(&shells[k], shells[k].high));
    }
    centre /= mass;
    for (int32_t k = 0; k < count; k++)
        variance += members[k].spread[0][0] / mass *
                    (pow(shells[k].centre - centre, 2) + pow(shells[k].spread, 2));
    for (int32_t k = 0; k < count; k++) {
        const double share = members[k].spread[0][0] / mass;
        const double offset = (shells[k].centre - centre) / sqrt(variance);
        const double slope = shells[k].spread / sqrt(variance);
        members[k] = (Membership){
            group, {{share, share * offset}, {0, share * slope}}, {{1, 0}, {offset, slope}}};
    }
}

Status coarse_space_new(Arena *arena, const Kinetics *kinetics, CoarseSpace *space) {
    const int32_t shells = kinetics->operators->r.cells,
                  groups = coarse_space_groups(kinetics->operators);
    *space = (CoarseSpace){kinetics, groups, groups * kinetics->components, NULL};
    ALLOCATE(arena, space->shells, shells);
    for (int32_t group = 0; group < groups; group++) {
        const int32_t first = group_start(shells, groups, group);
        join_shells(kinetics->operators->shells + first,
                    group_start(shells, groups, group + 1) - first, group, space->shells + first);
    }
    return STATUS_OK;
}

Embedding coarse_space_embedding(const Kinetics *kinetics, int32_t angle) {
    const int32_t dimensions = kinetics->dimensions;
    Embedding embedding = {{{0}}};
    for (int32_t mode = 0; mode <= dimensions; mode++)
        embedding.at[mode][mode] = 1;
    for (int32_t axis = 0; axis < dimensions; axis++) {
        const double *direction = kinetics->operators->angles[angle].direction[axis];
        embedding.at[0][dimensions + 1 + axis] = direction[0];
        for (int32_t slope = 1; slope <= dimensions; slope++)
            embedding.at[dimensions + slope][dimensions + 1 + axis] = direction[slope];
    }
    return embedding;
}

/* Adds the embedding times a coarse row to a fine one, or its transpose the other way. */
FOR_EACH_INSTRUCTION_SET
static void transfer(const Kinetics *kinetics, int32_t angle, bool transposed, double scale,
                     const double *restrict from, double *restrict to) {
    const Embedding embedding = coarse_space_embedding(kinetics, angle);
    const int64_t stride = kinetics->stride, slope = kinetics->components - 1;
    for (int64_t fine = 0; fine <= slope; fine++) {
        for (int64_t coarse = 0; coarse <= slope; coarse++) {
            const double entry =
                fine == slope || coarse == slope ? fine == coarse : embedding.at[fine][coarse];
            if (entry == 0)
                continue;
            const double *source = from + (transposed ? fine : coarse) * stride;
            double *target = to + (transposed ? coarse : fine) * stride;
#pragma omp simd
            for (int64_t k = 0; k < stride; k++)
                target[k] += scale * entry * source[k];
        }
    }
}

void coarse_space_restrict(const CoarseSpace *space, const double *rows, double *work,
                           double *coarse) {
    const Kinetics *kinetics = space->kinetics;
    const int64_t stride = kinetics->stride, slope = kinetics->components - 1;
    memset(work, 0, (size_t)kinetics->row_size * sizeof *work);
    memset(coarse, 0, (size_t)space->cell_size * sizeof *coarse);
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++)
        transfer(kinetics, angle, true, kinetics->operators->angles[angle].weight,
                 rows + angle * kinetics->row_size, work);
    for (int64_t k = 0; k < kinetics->operators->r.cells; k++) {
        const Membership *member = &space->shells[k];
        double *group = coarse + member->group * (slope + 1);
        for (int64_t q = 0; q < slope; q++)
            group[q] += work[q * stride + k];
        group[slope] +=
            member->gather[1][0] * work[k] + member->gather[1][1] * work[slope * stride + k];
    }
}

void coarse_space_prolong_add(const CoarseSpace *space, const double *coarse, double *work,
                              double *rows) {
    const Kinetics *kinetics = space->kinetics;
    const int64_t stride = kinetics->stride, slope = kinetics->components - 1;
    memset(work, 0, (size_t)kinetics->row_size * sizeof *work);
    for (int64_t k = 0; k < kinetics->operators->r.cells; k++) {
        const Membership *member = &space->shells[k];
        const double *group = coarse + member->group * (slope + 1);
        for (int64_t q = 0; q < slope; q++)
            work[q * stride + k] = member->spread[0][0] * group[q];
        work[k] += member->spread[0][1] * group[slope];
        work[slope * stride + k] = member->spread[1][1] * group[slope];
    }
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++)
        transfer(kinetics, angle, false, 1, work, rows + angle * kinetics->row_size);
}

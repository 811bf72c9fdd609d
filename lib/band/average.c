#include "band/average.h"

#include <math.h>

/* Under the weight of any one point of epm's, so that a file cut short is noticed. */
static const double WEIGHT_TOLERANCE = 2e-4;

/* A point on the equator belongs half to each hemisphere. */
static double forward_share(double mu) {
    return mu == 0 ? 0.5 : mu > 0;
}

static Status check_whole(const Spheres *spheres, size_t first, size_t end) {
    double forward = 0, backward = 0;
    for (size_t i = first; i < end; i++) {
        forward += spheres->weight[i] * forward_share(spheres->mu[i]);
        backward += spheres->weight[i] * forward_share(-spheres->mu[i]);
    }
    if (fabs(forward - 0.5) < WEIGHT_TOLERANCE && fabs(backward - 0.5) < WEIGHT_TOLERANCE)
        return STATUS_OK;
    return INVALID(
        "the sphere of radius %g /nm is incomplete: its hemispheres' weights sum to %.4f "
        "and %.4f, not 0.5 each; give all its points",
        spheres->k[first], forward, backward);
}

/* Appends the sphere whose rows run from `first` up to `end`. */
static void average_one(const Spheres *spheres, size_t first, size_t end, Cover cover,
                        Average *average) {
    double total = 0, sum = 0, square_sum = 0;
    for (size_t i = first; i < end; i++) {
        const double weight =
            spheres->weight[i] * (cover == COVER_HEMISPHERE ? forward_share(spheres->mu[i]) : 1);
        total += weight;
        sum += weight * spheres->energy[i];
        square_sum += weight * spheres->energy[i] * spheres->energy[i];
    }
    const double mean = sum / total, variance_sum = square_sum - sum * mean;
    average->k[average->count] = spheres->k[first];
    average->energy[average->count] = mean;
    average->deviation[average->count++] = variance_sum > 0 ? variance_sum / square_sum : 0;
}

Status average_spheres(Arena *arena, const Spheres *spheres, Cover cover, Average *average) {
    average->count = 0;
    ALLOCATE(arena, average->k, spheres->count);
    ALLOCATE(arena, average->energy, spheres->count);
    ALLOCATE(arena, average->deviation, spheres->count);
    for (size_t first = 0, end = 1; end <= spheres->count; end++)
        if (end == spheres->count || spheres->k[end] != spheres->k[first]) {
            TRY(check_whole(spheres, first, end));
            average_one(spheres, first, end, cover, average);
            first = end;
        }
    return STATUS_OK;
}

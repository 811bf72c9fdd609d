#include "dg/operator/radial_factor.h"

Status radial_factor_new(Arena *arena, int64_t stride, int32_t offset, RadialFactor *factor) {
    double *entries = NULL;
    ALLOCATE(arena, entries, 4 * stride);
    *factor = (RadialFactor){
        offset, {{entries, entries + stride}, {entries + 2 * stride, entries + 3 * stride}}};
    return STATUS_OK;
}

void radial_factor_add(const RadialFactor *factor, int32_t k, double value, double test,
                       double trial) {
    factor->entry[0][0][k] += value;
    factor->entry[0][1][k] += value * trial;
    factor->entry[1][0][k] += value * test;
    factor->entry[1][1][k] += value * test * trial;
}

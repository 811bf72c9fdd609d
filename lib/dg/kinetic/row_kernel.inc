/* The row kernel for one vector width. row_kernel.c includes this once for each, having defined
 * LANES, TARGET (function attributes) and NAMED(name). */

typedef double NAMED(Vector) __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define VECTOR NAMED(Vector)
#define AT(pointer) (*(const VECTOR *)(pointer))

/* Terms that share a radial factor are weighted and summed first, and take the factor once.
 * `in_r` is component_in_r. */
TARGET SPECIALISED void NAMED(add_run)(int32_t in_r, int64_t stride, int64_t k, const Run *run,
                                       VECTOR *rate) {
    VECTOR mean[MAX_COMPONENTS - 1] = {{0}}, tilt[MAX_COMPONENTS - 1] = {{0}};
    for (const Term *term = run->first; term < run->end; term++) {
        const double *source = term->source + k;
        const VECTOR along_r = AT(source + in_r * stride);
        UNROLLED (p, in_r + 1)
            __builtin_prefetch(source + p * stride + SIMD_LANES);
        UNROLLED (q, in_r)
            tilt[q] += term->weight[q][0] * along_r;
        UNROLLED (p, in_r) {
            const VECTOR value = AT(source + p * stride);
            UNROLLED (q, in_r)
                mean[q] += term->weight[q][p] * value;
        }
    }
    const double *radial = run->radial + k;
    UNROLLED (q, in_r)
        rate[q] = rate[q] + AT(radial + stride) * tilt[q] + AT(radial) * mean[q];
    rate[in_r] = rate[in_r] + AT(radial + 3 * stride) * tilt[0] + AT(radial + 2 * stride) * mean[0];
}

/* A flow along r and its inflow share a weight, so there the radial factors go first. */
TARGET SPECIALISED void NAMED(add_flow)(int32_t in_r, int64_t stride, int64_t k, const Run *run,
                                        VECTOR *rate) {
    const Term *term = run->first;
    const double *source = term->source + k, *beside = source + run->offset;
    const double *own = run->radial + k, *inflow = run->inflow + k;
    const VECTOR along_r = AT(source + in_r * stride), beside_r = AT(beside + in_r * stride);
    UNROLLED (p, in_r) {
        const VECTOR here = AT(source + p * stride), there = AT(beside + p * stride);
        VECTOR mean = AT(own) * here + AT(inflow) * there;
        VECTOR tilt = AT(own + 2 * stride) * here + AT(inflow + 2 * stride) * there;
        if (p == 0) {
            mean = mean + AT(own + stride) * along_r + AT(inflow + stride) * beside_r;
            tilt = tilt + AT(own + 3 * stride) * along_r + AT(inflow + 3 * stride) * beside_r;
        }
        UNROLLED (q, in_r)
            rate[q] += term->weight[q][p] * mean;
        rate[in_r] += term->weight[0][p] * tilt;
    }
}

/* The first harmonic is 1. */
TARGET SPECIALISED void NAMED(add_collisions)(int32_t dimensions, int64_t stride, int64_t k,
                                              const RowSum *sum, VECTOR *rate) {
    const int32_t in_r = component_in_r(dimensions);
    const int64_t gain_in_r = moment_component_in_r(dimensions) * stride;
    const double *loss = sum->loss->entry[0][0] + k, *own = sum->own + k, *gain = sum->gains + k;
    UNROLLED (q, spatial_components(dimensions))
        rate[q] += AT(gain + q * stride);
    UNROLLED (q, in_r)
        rate[q] -= AT(loss) * AT(own + q * stride);
    rate[COMPONENT_MEAN] -= AT(loss + stride) * AT(own + in_r * stride);
    rate[in_r] += AT(gain + gain_in_r) - AT(loss + 2 * stride) * AT(own) -
                  AT(loss + 3 * stride) * AT(own + in_r * stride);
    for (int32_t h = 1; h < sum->harmonic_count; h++) {
        const HarmonicPiece *harmonic = &sum->harmonics[h];
        gain += moment_components(dimensions) * stride;
        rate[COMPONENT_MEAN] += harmonic->linear[0] * AT(gain);
        UNROLLED (axis, dimensions) {
            const int32_t in_space = component_in_space(axis);
            rate[component_in_angle(dimensions, axis)] += harmonic->linear[1 + axis] * AT(gain);
            rate[in_space] += harmonic->constant * AT(gain + in_space * stride);
        }
        rate[in_r] += harmonic->constant * AT(gain + gain_in_r);
    }
}

TARGET SPECIALISED void NAMED(sum_row)(int32_t dimensions, int64_t stride, const Row *row,
                                       const RowSum *sum, double *result) {
    const int32_t in_r = component_in_r(dimensions);
    const RowSum how = *sum;
    Streams streams;
    find_streams(row, sum, result, &streams);
    Run runs[MAX_TERMS];
    const Run *runs_end = find_runs(row, runs);
    for (int64_t k = 0; k < stride; k += LANES) {
        for (int32_t s = 0; k % SIMD_LANES == 0 && s < streams.count; s++)
            UNROLLED (q, in_r + 1)
                __builtin_prefetch(streams.next[s] + k * (in_r + 1) + q * SIMD_LANES);
        VECTOR rate[MAX_COMPONENTS] = {{0}};
        for (const Run *run = runs; run < runs_end; run++) {
            if (run->inflow)
                NAMED(add_flow)(in_r, stride, k, run, rate);
            else
                NAMED(add_run)(in_r, stride, k, run, rate);
        }
        if (how.own)
            NAMED(add_collisions)(dimensions, stride, k, &how, rate);
        UNROLLED (q, in_r + 1) {
            VECTOR total = how.rate_scale * rate[q];
            if (how.own)
                total += how.own_scale * AT(how.own + q * stride + k);
            if (how.base)
                total += how.base_scale * AT(how.base + q * stride + k);
            *(VECTOR *)(result + q * stride + k) = total;
        }
    }
}

TARGET static void NAMED(line)(int64_t stride, const Row *row, const RowSum *sum, double *result) {
    NAMED(sum_row)(1, stride, row, sum, result);
}

TARGET static void NAMED(plane)(int64_t stride, const Row *row, const RowSum *sum, double *result) {
    NAMED(sum_row)(2, stride, row, sum, result);
}

#undef AT
#undef VECTOR
#undef NAMED
#undef TARGET
#undef LANES

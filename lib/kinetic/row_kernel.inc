/* The row kernel for one vector width. row_kernel.c includes this once for each, having defined
 * LANES, TARGET (function attributes) and NAMED(name). */

typedef double NAMED(Vector) __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
#define VECTOR NAMED(Vector)
#define AT(pointer) (*(const VECTOR *)(pointer))
#define EACH(i, count) _Pragma("GCC unroll 6") for (int32_t i = 0; i < (count); i++)

/* `slope` is the index of the slope in r, and the number of other components. */
TARGET SPECIALISED void NAMED(add_term)(int32_t slope, int64_t stride, int64_t k, const Term *term,
                                        VECTOR *rate) {
    const double *radial = term->factor->entry[0][0] + k;
    const double *source = term->source + k + term->factor->shift;
    const VECTOR along_r = AT(source + slope * stride);
    VECTOR value[MAX_COMPONENTS - 1];
    EACH(p, slope) value[p] = AT(source + p * stride);

    VECTOR mean = term->weight[0][0] * value[0];
    EACH(p, slope - 1) mean += term->weight[0][p + 1] * value[p + 1];
    const VECTOR tilt = term->weight[0][0] * along_r;
    rate[0] += AT(radial) * mean + AT(radial + stride) * tilt;
    rate[slope] += AT(radial + 2 * stride) * mean + AT(radial + 3 * stride) * tilt;

    EACH(p, slope) value[p] *= AT(radial);
    value[0] += AT(radial + stride) * along_r;
    EACH(q, slope - 1) EACH(p, slope) rate[q + 1] += term->weight[q + 1][p] * value[p];
}

TARGET SPECIALISED void NAMED(sum_row)(int32_t dimensions, int64_t stride, const Row *row,
                                       const RowSum *sum, double *result) {
    const int32_t slope = 2 * dimensions + 1;
    const RowSum how = *sum;
    for (int64_t k = 0; k < stride; k += LANES) {
        VECTOR rate[MAX_COMPONENTS] = {{0}};
        for (int32_t t = 0; t < row->count; t++)
            NAMED(add_term)(slope, stride, k, &row->terms[t], rate);
        if (how.own) {
            const double *loss = how.loss->entry[0][0] + k, *own = how.own + k;
            EACH(q, dimensions + 1) rate[q] += AT(how.gain + q * stride + k);
            EACH(q, slope) rate[q] -= AT(loss) * AT(own + q * stride);
            rate[0] -= AT(loss + stride) * AT(own + slope * stride);
            rate[slope] += AT(how.gain + slope * stride + k) - AT(loss + 2 * stride) * AT(own) -
                           AT(loss + 3 * stride) * AT(own + slope * stride);
        }
        EACH(q, slope + 1) {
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

#undef EACH
#undef AT
#undef VECTOR
#undef NAMED
#undef TARGET
#undef LANES

#include "dg/kinetic/row_kernel.h"

#include "base/simd.h"

/* Neighbouring terms that can share work: several with one factor, or a flow and its inflow. */
typedef struct {
    const Term *first, *end;
    const double *radial, *inflow; /* the factors' entries; `inflow` is NULL for the first kind */
    int64_t offset;
} Run;

/* Returns the end of the runs. */
static const Run *find_runs(const Row *row, Run *run) {
    const Term *const last = row->terms + row->count;
    for (const Term *term = row->terms; term < last; term = run++->end) {
        *run = (Run){term, term + 1, term->factor->entry[0][0], NULL, 0};
        if (run->end < last && run->end->factor->offset != 0) {
            run->inflow = run->end->factor->entry[0][0];
            run->offset = run->end++->factor->offset;
        }
        while (!run->inflow && run->end < last && run->end->factor == term->factor)
            run->end++;
    }
    return run;
}

/* The rows that the next call will take from far memory. It reads each at several places at once,
 * a pattern that hardware prefetchers miss. */
typedef struct {
    const double *next[16];
    int32_t count;
} Streams;

static void add_stream(Streams *streams, const double *next) {
    for (int32_t s = 0; s < streams->count; s++)
        if (streams->next[s] == next)
            return;
    if (streams->count < (int32_t)COUNT_OF(streams->next))
        streams->next[streams->count++] = next;
}

static void find_streams(const Row *row, const RowSum *sum, const double *result,
                         Streams *streams) {
    streams->count = 0;
    if (sum->ahead == 0)
        return;
    add_stream(streams, result + sum->ahead);
    if (sum->base)
        add_stream(streams, sum->base + sum->ahead);
    for (int32_t t = 0; t < row->count; t++)
        if (row->terms[t].ray >= row->ray)
            add_stream(streams, row->terms[t].source + sum->ahead);
}

#define LANES 2
#define TARGET
#define NAMED(name) name##_baseline
#include "dg/kinetic/row_kernel.inc"

#ifdef __x86_64__

#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define NAMED(name) name##_avx2
#include "dg/kinetic/row_kernel.inc"

#define LANES 8
#define TARGET __attribute__((target("avx512f")))
#define NAMED(name) name##_avx512
#include "dg/kinetic/row_kernel.inc"

InstructionSet row_kernel_instruction_set(void) {
    if (__builtin_cpu_supports("avx512f"))
        return SIMD_AVX512;
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? SIMD_AVX2
                                                                           : SIMD_BASELINE;
}

static RowKernel *const KERNELS[][2] = {
    {line_baseline, plane_baseline}, {line_avx2, plane_avx2}, {line_avx512, plane_avx512}};

#else

InstructionSet row_kernel_instruction_set(void) {
    return SIMD_BASELINE;
}

static RowKernel *const KERNELS[][2] = {{line_baseline, plane_baseline}};

#endif

RowKernel *row_kernel(int32_t dimensions, InstructionSet set) {
    return KERNELS[set][dimensions - 1];
}

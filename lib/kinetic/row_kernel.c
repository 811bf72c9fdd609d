#include "kinetic/row_kernel.h"

#include "base/simd.h"

#define LANES 2
#define TARGET
#define NAMED(name) name##_baseline
#include "kinetic/row_kernel.inc"

#ifdef __x86_64__

#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define NAMED(name) name##_avx2
#include "kinetic/row_kernel.inc"

#define LANES 8
#define TARGET __attribute__((target("avx512f")))
#define NAMED(name) name##_avx512
#include "kinetic/row_kernel.inc"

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

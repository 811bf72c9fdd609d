#include "numeric/conserving_lu.h"

#include "base/simd.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static const double LEAST_PIVOT = 1e-300, LARGEST_UNKNOWN = 1e120;

#define NAME(name) name##_single
#define NUMBER double
#define SIZE 1
#include "numeric/conserving_lu.inc"

#define NAME(name) name##_pair
#define NUMBER double
#define SIZE 2
#include "numeric/conserving_lu.inc" /* NOLINT(readability-duplicate-include): a template */

#define NAME(name) name##_complex_pair
#define NUMBER double complex
#define SIZE 2
#include "numeric/conserving_lu.inc" /* NOLINT(readability-duplicate-include) */

static size_t block_doubles(LuKind kind) {
    const size_t doubles[] = {[LU_SINGLE] = 1, [LU_PAIR] = 4, [LU_COMPLEX_PAIR] = 8};
    return doubles[kind];
}

/* The three parts of the matrix follow each other in memory. */
static size_t matrix_doubles(const ConservingLu *lu) {
    return (size_t)lu->lattice->nodes * (1 + 2 * (size_t)lu->lattice->slots) *
           block_doubles(lu->kind);
}

Status conserving_lu_new(Arena *arena, LuKind kind, const Lattice *lattice,
                         const Elimination *pattern, ConservingLu *lu) {
    const size_t over_nodes = (size_t)lattice->nodes * block_doubles(kind);
    *lu = (ConservingLu){.kind = kind, .lattice = lattice, .pattern = pattern};
    ALLOCATE(arena, lu->own, matrix_doubles(lu));
    lu->forward = lu->own + over_nodes;
    lu->backward = lu->forward + (size_t)lattice->slots * over_nodes;
    ALLOCATE(arena, lu->lower, (size_t)elimination_blocks(pattern) * block_doubles(kind));
    ALLOCATE(arena, lu->upper, (size_t)elimination_blocks(pattern) * block_doubles(kind));
    ALLOCATE(arena, lu->leaks, over_nodes);
    ALLOCATE(arena, lu->work, 2 * over_nodes);
    return STATUS_OK;
}

void conserving_lu_clear(const ConservingLu *lu) {
    memset(lu->own, 0, matrix_doubles(lu) * sizeof *lu->own);
}

void conserving_lu_factor(const ConservingLu *lu) {
    if (lu->kind == LU_SINGLE)
        factor_single(lu);
    else if (lu->kind == LU_PAIR)
        factor_pair(lu);
    else
        factor_complex_pair(lu);
}

void conserving_lu_solve(const ConservingLu *lu, double *vector) {
    if (lu->kind == LU_SINGLE)
        solve_single(lu, vector);
    else if (lu->kind == LU_PAIR)
        solve_pair(lu, vector);
    else
        solve_complex_pair(lu, (double complex *)vector);
}

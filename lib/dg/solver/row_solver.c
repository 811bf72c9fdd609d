#include "dg/solver/row_solver.h"

#include "base/simd.h"

/* A block's columns are worked on in whole quads, and stored end to end. What a last quad reads
 * past its column's end is never used. */
typedef float StoredQuad __attribute__((vector_size(16), aligned(4), may_alias));

#define QUADS(size) (((size) + 3) / 4)
#define ELEMENT(column, i) (column)[(i) / 4][(i) % 4]

typedef struct {
    Quad column[MAX_COMPONENTS][QUADS(MAX_COMPONENTS)];
} Matrix;

/* A term's weight as a block, split by the part of the radial factor that each row takes. */
typedef struct {
    const RadialFactor *factor;
    Quad column[MAX_COMPONENTS - 1][2][QUADS(MAX_COMPONENTS)]; /* [trial][test is the r-slope] */
} Pattern;

int64_t row_solver_size(const Kinetics *kinetics) {
    return (int64_t)kinetics->operators->r.cells * kinetics->components * kinetics->components +
           QUAD;
}

SPECIALISED void add_to_pattern(int32_t size, double scale, const Term *term, Pattern *pattern) {
    UNROLLED (p, size - 1) {
        UNROLLED (q, size - 1)
            ELEMENT(pattern->column[p][0], q) += scale * term->weight[q][p];
        ELEMENT(pattern->column[p][1], size - 1) += scale * term->weight[0][p];
    }
}

SPECIALISED void add_pattern(int32_t size, const Pattern *pattern, int32_t k, Matrix *matrix) {
    UNROLLED (p, size) {
        const int32_t slope = p == size - 1, trial = slope ? 0 : p;
        const double mean_part = pattern->factor->entry[0][slope][k];
        const double slope_part = pattern->factor->entry[1][slope][k];
        UNROLLED (h, QUADS(size)) {
            matrix->column[p][h] += mean_part * pattern->column[trial][0][h] +
                                    slope_part * pattern->column[trial][1][h];
        }
    }
}

/* Gauss–Jordan on columns. Upwinding makes the blocks positive, so they need no pivoting. */
SPECIALISED void invert(int32_t size, Matrix *matrix, Matrix *inverse) {
    UNROLLED (p, size)
        UNROLLED (h, QUADS(size)) {
            inverse->column[p][h] =
                (Quad){p == 4 * h, p == 4 * h + 1, p == 4 * h + 2, p == 4 * h + 3};
        }
    UNROLLED (p, size) {
        const double scale = 1 / ELEMENT(matrix->column[p], p);
        UNROLLED (h, QUADS(size)) {
            matrix->column[p][h] *= scale;
            inverse->column[p][h] *= scale;
        }
        UNROLLED (other, size) {
            if (other == p)
                continue;
            const double factor = ELEMENT(matrix->column[other], p);
            UNROLLED (h, QUADS(size)) {
                matrix->column[other][h] -= factor * matrix->column[p][h];
                inverse->column[other][h] -= factor * inverse->column[p][h];
            }
        }
    }
}

SPECIALISED void clear(int32_t size, Matrix *matrix) {
    UNROLLED (p, size)
        UNROLLED (h, QUADS(size))
            matrix->column[p][h] = (Quad){0};
}

/* result += scale · left · right */
SPECIALISED void add_product(int32_t size, double scale, const Matrix *left, const Matrix *right,
                             Matrix *result) {
    UNROLLED (p, size)
        UNROLLED (j, size)
            UNROLLED (h, QUADS(size)) {
                result->column[p][h] += scale * ELEMENT(right->column[p], j) * left->column[j][h];
            }
}

SPECIALISED void store(int32_t size, const Matrix *matrix, int64_t k, float *blocks) {
    float *target = blocks + k * size * size;
    UNROLLED (p, size)
        UNROLLED (h, QUADS(size)) {
            *(StoredQuad *)(target + p * size + h * QUAD) =
                __builtin_convertvector(matrix->column[p][h], StoredQuad);
        }
}

/* Patterns by where they stand in the matrix. */
typedef struct {
    const Pattern *patterns[MAX_FACTORS + 1];
    int32_t count;
} Diagonal;

/* The row's own terms, merged by factor, then the loss. Those on the diagonal are negated. */
typedef struct {
    Pattern patterns[MAX_FACTORS + 1];
    Diagonal rise, main, fall; /* from the shell below, from itself and from the one above */
} OwnTerms;

SPECIALISED Pattern *start_pattern(OwnTerms *own, int32_t slot, const RadialFactor *factor) {
    Diagonal *diagonal = factor->offset < 0   ? &own->rise
                         : factor->offset > 0 ? &own->fall
                                              : &own->main;
    own->patterns[slot] = (Pattern){.factor = factor};
    diagonal->patterns[diagonal->count++] = &own->patterns[slot];
    return &own->patterns[slot];
}

SPECIALISED void gather_own(int32_t size, const Kinetics *kinetics, const Row *row, OwnTerms *own) {
    bool started[MAX_FACTORS] = {false};
    own->rise.count = own->main.count = own->fall.count = 0;
    for (int32_t t = 0; t < row->count; t++) {
        const Term *term = &row->terms[t];
        if (!term_is_own(row, term))
            continue;
        if (!started[term->slot])
            start_pattern(own, term->slot, term->factor);
        started[term->slot] = true;
        add_to_pattern(size, term->factor->offset == 0 ? -1 : 1, term, &own->patterns[term->slot]);
    }
    Term identity = {0};
    UNROLLED (q, size - 1)
        identity.weight[q][q] = 1;
    const int32_t population = kinetics->operators->rays[row->ray].population_index;
    add_to_pattern(
        size, 1, &identity,
        start_pattern(own, MAX_FACTORS, &kinetics->collisions[row->cell].loss[population]));
}

SPECIALISED void add_diagonal(int32_t size, const Diagonal *diagonal, int32_t k, Matrix *matrix) {
    for (int32_t d = 0; d < diagonal->count; d++)
        add_pattern(size, diagonal->patterns[d], k, matrix);
}

SPECIALISED void factor_row(int32_t size, const Kinetics *kinetics, const Row *row, double shift,
                            RowFactors *factors) {
    OwnTerms own;
    gather_own(size, kinetics, row, &own);
    const bool rises = factors->rises = own.rise.count > 0;
    const bool falls = factors->falls = own.fall.count > 0;
    Matrix above, block, inverse, coupling, below;
    clear(size, &above);
    for (int32_t k = 0; k < kinetics->operators->r.cells; k++) {
        UNROLLED (p, size)
            UNROLLED (h, QUADS(size)) {
                block.column[p][h] =
                    shift * (Quad){p == 4 * h, p == 4 * h + 1, p == 4 * h + 2, p == 4 * h + 3};
            }
        add_diagonal(size, &own.main, k, &block);
        clear(size, &coupling);
        add_diagonal(size, &own.rise, k, &coupling);
        if (rises && falls)
            add_product(size, -1, &coupling, &above, &block);
        invert(size, &block, &inverse);
        store(size, &inverse, k, factors->inverse);
        if (rises) {
            clear(size, &below);
            add_product(size, 1, &inverse, &coupling, &below);
            store(size, &below, k, factors->below);
        }
        if (falls) {
            clear(size, &coupling);
            clear(size, &above);
            add_diagonal(size, &own.fall, k, &coupling);
            add_product(size, 1, &inverse, &coupling, &above);
            store(size, &above, k, factors->above);
        }
    }
}

FOR_EACH_INSTRUCTION_SET
static void dispatch_factor(const Kinetics *kinetics, const Row *row, double shift,
                            RowFactors *factors) {
    if (kinetics->dimensions == 1)
        factor_row(4, kinetics, row, shift, factors);
    else
        factor_row(6, kinetics, row, shift, factors);
}

void row_solver_factor(const Kinetics *kinetics, const Row *row, double shift,
                       RowFactors *factors) {
    dispatch_factor(kinetics, row, shift, factors);
}

/* sum += block k · vector, in two independent chains. */
SPECIALISED void add_block(int32_t size, const float *blocks, int64_t k, const double *vector,
                           Quad *sum) {
    const float *block = blocks + k * size * size;
    UNROLLED (h, QUADS(size)) {
        Quad parts[2] = {sum[h], {0}};
        UNROLLED (p, size) {
            const float *c = block + p * size + h * QUAD;
            parts[p % 2] += vector[p] * (Quad){c[0], c[1], c[2], c[3]};
        }
        sum[h] = parts[0] + parts[1];
    }
}

/* A row is too short for the processor to see its pattern, and would wait on memory for half of
 * its time. */
SPECIALISED void fetch_shell(int32_t size, const RowFactors *factors, int64_t k) {
    const int64_t length = (int64_t)size * QUADS(size) * 4;
    for (int64_t line = 0; line < length; line += LINE_FLOATS) {
        __builtin_prefetch(factors->inverse + k * length + line);
        if (factors->rises)
            __builtin_prefetch(factors->below + k * length + line);
        if (factors->falls)
            __builtin_prefetch(factors->above + k * length + line);
    }
}

/* One pass along r, from shell `first` in steps of `direction`:
 *   values[k] = inverse[k] · values[k] + coupling[k] · values[k - direction].
 * A NULL inverse is the identity, and a NULL coupling is zero. */
SPECIALISED void pass(int32_t size, const Kinetics *kinetics, const float *inverse,
                      const float *coupling, int64_t direction, const RowFactors *next,
                      double *values) {
    const int64_t stride = kinetics->stride, shells = kinetics->operators->r.cells;
    double previous[MAX_COMPONENTS] = {0};
    for (int64_t k = direction > 0 ? 0 : shells - 1; k >= 0 && k < shells; k += direction) {
        Quad sum[QUADS(MAX_COMPONENTS)] = {{0}};
        double here[MAX_COMPONENTS];
        UNROLLED (p, size)
            here[p] = values[p * stride + k];
        if (next)
            fetch_shell(size, next, k);
        if (inverse)
            add_block(size, inverse, k, here, sum);
        if (coupling)
            add_block(size, coupling, k, previous, sum);
        UNROLLED (p, size) {
            previous[p] = inverse ? ELEMENT(sum, p) : ELEMENT(sum, p) + here[p];
            values[p * stride + k] = previous[p];
        }
    }
}

SPECIALISED void solve_row(int32_t size, const Kinetics *kinetics, const RowFactors *factors,
                           const RowFactors *next, double *values) {
    if (!factors->rises) {
        pass(size, kinetics, factors->inverse, factors->falls ? factors->above : NULL, -1, next,
             values);
        return;
    }
    pass(size, kinetics, factors->inverse, factors->below, 1, next, values);
    if (factors->falls)
        pass(size, kinetics, NULL, factors->above, -1, NULL, values);
}

FOR_EACH_INSTRUCTION_SET
static void dispatch_solve(const Kinetics *kinetics, const RowFactors *factors,
                           const RowFactors *next, double *values) {
    if (kinetics->dimensions == 1)
        solve_row(4, kinetics, factors, next, values);
    else
        solve_row(6, kinetics, factors, next, values);
}

void row_solver_solve(const Kinetics *kinetics, const RowFactors *factors, const RowFactors *next,
                      double *values) {
    dispatch_solve(kinetics, factors, next, values);
}

#include "numeric/gmres.h"

#include "base/simd.h"
#include "numeric/vector.h"

#include <math.h>

enum { RESTART = 80 };

struct Gmres {
    LinearSystem *system;
    int64_t size;
    float *basis[RESTART]; /* weighted; memory is touched only as they are used */
    double *work, *preconditioned;
    double *partial; /* [piece][RESTART]: sums by piece, added in order for reproducibility */
};

/* The least-squares problem, kept triangular by Givens rotations. */
typedef struct {
    double columns[RESTART][RESTART + 1];
    double cosine[RESTART], sine[RESTART], target[RESTART + 1];
} Hessenberg;

Status gmres_new(Arena *arena, LinearSystem *system, Gmres **gmres) {
    Gmres *self = NULL;
    ALLOCATE(arena, self, 1);
    self->system = system;
    self->size = system->pieces * system->piece_length;
    for (int32_t j = 0; j < RESTART; j++)
        ALLOCATE(arena, self->basis[j], self->size);
    TRY(vector_new(arena, self->size, &self->work));
    TRY(vector_new(arena, self->size, &self->preconditioned));
    ALLOCATE(arena, self->partial, system->pieces * RESTART);
    *gmres = self;
    return STATUS_OK;
}

static double sum_partials(const Gmres *gmres, int32_t j) {
    double sum = 0;
    for (int64_t piece = 0; piece < gmres->system->pieces; piece++)
        sum += gmres->partial[piece * RESTART + j];
    return sum;
}

FOR_EACH_INSTRUCTION_SET
static double squared_length(int64_t length, const double *values) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < length; i++)
        sum += values[i] * values[i];
    return sum;
}

FOR_EACH_INSTRUCTION_SET
static double dot(int64_t length, const float *basis, const double *values) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < length; i++)
        sum += basis[i] * values[i];
    return sum;
}

FOR_EACH_INSTRUCTION_SET
static void add_multiple(int64_t length, double factor, const float *basis, double *values) {
#pragma omp simd
    for (int64_t i = 0; i < length; i++)
        values[i] += factor * basis[i];
}

/* Stores a unit vector, and leaves in `work` exactly what was stored, unweighted. */
FOR_EACH_INSTRUCTION_SET
static void store(int64_t length, double factor, double weight, float *basis, double *work) {
    const double unweight = 1 / weight;
#pragma omp simd
    for (int64_t i = 0; i < length; i++) {
        const double value = factor * work[i];
        basis[i] = fabs(value) < 1e-30 ? 0 : (float)value; /* no slow subnormals */
        work[i] = unweight * basis[i];
    }
}

double gmres_norm(const Gmres *gmres, const double *vector) {
    const int64_t length = gmres->system->piece_length;
#pragma omp parallel for schedule(static)
    for (int64_t piece = 0; piece < gmres->system->pieces; piece++) {
        const double weight = gmres->system->weights[piece];
        gmres->partial[piece * RESTART] =
            weight * weight * squared_length(length, vector + piece * length);
    }
    return sqrt(sum_partials(gmres, 0));
}

static void extend_basis(const Gmres *gmres, int32_t j, double norm) {
    const int64_t length = gmres->system->piece_length;
#pragma omp parallel for schedule(static)
    for (int64_t piece = 0; piece < gmres->system->pieces; piece++) {
        const double weight = gmres->system->weights[piece];
        store(length, weight / norm, weight, gmres->basis[j] + piece * length,
              gmres->work + piece * length);
    }
}

/* work += sign · Σ coefficients[j] · basis[j], unweighted. Returns the norm of the result. */
static double combine(const Gmres *gmres, int32_t count, double sign, const double *coefficients) {
    const int64_t length = gmres->system->piece_length;
#pragma omp parallel for schedule(static)
    for (int64_t piece = 0; piece < gmres->system->pieces; piece++) {
        const double weight = gmres->system->weights[piece];
        double *work = gmres->work + piece * length;
        for (int32_t j = 0; j < count; j++)
            add_multiple(length, sign * coefficients[j] / weight, gmres->basis[j] + piece * length,
                         work);
        gmres->partial[piece * RESTART] = weight * weight * squared_length(length, work);
    }
    return sqrt(sum_partials(gmres, 0));
}

/* Classical Gram–Schmidt, which reads the basis twice. column[count] is the remainder's norm. */
static void orthogonalise(const Gmres *gmres, int32_t count, double *column) {
    const int64_t length = gmres->system->piece_length;
#pragma omp parallel for schedule(static)
    for (int64_t piece = 0; piece < gmres->system->pieces; piece++)
        for (int32_t j = 0; j < count; j++)
            gmres->partial[piece * RESTART + j] =
                gmres->system->weights[piece] *
                dot(length, gmres->basis[j] + piece * length, gmres->work + piece * length);
    for (int32_t j = 0; j < count; j++)
        column[j] = sum_partials(gmres, j);
    column[count] = combine(gmres, count, -1, column);
}

/* Makes column j triangular, and returns the new residual norm. */
static double rotate(Hessenberg *h, int32_t j) {
    double *column = h->columns[j];
    for (int32_t i = 0; i < j; i++) {
        const double upper = h->cosine[i] * column[i] + h->sine[i] * column[i + 1];
        column[i + 1] = h->cosine[i] * column[i + 1] - h->sine[i] * column[i];
        column[i] = upper;
    }
    const double length = hypot(column[j], column[j + 1]);
    h->cosine[j] = column[j] / length;
    h->sine[j] = column[j + 1] / length;
    column[j] = length;
    h->target[j + 1] = -h->sine[j] * h->target[j];
    h->target[j] *= h->cosine[j];
    return fabs(h->target[j + 1]);
}

/* One cycle from the residual in `work`, whose norm is *residual. Leaves the correction in
 * `preconditioned`, and returns the number of iterations. */
static int32_t cycle(const Gmres *gmres, double goal, int32_t most, double *residual) {
    LinearSystem *system = gmres->system;
    Hessenberg h;
    double norm = h.target[0] = *residual;
    int32_t count = 0;
    for (; count<most && * residual> goal; count++) {
        extend_basis(gmres, count, norm);
        system->precondition(system, gmres->work, gmres->preconditioned);
        system->apply(system, gmres->preconditioned, gmres->work);
        orthogonalise(gmres, count + 1, h.columns[count]);
        norm = h.columns[count][count + 1];
        *residual = rotate(&h, count);
    }
    for (int32_t j = count - 1; j >= 0; j--) {
        h.target[j] /= h.columns[j][j];
        for (int32_t i = 0; i < j; i++)
            h.target[i] -= h.columns[j][i] * h.target[j];
    }
    vector_clear(gmres->size, gmres->work);
    combine(gmres, count, 1, h.target);
    system->precondition(system, gmres->work, gmres->preconditioned);
    return count;
}

GmresResult gmres_solve(const Gmres *gmres, const double *right_side, double reduction,
                        int32_t max_iterations, double *solution) {
    const double initial = gmres_norm(gmres, right_side), goal = reduction * initial;
    double residual = initial;
    int32_t iterations = 0;
    vector_clear(gmres->size, solution);
    if (initial == 0)
        return (GmresResult){0, 0};
    vector_copy(gmres->size, right_side, gmres->work);
    while (residual > goal && iterations < max_iterations) {
        if (iterations > 0) {
            gmres->system->apply(gmres->system, solution, gmres->work);
            vector_combine(gmres->size, 1, right_side, -1, gmres->work, gmres->work);
            residual = gmres_norm(gmres, gmres->work);
        }
        const int32_t left = max_iterations - iterations;
        iterations += cycle(gmres, goal, left < RESTART ? left : RESTART, &residual);
        vector_combine(gmres->size, 1, solution, 1, gmres->preconditioned, solution);
    }
    return (GmresResult){iterations, residual / initial};
}

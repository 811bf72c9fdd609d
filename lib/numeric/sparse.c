#include "numeric/sparse.h"

#include <assert.h>
#include <klu.h>
#include <stdlib.h>

struct SparseFactors {
    Cleanup cleanup;
    klu_common common;
    klu_symbolic *symbolic;
    klu_numeric *numeric;
    int32_t size;
};

Status sparse_new(Arena *arena, int64_t capacity, Sparse *matrix) {
    *matrix = (Sparse){.capacity = capacity};
    ALLOCATE(arena, matrix->entries, capacity);
    return STATUS_OK;
}

void sparse_add(Sparse *matrix, int32_t row, int32_t column, double value) {
    if (value == 0)
        return;
    assert(matrix->count < matrix->capacity);
    matrix->entries[matrix->count++] = (SparseEntry){row, column, value};
}

void sparse_multiply_add(const Sparse *matrix, double scale, const double *vector, double *result) {
    for (int64_t i = 0; i < matrix->count; i++) {
        const SparseEntry *entry = &matrix->entries[i];
        result[entry->row] += scale * entry->value * vector[entry->column];
    }
}

static int by_column_then_row(const void *left, const void *right) {
    const SparseEntry *a = left, *b = right;
    return a->column != b->column ? a->column - b->column : a->row - b->row;
}

static void release(Cleanup *self) {
    SparseFactors *factors = (SparseFactors *)self;
    klu_free_numeric(&factors->numeric, &factors->common);
    klu_free_symbolic(&factors->symbolic, &factors->common);
}

/* KLU's compressed columns, which may not repeat a position. */
typedef struct {
    int *starts, *rows;
    double *values;
} Columns;

static Status compress(Arena *arena, const Sparse *matrix, int32_t size, Columns *columns) {
    Sparse sorted;
    TRY(sparse_new(arena, matrix->count, &sorted));
    for (int64_t i = 0; i < matrix->count; i++)
        if (matrix->entries[i].row < size && matrix->entries[i].column < size)
            sorted.entries[sorted.count++] = matrix->entries[i];
    qsort(sorted.entries, (size_t)sorted.count, sizeof *sorted.entries, by_column_then_row);
    ALLOCATE(arena, columns->starts, size + 1);
    ALLOCATE(arena, columns->rows, sorted.count);
    ALLOCATE(arena, columns->values, sorted.count);
    int64_t used = 0;
    for (int64_t i = 0; i < sorted.count; i++) {
        const SparseEntry *entry = &sorted.entries[i];
        if (i == 0 || by_column_then_row(entry, entry - 1) != 0) {
            columns->rows[used++] = entry->row;
            columns->starts[entry->column + 1]++;
        }
        columns->values[used - 1] += entry->value;
    }
    for (int32_t column = 0; column < size; column++)
        columns->starts[column + 1] += columns->starts[column];
    return STATUS_OK;
}

Status sparse_factor(Arena *arena, const Sparse *matrix, int32_t size, SparseFactors **factors) {
    SCOPED_ARENA(scratch);
    Columns columns;
    TRY(compress(&scratch, matrix, size, &columns));
    SparseFactors *lu = NULL;
    ALLOCATE(arena, lu, 1);
    klu_defaults(&lu->common);
    arena_defer(arena, &lu->cleanup, release);
    lu->size = size;
    lu->symbolic = klu_analyze(size, columns.starts, columns.rows, &lu->common);
    if (lu->symbolic)
        lu->numeric =
            klu_factor(columns.starts, columns.rows, columns.values, lu->symbolic, &lu->common);
    if (!lu->numeric)
        return FAILED("cannot factor a sparse matrix of size %d: %s", size,
                      lu->common.status == KLU_SINGULAR ? "it is singular" : "out of memory");
    *factors = lu;
    return STATUS_OK;
}

void sparse_solve(SparseFactors *factors, double *vector) {
    klu_solve(factors->symbolic, factors->numeric, factors->size, 1, vector, &factors->common);
}

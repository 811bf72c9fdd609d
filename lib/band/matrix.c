#include "band/matrix.h"

#include "numeric/blas.h"
#include "numeric/sturm.h"

#include <cblas.h>
#include <lapack.h>
#include <string.h>

/* Entries of workspace for each row: LAPACK's least is 8, and more lets it work in blocks. */
enum { WORK_PER_ROW = 24 };

Status matrix_new(Arena *arena, Entries entries, int32_t rows, int32_t columns, Matrix *matrix) {
    *matrix = (Matrix){entries, rows, columns, NULL};
    ALLOCATE(arena, matrix->values, matrix_length(matrix));
    return STATUS_OK;
}

size_t matrix_length(const Matrix *matrix) {
    return (size_t)matrix->rows * (size_t)matrix->columns * matrix->entries;
}

double *matrix_at(const Matrix *matrix, int32_t row, int32_t column) {
    return matrix->values + ((size_t)column * (size_t)matrix->rows + (size_t)row) * matrix->entries;
}

Matrix matrix_columns(const Matrix *matrix, int32_t first, int32_t count) {
    return (Matrix){matrix->entries, matrix->rows, count, matrix_at(matrix, 0, first)};
}

Status matrix_multiply(Arena *arena, const Matrix *left, Factor left_factor, const Matrix *right,
                       Factor right_factor, Matrix *product) {
    const CBLAS_TRANSPOSE adjoint = left->entries == ENTRIES_REAL ? CblasTrans : CblasConjTrans;
    const CBLAS_TRANSPOSE left_form = left_factor == FACTOR_PLAIN ? CblasNoTrans : adjoint;
    const CBLAS_TRANSPOSE right_form = right_factor == FACTOR_PLAIN ? CblasNoTrans : adjoint;
    const int32_t rows = left_factor == FACTOR_PLAIN ? left->rows : left->columns;
    const int32_t inner = left_factor == FACTOR_PLAIN ? left->columns : left->rows;
    const int32_t columns = right_factor == FACTOR_PLAIN ? right->columns : right->rows;
    TRY(matrix_new(arena, left->entries, rows, columns, product));
    const double one[2] = {1, 0}, zero[2] = {0, 0};
    SCOPED_BLAS;
    if (left->entries == ENTRIES_REAL)
        cblas_dgemm(CblasColMajor, left_form, right_form, rows, columns, inner, 1, left->values,
                    left->rows, right->values, right->rows, 0, product->values, rows);
    else
        cblas_zgemm(CblasColMajor, left_form, right_form, rows, columns, inner, one, left->values,
                    left->rows, right->values, right->rows, zero, product->values, rows);
    return STATUS_OK;
}

/* LAPACK's own bisection takes them one by one, which is slow for more than a pair. */
static Status several_values(const Matrix *matrix, int32_t first, int32_t count, double *values) {
    SCOPED_ARENA(scratch);
    const int32_t size = matrix->rows, work_size = WORK_PER_ROW * size;
    double *diagonal = NULL, *beside = NULL, *reflectors = NULL, *work = NULL;
    lapack_int info = 0;
    ALLOCATE(&scratch, diagonal, size);
    ALLOCATE(&scratch, beside, size);
    ALLOCATE(&scratch, reflectors, (size_t)size * matrix->entries);
    ALLOCATE(&scratch, work, (size_t)work_size * matrix->entries);
    SCOPED_BLAS;
    if (matrix->entries == ENTRIES_REAL)
        LAPACK_dsytrd("L", &size, matrix->values, &size, diagonal, beside, reflectors, work,
                      &work_size, &info);
    else
        LAPACK_zhetrd("L", &size, (lapack_complex_double *)matrix->values, &size, diagonal, beside,
                      (lapack_complex_double *)reflectors, (lapack_complex_double *)work,
                      &work_size, &info);
    if (info != 0)
        return FAILED("LAPACK's reduction to a tridiagonal matrix failed with code %d", info);
    sturm_eigenvalues(&(Tridiagonal){size, diagonal, beside}, first, count, values);
    return STATUS_OK;
}

/* Workspaces come from an arena, whose fixed alignment keeps the rounding the same on every run. */
Status matrix_eigen(const Matrix *matrix, int32_t first, int32_t count, double *values,
                    const Matrix *vectors) {
    if (!vectors && count > 2)
        return several_values(matrix, first, count, values);
    SCOPED_ARENA(scratch);
    const int32_t size = matrix->rows, work_size = WORK_PER_ROW * size;
    double *found = NULL, *work = NULL, *real_work = NULL;
    lapack_int *integer_work = NULL, *failures = NULL, found_count = 0, info = 0;
    ALLOCATE(&scratch, found, size);
    ALLOCATE(&scratch, work, (size_t)work_size * matrix->entries);
    ALLOCATE(&scratch, real_work, 7 * size);
    ALLOCATE(&scratch, integer_work, 5 * size);
    ALLOCATE(&scratch, failures, size);
    const char job = vectors ? 'V' : 'N';
    double *columns = vectors ? vectors->values : NULL;
    const lapack_int lowest = first + 1, highest = first + count;
    const double zero = 0; /* the unused bounds on values, and the default tolerance */
    SCOPED_BLAS;
    if (matrix->entries == ENTRIES_REAL)
        LAPACK_dsyevx(&job, "I", "L", &size, matrix->values, &size, &zero, &zero, &lowest, &highest,
                      &zero, &found_count, found, columns, &size, work, &work_size, integer_work,
                      failures, &info);
    else
        LAPACK_zheevx(&job, "I", "L", &size, (lapack_complex_double *)matrix->values, &size, &zero,
                      &zero, &lowest, &highest, &zero, &found_count, found,
                      (lapack_complex_double *)columns, &size, (lapack_complex_double *)work,
                      &work_size, real_work, integer_work, failures, &info);
    if (info != 0 || found_count != count)
        return FAILED("LAPACK's eigenvalue solver failed with code %d", info);
    memcpy(values, found, (size_t)count * sizeof *values);
    return STATUS_OK;
}

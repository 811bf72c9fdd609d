/* The rays are grouped by the signs of their velocity. Each group crosses the device downwind,
 * and within a cell its rays follow the force, which turns electrons towards itself. Groups that
 * move against the overall force go first, since they feed the others.
 *
 * Each thread takes a block of every group's rays, and waits for the other threads' rows that it
 * reads. That makes a pipeline along the device, with the result of the plain sequential pass. */
#include "dg/solver/downwind.h"

#include "dg/kinetic/row_kernel.h"
#include "dg/solver/full_downwind.h"
#include "dg/solver/row_solver.h"

#include <math.h>
#include <omp.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>

enum { MAX_THREADS = 64 };

/* How far along the sequence a thread has come, alone in its cache line. */
typedef struct {
    _Alignas(64) atomic_int finished;
} Progress;

struct Downwind {
    const Kinetics *kinetics;
    double shift;
    Drive *drives;       /* that were factored */
    CellSums *sums;      /* only to give the walls' terms an address */
    RowFactors *factors; /* [cell][ray] */
    int32_t *sequence;   /* rows, as cell · rays + ray, in the order of solving */
    int32_t *place;      /* [row]: its place in the sequence */
    bool *omits;         /* [row]: whether some of its sources come later */
    double *share;       /* [ray]: its rank within its group, from 0 to 1 */
};

/* Bit d is set if the angle moves forward along axis d. */
static int32_t group_of(const AngleCell *angle) {
    return (angle->direction[0][0] > 0) | (angle->direction[1][0] > 0) << 1;
}

static void rank_rays(const Operators *operators, double *share) {
    int32_t members[4] = {0};
    for (int32_t ray = 0; ray < operators->ray_count; ray++)
        share[ray] = 0.5 + members[group_of(operators->rays[ray].angle)]++;
    for (int32_t ray = 0; ray < operators->ray_count; ray++)
        share[ray] /= members[group_of(operators->rays[ray].angle)];
}

Status downwind_new(Arena *arena, const Kinetics *kinetics, Downwind **pass) {
    const int64_t rows = (int64_t)kinetics->grid->cell_count * kinetics->operators->ray_count;
    const int64_t size = row_solver_size(kinetics);
    Downwind *self = NULL;
    float *inverse = NULL, *below = NULL, *above = NULL;
    ALLOCATE(arena, self, 1);
    self->kinetics = kinetics;
    ALLOCATE(arena, self->drives, kinetics->grid->cell_count);
    ALLOCATE(arena, self->factors, rows);
    ALLOCATE(arena, self->sequence, rows);
    ALLOCATE(arena, self->place, rows);
    ALLOCATE(arena, self->omits, rows);
    ALLOCATE(arena, self->share, kinetics->operators->ray_count);
    rank_rays(kinetics->operators, self->share);
    ALLOCATE(arena, inverse, rows * size);
    ALLOCATE(arena, below, rows * size);
    ALLOCATE(arena, above, rows * size);
    for (int64_t row = 0; row < rows; row++)
        self->factors[row] = (RowFactors){.inverse = inverse + row * size,
                                          .below = below + row * size,
                                          .above = above + row * size};
    *pass = self;
    return STATUS_OK;
}

static double mean_force(const Drive *drive, int32_t axis) {
    return drive->force[axis][FORWARD].at[0][0] - drive->force[axis][BACKWARD].at[0][0];
}

static double alignment(const Downwind *pass, int32_t row) {
    const Operators *operators = pass->kinetics->operators;
    const AngleCell *angle = operators->rays[row % operators->ray_count].angle;
    const Drive *drive = &pass->drives[row / operators->ray_count];
    return angle->direction[0][0] * mean_force(drive, 0) +
           angle->direction[1][0] * mean_force(drive, 1);
}

/* Appends a group's rows in one cell, sorted by insertion. Returns the new length. */
static int32_t order_cell(const Downwind *pass, int32_t cell, int32_t group, int32_t length) {
    const Operators *operators = pass->kinetics->operators;
    const int32_t start = length;
    for (int32_t ray = 0; ray < operators->ray_count; ray++) {
        if (group_of(operators->rays[ray].angle) != group)
            continue;
        const int32_t row = cell * operators->ray_count + ray;
        const double key = alignment(pass, row);
        int32_t i = length++;
        for (; i > start && alignment(pass, pass->sequence[i - 1]) > key; i--)
            pass->sequence[i] = pass->sequence[i - 1];
        pass->sequence[i] = row;
    }
    return length;
}

static int32_t first_group_of(const Downwind *pass) {
    const Grid *grid = pass->kinetics->grid;
    int32_t first_group = 0;
    for (int32_t axis = 0; axis < grid->dimensions; axis++) {
        double total = 0;
        for (int32_t cell = 0; cell < grid->cell_count; cell++)
            total += grid_area(grid, grid->tile_of[cell]) * mean_force(&pass->drives[cell], axis);
        first_group |= (total < 0) << axis;
    }
    return first_group;
}

static void order_rows(const Downwind *pass) {
    const Grid *grid = pass->kinetics->grid;
    const int32_t first_group = first_group_of(pass);
    int32_t length = 0;
    const int32_t columns = grid->axes[0].cells, height = grid->axes[1].cells;
    for (int32_t turn = 0; turn < 1 << grid->dimensions; turn++) {
        const int32_t group = turn ^ first_group;
        for (int32_t i = 0; i < grid->tile_count; i++) {
            const int32_t column = group & 1 ? i / height : columns - 1 - i / height;
            const int32_t level = group & 2 ? i % height : height - 1 - i % height;
            const int32_t cell = grid->tiles[column * height + level].cell;
            if (cell >= 0)
                length = order_cell(pass, cell, group, length);
        }
    }
    for (int32_t i = 0; i < length; i++)
        pass->place[pass->sequence[i]] = i;
}

static void build_row(const Downwind *pass, const MeanField *operand, int32_t index, Row *row) {
    const int32_t rays = pass->kinetics->operators->ray_count;
    row_start(row, index / rays, index % rays);
    terms_streaming(pass->kinetics, operand, row);
    terms_driven(pass->kinetics, &pass->drives[row->cell], operand->values, row);
}

/* A wall's or a contact's row counts as coming after all others. */
static int32_t source_place(const Downwind *pass, const Term *term) {
    return term->ray < 0
               ? INT32_MAX
               : pass->place[term->cell * pass->kinetics->operators->ray_count + term->ray];
}

void downwind_factor(Downwind *pass, const MeanField *field, double shift) {
    const Kinetics *kinetics = pass->kinetics;
    const int32_t rows = kinetics->grid->cell_count * kinetics->operators->ray_count;
    memcpy(pass->drives, field->drives, (size_t)kinetics->grid->cell_count * sizeof(Drive));
    /* A neutral contact that sends in more than leaves would make its cell's rows indefinite. */
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        double(*neutral)[2] = pass->drives[cell].neutral;
        for (int32_t face = 0; face < MAX_FACES; face++)
            neutral[face_axis(face)][face_side(face)] =
                fmin(fmax(neutral[face_axis(face)][face_side(face)], 0), 1);
    }
    pass->sums = field->sums;
    pass->shift = shift;
    if (kinetics->operators->segments)
        return;
    order_rows(pass);
#pragma omp parallel for schedule(static)
    for (int32_t index = 0; index < rows; index++) {
        Row row;
        build_row(pass, field, index, &row);
        row_solver_factor(kinetics, &row, shift, &pass->factors[index]);
        pass->omits[index] = false;
        for (int32_t t = 0; t < row.count; t++)
            pass->omits[index] |= source_place(pass, &row.terms[t]) > pass->place[index];
    }
}

static int32_t thread_of(const Downwind *pass, int32_t ray, int32_t threads) {
    return (int32_t)(pass->share[ray] * threads);
}

static void wait_for(const Progress *progress, int32_t place) {
    const int32_t patience = 2000; /* looks, after which the other thread may have lost its core */
    for (int32_t looks = 0;
         atomic_load_explicit(&progress->finished, memory_order_acquire) <= place; looks++)
        if (looks >= patience)
            sched_yield();
}

/* Keeps the terms whose source comes earlier in the sequence, and waits until it is solved. */
static void keep_upwind(const Downwind *pass, const Progress *progress, int32_t threads,
                        int32_t place, Row *row) {
    int32_t kept = 0;
    for (int32_t t = 0; t < row->count; t++) {
        const Term *term = &row->terms[t];
        const int32_t source = source_place(pass, term);
        if (source < place) {
            wait_for(&progress[thread_of(pass, term->ray, threads)], source);
            row->terms[kept++] = *term;
        }
    }
    row->count = kept;
}

/* The first place from this one on that belongs to the calling thread, or the sequence's length. */
static int32_t own_place_from(const Downwind *pass, int32_t place, int32_t self, int32_t threads) {
    const int32_t rays = pass->kinetics->operators->ray_count;
    const int32_t rows = pass->kinetics->grid->cell_count * rays;
    while (place < rows && thread_of(pass, pass->sequence[place] % rays, threads) != self)
        place++;
    return place;
}

static void solve_share(const Downwind *pass, Progress *progress, const double *right_side,
                        double *result) {
    const Kinetics *kinetics = pass->kinetics;
    RowKernel *const kernel = row_kernel(kinetics->dimensions, row_kernel_instruction_set());
    const int32_t rows = kinetics->grid->cell_count * kinetics->operators->ray_count;
    const int32_t self = omp_get_thread_num(), threads = omp_get_num_threads();
    const MeanField operand = {.values = result, .sums = pass->sums};
    Row row;
    for (int32_t next = own_place_from(pass, 0, self, threads); next < rows;) {
        const int32_t place = next;
        next = own_place_from(pass, place + 1, self, threads);
        const int32_t index = pass->sequence[place];
        const int64_t offset = index * kinetics->row_size;
        const RowSum sum = {
            .base = right_side + offset,
            .base_scale = 1,
            .rate_scale = 1,
            .ahead = next < rows ? (pass->sequence[next] - index) * kinetics->row_size : 0};
        build_row(pass, &operand, index, &row);
        keep_upwind(pass, progress, threads, place, &row);
        kernel(kinetics->stride, &row, &sum, result + offset);
        row_solver_solve(kinetics, &pass->factors[index],
                         &pass->factors[next < rows ? pass->sequence[next] : index],
                         result + offset);
        atomic_store_explicit(&progress[self].finished, place + 1, memory_order_release);
    }
}

void downwind_apply(const Downwind *pass, const double *right_side, double *result) {
    if (pass->kinetics->operators->segments) {
        full_downwind_apply(pass->kinetics, pass->drives, pass->shift,
                            first_group_of(pass) ? FORWARD : BACKWARD, right_side, result);
        return;
    }
    Progress progress[MAX_THREADS] = {0};
#pragma omp parallel num_threads(omp_get_max_threads() < MAX_THREADS ? omp_get_max_threads()       \
                                                                     : MAX_THREADS)
    solve_share(pass, progress, right_side, result);
}

bool downwind_omitted(const Downwind *pass, const MeanField *solved, int32_t cell, int32_t ray,
                      double *row) {
    const Kinetics *kinetics = pass->kinetics;
    const int32_t index = cell * kinetics->operators->ray_count + ray;
    if (!pass->omits[index])
        return false;
    Row list;
    int32_t kept = 0;
    build_row(pass, solved, index, &list);
    for (int32_t t = 0; t < list.count; t++)
        if (source_place(pass, &list.terms[t]) > pass->place[index])
            list.terms[kept++] = list.terms[t];
    list.count = kept;
    row_kernel(kinetics->dimensions, row_kernel_instruction_set())(kinetics->stride, &list,
                                                                   &(RowSum){.rate_scale = 1}, row);
    return true;
}

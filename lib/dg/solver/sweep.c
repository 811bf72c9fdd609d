/* The rays are grouped by the signs of their velocity. Each group crosses the device downwind,
 * and within a cell its rays follow the force, which turns electrons towards itself. Groups that
 * move against the overall force go first, since they feed the others.
 *
 * Each thread takes a block of every group's rays, and waits for the other threads' rows that it
 * reads. That makes a pipeline along the device, with the result of the plain sequential sweep. */
#include "dg/solver/sweep.h"

#include "dg/kinetic/row_kernel.h"
#include "dg/solver/full_sweep.h"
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

struct Sweep {
    const Kinetics *kinetics;
    double shift;
    Force *forces;       /* that were factored */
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

Status sweep_new(Arena *arena, const Kinetics *kinetics, Sweep **sweep) {
    const int64_t rows = (int64_t)kinetics->grid->cell_count * kinetics->operators->ray_count;
    const int64_t size = row_solver_size(kinetics);
    Sweep *self = NULL;
    float *inverse = NULL, *below = NULL, *above = NULL;
    ALLOCATE(arena, self, 1);
    self->kinetics = kinetics;
    ALLOCATE(arena, self->forces, kinetics->grid->cell_count);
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
    *sweep = self;
    return STATUS_OK;
}

static double mean_force(const Force *force, int32_t axis) {
    return force->part[axis][FORWARD].at[0][0] - force->part[axis][BACKWARD].at[0][0];
}

static double alignment(const Sweep *sweep, int32_t row) {
    const Operators *operators = sweep->kinetics->operators;
    const AngleCell *angle = operators->rays[row % operators->ray_count].angle;
    const Force *force = &sweep->forces[row / operators->ray_count];
    return angle->direction[0][0] * mean_force(force, 0) +
           angle->direction[1][0] * mean_force(force, 1);
}

/* Appends a group's rows in one cell, sorted by insertion. Returns the new length. */
static int32_t order_cell(const Sweep *sweep, int32_t cell, int32_t group, int32_t length) {
    const Operators *operators = sweep->kinetics->operators;
    const int32_t start = length;
    for (int32_t ray = 0; ray < operators->ray_count; ray++) {
        if (group_of(operators->rays[ray].angle) != group)
            continue;
        const int32_t row = cell * operators->ray_count + ray;
        const double key = alignment(sweep, row);
        int32_t i = length++;
        for (; i > start && alignment(sweep, sweep->sequence[i - 1]) > key; i--)
            sweep->sequence[i] = sweep->sequence[i - 1];
        sweep->sequence[i] = row;
    }
    return length;
}

static int32_t first_group_of(const Sweep *sweep) {
    const Grid *grid = sweep->kinetics->grid;
    int32_t first_group = 0;
    for (int32_t axis = 0; axis < grid->dimensions; axis++) {
        double total = 0;
        for (int32_t cell = 0; cell < grid->cell_count; cell++)
            total += grid_area(grid, grid->tile_of[cell]) * mean_force(&sweep->forces[cell], axis);
        first_group |= (total < 0) << axis;
    }
    return first_group;
}

static void order_rows(const Sweep *sweep) {
    const Grid *grid = sweep->kinetics->grid;
    const int32_t first_group = first_group_of(sweep);
    int32_t length = 0;
    const int32_t columns = grid->axes[0].cells, height = grid->axes[1].cells;
    for (int32_t turn = 0; turn < 1 << grid->dimensions; turn++) {
        const int32_t group = turn ^ first_group;
        for (int32_t i = 0; i < grid->tile_count; i++) {
            const int32_t column = group & 1 ? i / height : columns - 1 - i / height;
            const int32_t level = group & 2 ? i % height : height - 1 - i % height;
            const int32_t cell = grid->tiles[column * height + level].cell;
            if (cell >= 0)
                length = order_cell(sweep, cell, group, length);
        }
    }
    for (int32_t i = 0; i < length; i++)
        sweep->place[sweep->sequence[i]] = i;
}

static void build_row(const Sweep *sweep, const MeanField *operand, int32_t index, Row *row) {
    const int32_t rays = sweep->kinetics->operators->ray_count;
    row_start(row, index / rays, index % rays);
    terms_streaming(sweep->kinetics, operand, row);
    terms_forced(sweep->kinetics, &sweep->forces[row->cell], operand->values, row);
}

/* A wall's or a contact's row counts as coming after all others. */
static int32_t source_place(const Sweep *sweep, const Term *term) {
    return term->ray < 0
               ? INT32_MAX
               : sweep->place[term->cell * sweep->kinetics->operators->ray_count + term->ray];
}

void sweep_factor(Sweep *sweep, const MeanField *field, double shift) {
    const Kinetics *kinetics = sweep->kinetics;
    const int32_t rows = kinetics->grid->cell_count * kinetics->operators->ray_count;
    memcpy(sweep->forces, field->forces, (size_t)kinetics->grid->cell_count * sizeof(Force));
    /* A neutral contact that sends in more than leaves would make its cell's rows indefinite. */
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        double(*neutral)[2] = sweep->forces[cell].neutral;
        for (int32_t face = 0; face < MAX_FACES; face++)
            neutral[face_axis(face)][face_side(face)] =
                fmin(fmax(neutral[face_axis(face)][face_side(face)], 0), 1);
    }
    sweep->sums = field->sums;
    sweep->shift = shift;
    if (kinetics->operators->segments)
        return;
    order_rows(sweep);
#pragma omp parallel for schedule(static)
    for (int32_t index = 0; index < rows; index++) {
        Row row;
        build_row(sweep, field, index, &row);
        row_solver_factor(kinetics, &row, shift, &sweep->factors[index]);
        sweep->omits[index] = false;
        for (int32_t t = 0; t < row.count; t++)
            sweep->omits[index] |= source_place(sweep, &row.terms[t]) > sweep->place[index];
    }
}

static int32_t thread_of(const Sweep *sweep, int32_t ray, int32_t threads) {
    return (int32_t)(sweep->share[ray] * threads);
}

static void wait_for(const Progress *progress, int32_t place) {
    const int32_t patience = 2000; /* looks, after which the other thread may have lost its core */
    for (int32_t looks = 0;
         atomic_load_explicit(&progress->finished, memory_order_acquire) <= place; looks++)
        if (looks >= patience)
            sched_yield();
}

/* Keeps the terms whose source comes earlier in the sequence, and waits until it is solved. */
static void keep_upwind(const Sweep *sweep, const Progress *progress, int32_t threads,
                        int32_t place, Row *row) {
    int32_t kept = 0;
    for (int32_t t = 0; t < row->count; t++) {
        const Term *term = &row->terms[t];
        const int32_t source = source_place(sweep, term);
        if (source < place) {
            wait_for(&progress[thread_of(sweep, term->ray, threads)], source);
            row->terms[kept++] = *term;
        }
    }
    row->count = kept;
}

/* The first place from this one on that belongs to the calling thread, or the sequence's length. */
static int32_t own_place_from(const Sweep *sweep, int32_t place, int32_t self, int32_t threads) {
    const int32_t rays = sweep->kinetics->operators->ray_count;
    const int32_t rows = sweep->kinetics->grid->cell_count * rays;
    while (place < rows && thread_of(sweep, sweep->sequence[place] % rays, threads) != self)
        place++;
    return place;
}

static void solve_share(const Sweep *sweep, Progress *progress, const double *right_side,
                        double *result) {
    const Kinetics *kinetics = sweep->kinetics;
    RowKernel *const kernel = row_kernel(kinetics->dimensions, row_kernel_instruction_set());
    const int32_t rows = kinetics->grid->cell_count * kinetics->operators->ray_count;
    const int32_t self = omp_get_thread_num(), threads = omp_get_num_threads();
    const MeanField operand = {.values = result, .sums = sweep->sums};
    Row row;
    for (int32_t next = own_place_from(sweep, 0, self, threads); next < rows;) {
        const int32_t place = next;
        next = own_place_from(sweep, place + 1, self, threads);
        const int32_t index = sweep->sequence[place];
        const int64_t offset = index * kinetics->row_size;
        const RowSum sum = {
            .base = right_side + offset,
            .base_scale = 1,
            .rate_scale = 1,
            .ahead = next < rows ? (sweep->sequence[next] - index) * kinetics->row_size : 0};
        build_row(sweep, &operand, index, &row);
        keep_upwind(sweep, progress, threads, place, &row);
        kernel(kinetics->stride, &row, &sum, result + offset);
        row_solver_solve(kinetics, &sweep->factors[index],
                         &sweep->factors[next < rows ? sweep->sequence[next] : index],
                         result + offset);
        atomic_store_explicit(&progress[self].finished, place + 1, memory_order_release);
    }
}

void sweep_apply(const Sweep *sweep, const double *right_side, double *result) {
    if (sweep->kinetics->operators->segments) {
        full_sweep_apply(sweep->kinetics, sweep->forces, sweep->shift,
                         first_group_of(sweep) ? FORWARD : BACKWARD, right_side, result);
        return;
    }
    Progress progress[MAX_THREADS] = {0};
#pragma omp parallel num_threads(omp_get_max_threads() < MAX_THREADS ? omp_get_max_threads()       \
                                                                     : MAX_THREADS)
    solve_share(sweep, progress, right_side, result);
}

bool sweep_omitted(const Sweep *sweep, const MeanField *solved, int32_t cell, int32_t ray,
                   double *row) {
    const Kinetics *kinetics = sweep->kinetics;
    const int32_t index = cell * kinetics->operators->ray_count + ray;
    if (!sweep->omits[index])
        return false;
    Row list;
    int32_t kept = 0;
    build_row(sweep, solved, index, &list);
    for (int32_t t = 0; t < list.count; t++)
        if (source_place(sweep, &list.terms[t]) > sweep->place[index])
            list.terms[kept++] = list.terms[t];
    list.count = kept;
    row_kernel(kinetics->dimensions, row_kernel_instruction_set())(kinetics->stride, &list,
                                                                   &(RowSum){.rate_scale = 1}, row);
    return true;
}

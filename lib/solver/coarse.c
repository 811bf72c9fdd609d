/* The unknowns are ordered by lines of tiles across the device's shorter side, which makes the
 * matrix block tridiagonal. Each tile has its Poisson unknowns and then its cell's coarse vector,
 * divided by the cell's density. */
#include "solver/coarse.h"

#include "kinetic/row_kernel.h"
#include "numeric/block_tridiagonal.h"
#include "solver/coarse_space.h"

#include <string.h>

struct Coarse {
    const Kinetics *kinetics;
    CoarseSpace space;
    int32_t line_axis; /* lines follow each other along this axis */
    int32_t *starts;   /* [tile]: its first unknown */
    int32_t size;
    BlockTridiagonal *matrix;
    RadialFactor identity;
    double *scales, *vector;
    double *work; /* a row for each cell */
};

/* One cell's terms, summed over angles: they keep the form of a Term. */
typedef struct {
    int32_t count;
    Term terms[RADIAL_KINDS + 4];
} SummedTerms;

static int32_t tile_in_line(const Coarse *coarse, int32_t line, int32_t i) {
    const int32_t height = coarse->kinetics->grid->axes[1].cells;
    return coarse->line_axis == 0 ? line * height + i : i * height + line;
}

static int32_t cell_start(const Coarse *coarse, int32_t cell) {
    return coarse->starts[coarse->kinetics->grid->tile_of[cell]] +
           coarse->kinetics->poisson.per_tile;
}

Status coarse_new(Arena *arena, const Kinetics *kinetics, Coarse **coarse) {
    const Grid *grid = kinetics->grid;
    Coarse *self = NULL;
    int32_t *line_starts = NULL;
    ALLOCATE(arena, self, 1);
    self->kinetics = kinetics;
    self->line_axis = grid->axes[1].cells > grid->axes[0].cells;
    const int32_t lines = grid->axes[self->line_axis].cells;
    TRY(coarse_space_new(arena, kinetics, &self->space));
    ALLOCATE(arena, self->starts, grid->tile_count);
    ALLOCATE(arena, line_starts, lines + 1);
    for (int32_t line = 0; line < lines; line++) {
        for (int32_t i = 0; i < grid->tile_count / lines; i++) {
            const int32_t tile = tile_in_line(self, line, i);
            self->starts[tile] = self->size;
            self->size += kinetics->poisson.per_tile +
                          (grid->tiles[tile].cell >= 0 ? self->space.cell_size : 0);
        }
        line_starts[line + 1] = self->size;
    }
    TRY(block_tridiagonal_new(arena, lines, line_starts, 2 * kinetics->components, &self->matrix));
    TRY(radial_factor_new(arena, kinetics->stride, 0, &self->identity));
    for (int32_t k = 0; k < kinetics->operators->r.cells; k++)
        self->identity.entry[0][0][k] = self->identity.entry[1][1][k] = 1;
    ALLOCATE(arena, self->scales, grid->cell_count);
    ALLOCATE(arena, self->vector, self->size);
    ALLOCATE(arena, self->work, grid->cell_count * kinetics->row_size);
    *coarse = self;
    return STATUS_OK;
}

static void add_entry(const Coarse *coarse, int32_t tile, int32_t row, int32_t column,
                      double value) {
    block_tridiagonal_add(coarse->matrix,
                          grid_position(coarse->kinetics->grid, tile, coarse->line_axis), row,
                          column, value);
}

/* Adds scale times a term's block between two groups. */
static void add_block(const Coarse *coarse, int32_t cell, const Term *term, double scale,
                      const int32_t groups[2], const double radial[2][2]) {
    const int32_t components = coarse->kinetics->components;
    const int32_t row = cell_start(coarse, cell) + groups[0] * components;
    const int32_t column = cell_start(coarse, term->cell) + groups[1] * components;
    const int32_t line = grid_position(coarse->kinetics->grid,
                                       coarse->kinetics->grid->tile_of[cell], coarse->line_axis);
    const double ratio = scale * coarse->scales[term->cell] / coarse->scales[cell];
    for (int32_t q = 0; q < components; q++)
        for (int32_t p = 0; p < components; p++)
            block_tridiagonal_add(coarse->matrix, line, row + q, column + p,
                                  ratio * term_entry(term, components, radial, q, p));
}

/* Sums the term's radial factor over each run of shells that joins the same two groups. */
static void add_term(const Coarse *coarse, int32_t cell, const Term *term, double scale) {
    const RadialFactor *factor = term->factor;
    const int32_t shells = coarse->kinetics->operators->r.cells, shift = factor->shift;
    const int32_t end = shift > 0 ? shells - shift : shells;
    double sum[2][2] = {{0}};
    for (int32_t k = shift < 0 ? -shift : 0; k < end; k++) {
        const Membership *to = &coarse->space.shells[k], *from = to + shift;
        for (int32_t i = 0; i < 4; i++)
            for (int32_t j = 0; j < 4; j++)
                sum[i / 2][i % 2] += to->gather[i / 2][j / 2] * factor->entry[j / 2][j % 2][k] *
                                     from->spread[j % 2][i % 2];
        if (k + 1 < end && to[1].group == to->group && from[1].group == from->group)
            continue;
        if (sum[0][0] != 0 || sum[1][0] != 0 || sum[1][1] != 0)
            add_block(coarse, cell, term, scale, (const int32_t[2]){to->group, from->group},
                      (const double(*)[2])sum);
        memset(sum, 0, sizeof sum);
    }
}

/* What a coarse vector puts in a term's source row. */
static Embedding source_embedding(const Kinetics *kinetics, const Term *term) {
    if (term->angle >= 0)
        return coarse_space_embedding(kinetics, term->angle);
    const int32_t face = SOURCE_WALL - term->angle, dimensions = kinetics->dimensions;
    Embedding wall = {{{0}}};
    for (int32_t mode = 0; mode <= dimensions; mode++)
        wall.at[mode][mode] = 1;
    /* The mean of a direction's component over the flux towards the wall. */
    wall.at[0][dimensions + 1 + face / 2] = face % 2 == HIGH ? 2.0 / 3 : -2.0 / 3;
    return wall;
}

/* total += scale · testᵀ · weight · trial */
static void add_projection(int32_t size, double scale, const Embedding *test, const Term *term,
                           const Embedding *trial, Term *total) {
    for (int32_t i = 0; i < size; i++) {
        for (int32_t p = 0; p < size; p++) {
            double product = 0;
            for (int32_t j = 0; j < size; j++)
                product += term->weight[i][j] * trial->at[j][p];
            for (int32_t q = 0; q < size; q++)
                total->weight[q][p] += scale * test->at[i][q] * product;
        }
    }
}

static Term *summed_term(SummedTerms *sums, const Term *term) {
    for (int32_t t = 0; t < sums->count; t++)
        if (sums->terms[t].factor == term->factor && sums->terms[t].cell == term->cell)
            return &sums->terms[t];
    sums->terms[sums->count] = (Term){.factor = term->factor, .cell = term->cell};
    return &sums->terms[sums->count++];
}

static void add_cell_operator(const Coarse *coarse, const MeanField *field, double shift,
                              int32_t cell) {
    const Kinetics *kinetics = coarse->kinetics;
    const Operators *operators = kinetics->operators;
    const int32_t size = kinetics->components - 1;
    SummedTerms sums = {0};
    Term unit = {0}, mass = {.cell = cell}, isotropic = {.cell = cell};
    for (int32_t q = 0; q < size; q++) {
        unit.weight[q][q] = 1;
        isotropic.weight[q][q] = q <= kinetics->dimensions;
    }
    for (int32_t angle = 0; angle < operators->angle_count; angle++) {
        const Embedding test = coarse_space_embedding(kinetics, angle);
        const double weight = operators->angles[angle].weight;
        Row row;
        row_start(&row, cell, angle);
        terms_streaming(kinetics, field, &row);
        terms_driven(kinetics, &field->drives[cell], field->values, &row);
        for (int32_t t = 0; t < row.count; t++) {
            const Embedding trial = source_embedding(kinetics, &row.terms[t]);
            add_projection(size, weight, &test, &row.terms[t], &trial,
                           summed_term(&sums, &row.terms[t]));
        }
        add_projection(size, weight, &test, &unit, &test, &mass);
    }
    for (int32_t t = 0; t < sums.count; t++)
        add_term(coarse, cell, &sums.terms[t], -1);
    mass.factor = &coarse->identity;
    add_term(coarse, cell, &mass, shift);
    mass.factor = &kinetics->collisions[cell].loss;
    add_term(coarse, cell, &mass, 1);
    for (int32_t i = 0; i <= operators->gain_count; i++) {
        isotropic.factor =
            i < operators->gain_count ? &operators->gain[i] : &kinetics->collisions[cell].elastic;
        add_term(coarse, cell, &isotropic, -1);
    }
}

/* The coarse vector of what a change of the cell's drive does to its electrons. */
static const double *drive_response(const Coarse *coarse, const MeanField *field, int32_t cell,
                                    const Drive *change, double *work) {
    const Kinetics *kinetics = coarse->kinetics;
    RowKernel *const kernel = row_kernel(kinetics->dimensions, row_kernel_instruction_set());
    const RowSum sum = {.rate_scale = 1};
    double *response = coarse->vector + cell_start(coarse, cell);
    for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++) {
        Row row;
        row_start(&row, cell, angle);
        terms_driven(kinetics, change, field->values, &row);
        kernel(kinetics->stride, &row, &sum, work + kinetics_row(kinetics, cell, angle));
    }
    coarse_space_restrict(&coarse->space, work + kinetics_row(kinetics, cell, 0),
                          coarse->work + cell * kinetics->row_size, response);
    return response;
}

/* The columns of the field's coefficients, and of the density that neutral contacts divide by. */
static void add_cell_feedback(const Coarse *coarse, const MeanField *field, int32_t cell,
                              double *work) {
    const Kinetics *kinetics = coarse->kinetics;
    const int32_t tile = kinetics->grid->tile_of[cell], first = cell_start(coarse, cell);
    const int32_t modes = kinetics->poisson.modes;
    double unit_field[6] = {0};
    Drive change;
    for (int32_t j = 0; j < kinetics->dimensions * modes; j++) {
        unit_field[j] = 1 / coarse->scales[cell];
        drive_set_change(kinetics, cell, &field->drives[cell], unit_field, 0, &change);
        unit_field[j] = 0;
        const double *response = drive_response(coarse, field, cell, &change, work);
        for (int32_t i = 0; i < coarse->space.cell_size; i++)
            add_entry(coarse, tile, first + i, coarse->starts[tile] + modes + j, -response[i]);
    }
    if (!kinetics->space[cell].at_contact || kinetics->grid->contacts != CONTACTS_NEUTRAL)
        return;
    drive_set_change(kinetics, cell, &field->drives[cell], unit_field, 1, &change);
    const double *response = drive_response(coarse, field, cell, &change, work);
    for (int32_t i = 0; i < coarse->space.cell_size; i++)
        for (int32_t mean = 0; mean < coarse->space.cell_size; mean += kinetics->components)
            add_entry(coarse, tile, first + i, first + mean, -response[i]);
}

/* Adds value times one coefficient of a cell's electron density to a row of a tile. */
static void add_density(const Coarse *coarse, int32_t tile, int32_t row, double value, int32_t cell,
                        int32_t mode) {
    const Kinetics *kinetics = coarse->kinetics;
    for (int32_t component = 0; component <= kinetics->dimensions; component++) {
        double moments[3] = {0}, density[3];
        moments[component] = coarse->scales[cell];
        space_density(&kinetics->space[cell], kinetics->dimensions, moments, density);
        for (int32_t group = 0; group < coarse->space.groups; group++)
            add_entry(coarse, tile, row,
                      cell_start(coarse, cell) + group * kinetics->components + component,
                      value * density[mode]);
    }
}

static void add_poisson(const Coarse *coarse) {
    const Poisson *poisson = &coarse->kinetics->poisson;
    const Grid *grid = poisson->grid;
    for (int64_t i = 0; i < poisson->equations.count; i++) {
        const SparseEntry entry = poisson->equations.entries[i];
        const int32_t tile = entry.row / poisson->per_tile;
        const int32_t row = coarse->starts[tile] + entry.row % poisson->per_tile;
        const int32_t charge = entry.column - poisson->unknowns, charged = charge / poisson->modes;
        if (charge < 0)
            add_entry(coarse, tile, row,
                      coarse->starts[entry.column / poisson->per_tile] +
                          entry.column % poisson->per_tile,
                      entry.value);
        else if (charged < grid->tile_count && grid->tiles[charged].cell >= 0)
            add_density(coarse, tile, row, -entry.value, grid->tiles[charged].cell,
                        charge % poisson->modes);
    }
}

Status coarse_factor(const Coarse *coarse, const MeanField *field, double shift,
                     const double *densities, double *work) {
    const Grid *grid = coarse->kinetics->grid;
    const int32_t lines = grid->axes[coarse->line_axis].cells;
    memcpy(coarse->scales, densities, (size_t)grid->cell_count * sizeof *densities);
#pragma omp parallel for schedule(static)
    for (int32_t line = 0; line < lines; line++) {
        block_tridiagonal_clear(coarse->matrix, line);
        for (int32_t i = 0; i < grid->tile_count / lines; i++) {
            const int32_t cell = grid->tiles[tile_in_line(coarse, line, i)].cell;
            if (cell >= 0) {
                add_cell_operator(coarse, field, shift, cell);
                add_cell_feedback(coarse, field, cell, work);
            }
        }
    }
    add_poisson(coarse);
    return block_tridiagonal_factor(coarse->matrix);
}

void coarse_correct(const Coarse *coarse, const double *residual, double *result) {
    const Kinetics *kinetics = coarse->kinetics;
    memset(coarse->vector, 0, (size_t)coarse->size * sizeof *coarse->vector);
#pragma omp parallel for schedule(static)
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        double *part = coarse->vector + cell_start(coarse, cell);
        coarse_space_restrict(&coarse->space, residual + kinetics_row(kinetics, cell, 0),
                              coarse->work + cell * kinetics->row_size, part);
        for (int32_t i = 0; i < coarse->space.cell_size; i++)
            part[i] /= coarse->scales[cell];
    }
    block_tridiagonal_solve(coarse->matrix, coarse->vector);
#pragma omp parallel for schedule(static)
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        double *part = coarse->vector + cell_start(coarse, cell);
        for (int32_t i = 0; i < coarse->space.cell_size; i++)
            part[i] *= coarse->scales[cell];
        coarse_space_prolong_add(&coarse->space, part, coarse->work + cell * kinetics->row_size,
                                 result + kinetics_row(kinetics, cell, 0));
    }
}

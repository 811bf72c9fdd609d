#include "device/equilibrium.h"

#include "device/span.h"

#include <math.h>

typedef struct {
    const Poisson *poisson;
    double thermal_voltage, reference_density;
    double voltages[CASE_MAX_TERMINALS];
    Equilibrium *result;
    /* [cell][mode][mode]: d electrons / d potential */
    double (*response)[3][3];
} Problem;

static void set_electrons(const Problem *problem, int32_t cell) {
    const Poisson *poisson = problem->poisson;
    const double *potential =
        problem->result->poisson + poisson_potential(poisson, poisson->grid->tile_of[cell]);
    double exponent = potential[0] / problem->thermal_voltage;
    double mean[3] = {1, 0, 0}, variance[3] = {0};
    for (int32_t mode = 1; mode < poisson->modes; mode++) {
        const Span span = span_new(potential[mode] / problem->thermal_voltage);
        exponent += span.log_mean;
        mean[mode] = span.centre;
        variance[mode] = span.spread * span.spread;
    }
    const double density = problem->reference_density * exp(exponent);
    for (int32_t q = 0; q < poisson->modes; q++) {
        const double scale = q == 0 ? density : 3 * density;
        problem->result->electrons[cell * poisson->modes + q] = scale * mean[q];
        for (int32_t p = 0; p < poisson->modes; p++)
            problem->response[cell][q][p] =
                scale * (mean[q] * mean[p] + (q == p ? variance[q] : 0)) / problem->thermal_voltage;
    }
}

static void set_charges(const Problem *problem) {
    for (int32_t cell = 0; cell < problem->poisson->grid->cell_count; cell++)
        set_electrons(problem, cell);
    poisson_load(problem->poisson, problem->result->electrons, problem->voltages, true,
                 problem->result->poisson);
}

static Status build_jacobian(Arena *arena, const Problem *problem, Sparse *jacobian) {
    const Poisson *poisson = problem->poisson;
    TRY(sparse_new(arena, poisson->equations.count * poisson->modes, jacobian));
    for (int64_t i = 0; i < poisson->equations.count; i++) {
        const SparseEntry entry = poisson->equations.entries[i];
        const int32_t charge = entry.column - poisson->unknowns, tile = charge / poisson->modes;
        if (charge < 0) {
            sparse_add(jacobian, entry.row, entry.column, entry.value);
        } else if (tile < poisson->grid->tile_count && poisson->grid->tiles[tile].cell >= 0) {
            const double *response =
                problem->response[poisson->grid->tiles[tile].cell][charge % poisson->modes];
            for (int32_t p = 0; p < poisson->modes; p++)
                sparse_add(jacobian, entry.row, poisson_potential(poisson, tile) + p,
                           -entry.value * response[p]);
        }
    }
    return STATUS_OK;
}

/* A Newton step, shortened in each tile to the logarithm of its size in kT, as the exponential
 * asks. `largest` is the size of the full step. */
static Status improve(const Problem *problem, double *largest) {
    SCOPED_ARENA(scratch);
    const Poisson *poisson = problem->poisson;
    Sparse jacobian;
    SparseFactors *factors = NULL;
    double *step = NULL;
    TRY(build_jacobian(&scratch, problem, &jacobian));
    TRY(sparse_factor(&scratch, &jacobian, poisson->unknowns, &factors));
    ALLOCATE(&scratch, step, poisson->unknowns);
    sparse_multiply_add(&poisson->equations, -1, problem->result->poisson, step);
    sparse_solve(factors, step);
    *largest = 0;
    for (int32_t tile = 0; tile < poisson->grid->tile_count; tile++) {
        const int32_t first = poisson_potential(poisson, tile);
        double size = 0;
        for (int32_t mode = 0; mode < poisson->modes; mode++)
            size += fabs(step[first + mode]) / problem->thermal_voltage;
        *largest = size > *largest || isnan(size) ? size : *largest;
        const double damping = size > 0.1 ? log1p(size) / size : 1;
        for (int32_t i = first; i < first + poisson->per_tile; i++)
            problem->result->poisson[i] += damping * step[i];
    }
    set_charges(problem);
    return STATUS_OK;
}

Status equilibrium_solve(Arena *arena, const Poisson *poisson, double thermal_voltage,
                         const double *voltages, Equilibrium *equilibrium) {
    SCOPED_ARENA(scratch);
    const Grid *grid = poisson->grid;
    Problem problem = {.poisson = poisson,
                       .thermal_voltage = thermal_voltage,
                       .reference_density = grid_first_contact(grid)->doping,
                       .result = equilibrium};
    ALLOCATE(arena, equilibrium->poisson, poisson->size);
    ALLOCATE(arena, equilibrium->electrons, grid->cell_count * poisson->modes);
    ALLOCATE(&scratch, problem.response, grid->cell_count);
    for (int32_t terminal = 0; terminal < grid->terminal_count; terminal++)
        if (!grid_is_contact(grid, terminal))
            problem.voltages[terminal] = voltages[terminal] - grid_source_voltage(grid, voltages);
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const int32_t tile = grid->tile_of[cell];
        equilibrium->poisson[poisson_potential(poisson, tile)] =
            thermal_voltage * log(grid->tiles[tile].doping[0] / problem.reference_density);
    }
    set_charges(&problem);
    double change = 1;
    for (int32_t iteration = 0; iteration < 500 && isfinite(change); iteration++) {
        TRY(improve(&problem, &change));
        if (change < 1e-8) /* quadratic convergence: what is left is round-off */
            return STATUS_OK;
    }
    return FAILED("cannot find the equilibrium potential (last change %.3g kT); refine the mesh at "
                  "the junctions and under the gates",
                  change);
}

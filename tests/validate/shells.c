/* shells STATE: prints the solver's own count of the electrons in each cell, population and shell.
 * Unlike the spectrum, it is not reshaped, and it keeps every negative count. */
#include "dg/state/state_file.h"
#include "io/options.h"
#include "io/output.h"

static double count_in(const State *state, int32_t cell, const Population *population, int32_t k) {
    double sum = 0;
    for (int32_t angle = 0; angle < population->angle_count; angle++)
        sum +=
            population->angles[angle].weight *
            state->values[kinetics_row(&state->kinetics, cell, population->first_ray + angle) + k];
    return sum;
}

static void print_population(const State *state, int32_t cell, const Population *population) {
    const double thermal = population->scales.thermal_energy;
    const Axis *x = &state->grid.axes[0];
    for (int32_t k = 0; k < state->operators.r.cells; k++) {
        const Shell *shell = &population->shells[k];
        printf("%d,%.9g,%.9g,%s,%d,%.9g,%.9g,%.9g\n", cell, x->faces[cell], x->faces[cell + 1],
               population->name, k, thermal * shell_energy(shell, shell->low),
               thermal * shell_energy(shell, shell->high), count_in(state, cell, population, k));
    }
}

static Status run(int argc, char **argv) {
    SCOPED_ARENA(arena);
    State *state = NULL;
    if (argc != 2)
        return INVALID("give STATE");
    TRY(state_load(&arena, argv[1], &state));
    if (state->grid.dimensions != 1)
        return INVALID("%s has two dimensions; give a state in one", argv[1]);
    puts("cell,from_um,to_um,valley,shell,from_eV,to_eV,electrons_cm3");
    for (int32_t cell = 0; cell < state->grid.cell_count; cell++)
        for (int32_t p = 0; p < state->operators.population_count; p++)
            print_population(state, cell, &state->operators.populations[p]);
    return output_flush(stdout, "standard output");
}

int main(int argc, char **argv) {
    return tool_finish("shells", run(argc, argv));
}

#include "support/nodal_rig.h"

#include "band/analytic.h"
#include "support/scratch.h"

Status nodal_rig_load(Arena *arena, const char *case_path, Accuracy accuracy, NodalRig *rig) {
    const int32_t most_steps = 400; /* step's own default */
    Case *device = &rig->device;
    Band *band = NULL;
    *rig = (NodalRig){.arena = arena};
    TRY(case_load(arena, case_path, device));
    device->resolution.accuracy = accuracy;
    const ValleyFamily *lowest = &device->material.families[0];
    TRY(device->material.names_valleys || device->orientation != DIRECTION_NONE
            ? band_of_valleys(arena, &device->material, &band)
            : band_analytic(arena, lowest->mass, lowest->nonparabolicity, &band));
    TRY(medium_of(device, band, &rig->medium));
    TRY(carrier_build(arena, &rig->medium, &rig->electrons));
    rig->problem = (NodalProblem){device, &rig->electrons, .swept = device->swept, .tolerance = NAN,
                                  .max_steps = most_steps};
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        rig->problem.voltages[terminal] = device->edges[terminal].voltage;
    return STATUS_OK;
}

Status nodal_rig_she(NodalRig *rig, double bias, NodalState *state) {
    rig->problem.voltages[rig->problem.swept] = bias;
    return she_solve(rig->arena, &rig->problem, state);
}

Status nodal_rig_drift(NodalRig *rig, double bias, NodalState *state) {
    rig->problem.voltages[rig->problem.swept] = bias;
    if (!rig->mobility)
        TRY(she_tabulate_mobility(rig->arena, &rig->electrons, rig->device.dimensions,
                                  &rig->mobility));
    return drift_solve(rig->arena, &rig->problem, rig->mobility, NULL, 0, state);
}

NodalRig *nodal_rig_of_text(const char *text, Accuracy accuracy) {
    NodalRig *rig = arena_allocate(scratch_arena(), 1, sizeof *rig);
    assert_non_null(rig);
    assert_ok(nodal_rig_load(scratch_arena(), scratch_write("rig.ini", text), accuracy, rig));
    return rig;
}

NodalState nodal_rig_solved(NodalRig *rig, Scheme scheme, double bias) {
    NodalState state = {0};
    assert_ok(scheme == SCHEME_SHE ? nodal_rig_she(rig, bias, &state)
                                   : nodal_rig_drift(rig, bias, &state));
    return state;
}

double nodal_rig_current(const NodalState *state) {
    const Grid *grid = &state->grid;
    return CURRENT_PER_FLUX * state->flows[grid->measured] /
           grid_terminal_length(grid, grid->measured);
}

static int64_t count_negatives(const double *values, int64_t count) {
    const double depth = 1e-20;
    double peak = 0;
    int64_t negatives = 0;
    for (int64_t i = 0; i < count; i++)
        peak = fmax(peak, values[i]);
    for (int64_t i = 0; i < count; i++)
        negatives += !(values[i] >= -depth * peak);
    return negatives;
}

int64_t nodal_rig_negatives(const NodalState *state) {
    const NodalSpectra *spectra = &state->spectra;
    const int32_t nodes = nodal_count(&state->grid);
    const int64_t populations = state->population_count;
    int64_t negatives = state->generation ? count_negatives(state->generation, nodes) : 0;
    for (int32_t node = 0; node < nodes; node++) {
        double densities[MAX_POPULATIONS];
        for (int32_t p = 0; p < populations; p++)
            densities[p] = state->populations[p].density[node];
        negatives += count_negatives(densities, populations);
        if (spectra->count > 0)
            negatives +=
                count_negatives(spectra->occupation + spectra->starts[node] * populations,
                                (spectra->starts[node + 1] - spectra->starts[node]) * populations);
    }
    for (int32_t i = 0; i < state->line_point_count; i++) {
        const int32_t *starts = spectra->starts + state->line_points[i].node;
        negatives += count_negatives(state->line_points[i].flux, starts[1] - starts[0]);
    }
    return negatives;
}

#include "drift/drift.h"

#include "drift/admittance.h"
#include "drift/coupled.h"
#include "drift/remesh.h"

/* [dimensions - 1][accuracy]. docs/drift-diffusion.md has the errors that they leave. */
static const Fineness FINENESS[2][4] = {
    {{1, 0.3, 0.2, 0, 0.2, 0.04, 0},
     {0.5, 0.12, 0.08, 0, 0.1, 0.02, 0},
     {0.3, 0.06, 0.04, 0, 0.05, 0.01, 0},
     {0.5, 0.12, 0.08, 0, 0.1, 0.02, 0}},
    {{4, 1, 1, 0, 0.7, 0.25, 400},
     {2.5, 0.4, 0.55, 0, 0.4, 0.15, 1000},
     {1.5, 0.2, 0.3, 0, 0.25, 0.1, 3000},
     {2.5, 0.4, 0.55, 0, 0.4, 0.15, 1000}},
};

/* kT: after a Newton step this small, the error is about its square. */
static const double TOLERANCE = 1e-3;

/* A node's mean energy is that of the bulk at its edges' forces, by their volumes. */
static void measure_energies(const Stage *stage, double *energies) {
    const Nodes *nodes = &stage->nodes;
    const Continuity *continuity = &stage->continuity;
    double *squares = stage->kept;
    for (int32_t node = 0; node < nodes->count; node++)
        squares[node] = 0;
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        const double force =
            continuity_heating_force(continuity, stage->band_edge, stage->density, edge);
        const double part = force * force * nodes->side[edge] * nodes->length[edge] / 2;
        squares[nodes_edge_start(nodes, edge)] += part;
        squares[nodes_edge_end(nodes, edge)] += part;
    }
    for (int32_t node = 0; node < nodes->count; node++) {
        if (nodes->volume[node] == 0)
            continue;
        const LocalMobility local = mobility_at_site(continuity->table, nodes->sites[node], 1);
        energies[node] = mobility_look_up(continuity->table, &local, BULK_ENERGY,
                                          sqrt(squares[node] / nodes->volume[node]))
                             .value;
    }
}

static Status report(const Stage *stage, NodalState *state) {
    const Nodes *nodes = &stage->nodes;
    const Network *network = &stage->continuity.network;
    TRY(stage_report(stage, network, 1, state));
    NodalPopulation *electrons = state->populations;
    electrons->density = stage->density;
    measure_energies(stage, electrons->energy);
    stage_edge_flows(network, stage->density, electrons->flux[0]);
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        if (nodes->side[edge] > 0)
            electrons->flux[0][edge] /= nodes->side[edge];
    state->rounds = stage->course->newton_steps;
    state->residual = stage->change;
    return STATUS_OK;
}

Status drift_solve(Arena *arena, const NodalProblem *problem, const MobilityTable *mobility,
                   const double *frequencies, size_t frequency_count, NodalState *state) {
    const Case *device = problem->device;
    Course course;
    Stage *stage = NULL;
    *state = (NodalState){0};
    course_init(arena, problem, mobility, &course);
    TRY(remesh_until_sure(&course, &FINENESS[device->dimensions - 1][device->resolution.accuracy],
                          device->resolution.refine,
                          isnan(problem->tolerance) ? TOLERANCE : sqrt(problem->tolerance),
                          &stage));
    TRY(report(stage, state));
    return frequency_count > 0 ? drift_admittance(stage, frequencies, frequency_count, state)
                               : STATUS_OK;
}

/* A device on one mesh, with its field and its electrons by drift and diffusion. A solve goes
 * through several, each refined on the one before. */
#ifndef HOTBAND_DRIFT_STAGE_H
#define HOTBAND_DRIFT_STAGE_H

#include "drift/continuity.h"
#include "drift/nodal_problem.h"

/* What the stages of one solve share. */
typedef struct {
    Arena *arena; /* that they live in */
    const NodalProblem *problem;
    const MobilityTable *table; /* or NULL */
    Maxwellian maxwellian;
    int32_t newton_steps;
} Course;

typedef struct {
    Course *course;
    Grid grid;
    Nodes nodes;
    Field field;
    Continuity continuity;
    ConservingLu jacobian;
    double *band_edge, *density; /* [node] */
    double *step;                /* [node][2] */
    double *kept;                /* [node] */
    double change;               /* kT: the largest in the last Newton step */
} Stage;

void course_init(Arena *arena, const NodalProblem *problem, const MobilityTable *table,
                 Course *course);

/* With no solution yet. In 1D only the first axis counts. */
Status stage_new(Course *course, const Axis axes[2], Stage **stage);

/* Interpolates another stage's band edge and quasi-Fermi level, and solves Poisson's equation. */
void stage_adopt(Stage *stage, const Stage *other);

/* The electrons' quasi-Fermi level at a node that has semiconductor. */
static inline double stage_fermi_level(const Stage *stage, int32_t node) {
    return stage->band_edge[node] + log(stage->density[node]) - log(stage->field.states);
}

typedef struct {
    double lowest, highest;
} BandEdgeBounds;

/* Over the nodes that have semiconductor. */
BandEdgeBounds stage_band_edge_bounds(const Stage *stage);

/* Fills all of a state that the field and the network's flows give, and allocates its populations.
 * The network must be factored. */
Status stage_report(const Stage *stage, const Network *network, int32_t populations,
                    NodalState *state);

/* [edge]: the flows of a network at its solution x. Along a line they follow from the terminals'
 * flows, which keep the digits that an edge among many electrons would lose. */
void stage_edge_flows(const Network *network, const double *x, double *flows);

#endif

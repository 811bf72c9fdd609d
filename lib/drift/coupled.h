/* Poisson's equation and the electrons' continuity, solved together by Newton's method. */
#ifndef HOTBAND_DRIFT_COUPLED_H
#define HOTBAND_DRIFT_COUPLED_H

#include "drift/stage.h"

/* A block of the Jacobian. Its rows are Poisson's equation and the outflow of electrons, and its
 * columns the changes of the band edge and of the quasi-Fermi level. */
enum { POISSON_BY_EDGE, POISSON_BY_LEVEL, FLOW_BY_EDGE, FLOW_BY_LEVEL, JACOBIAN_BLOCK };

typedef struct {
    double flow[2][2]; /* [end of the edge][by the band edge, or by the quasi-Fermi level] */
    double pairs;      /* that are made, by the flow */
} EdgeSlopes;

EdgeSlopes coupled_edge_slopes(const Stage *stage, int32_t edge);

/* Fills the stage's Jacobian, from the laws of its continuity. At a terminal, the change of the
 * band edge takes the place of Poisson's equation. */
void coupled_load_jacobian(const Stage *stage);

typedef struct {
    bool converged;
    int32_t steps;
    double change; /* kT: the last step's largest */
} NewtonOutcome;

/* From the stage's own state, until a step is within the tolerance in kT. */
NewtonOutcome coupled_solve(Stage *stage, double tolerance, int32_t most_steps);

/* From thermal equilibrium to the problem's voltages, in steps that shorten where they fail. */
Status coupled_ramp(Stage *stage, double tolerance);

/* From another stage's solution if that converges, and otherwise by the ramp. */
Status coupled_solve_from(Stage *stage, const Stage *other, double tolerance);

#endif

/* A state built straight from a case, for tests and benchmarks of the solver's library. */
#ifndef HOTBAND_TESTS_SUPPORT_RIG_H
#define HOTBAND_TESTS_SUPPORT_RIG_H

#include "dg/mesh/automatic.h"
#include "dg/solver/steady.h"

typedef struct {
    const Band *band;   /* NULL for Kane's: by valley if the case has valleys or an orientation */
    const char *refine; /* as precompute's --refine; NULL for none */
    double bias;
    Accuracy accuracy; /* of the axes that the case leaves out: draft unless set */
} RigOptions;

/* Refreshed, with the equilibrium's electrons and the swept terminal at the bias. */
Status rig_state(Arena *arena, const char *case_path, RigOptions options, State **state);

/* Takes a state from rig_state to the steady state at its bias. */
Status rig_settle(State *state);
Status rig_settle_telling(State *state, Convergence *convergence);

/* Adds seeded noise to every coefficient, of `size` times its cell's mean, and refreshes. */
void rig_disturb(State *state, uint32_t seed, double size);

/* The number of phase-space cells. */
double rig_cells(const State *state);

#endif

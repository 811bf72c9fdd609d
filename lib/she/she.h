/* The Boltzmann equation by spherical harmonics on levels of total energy. */
#ifndef HOTBAND_SHE_SHE_H
#define HOTBAND_SHE_SHE_H

#include "drift/mobility.h"
#include "drift/nodal_problem.h"
#include "drift/nodal_state.h"

/* From nothing to the steady state. If the iteration fails after it has reached a state, `state`
 * holds that; otherwise its grid has no tiles. */
Status she_solve(Arena *arena, const NodalProblem *problem, NodalState *state);

/* Solves uniform material at each field and doping of the table. */
Status she_tabulate_mobility(Arena *arena, const Carrier *carrier, int32_t dimensions,
                             const MobilityTable **table);

#endif

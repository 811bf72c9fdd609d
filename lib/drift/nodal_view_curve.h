/* A node's occupation as a smooth function of energy. The scheme's own falls as exp(-energy)
 * within each level, which makes saw teeth of anything hotter. Here its logarithm is linear between
 * one knot in each level, and each level keeps its carriers. A Maxwellian stays exact. */
#ifndef HOTBAND_DRIFT_NODAL_VIEW_CURVE_H
#define HOTBAND_DRIFT_NODAL_VIEW_CURVE_H

#include "drift/nodal_state.h"

/* Energies are kinetic ones in kT, above the lowest floor. */
typedef struct {
    int32_t count;       /* the node's levels */
    double start, width; /* of the first */
    struct Knot *knots;  /* [level] */
} Curve;

/* With room for any node of the state. */
Status curve_new(Arena *arena, const NodalState *state, Curve *curve);

/* Of one population's occupation. */
void curve_fit_occupation(const NodalState *state, int32_t node, int32_t population, Curve *curve);

/* Of the flux onto a line, over curve_flux_weight. */
void curve_fit_flux(const NodalState *state, const NodalLinePoint *point, Curve *curve);

/* Of all its levels together. */
double curve_carriers(const Curve *curve);

/* 0 outside the node's levels. */
double curve_value(const Curve *curve, double energy);

/* A population's states: 0 below its floor. */
double curve_states(const NodalState *state, int32_t population, double energy);

/* Σ g √ε over the populations, to which the flux of a given occupation is nearly proportional. */
double curve_flux_weight(const NodalState *state, double energy);

#endif

/* The electrons' drift and diffusion, by Scharfetter and Gummel's flow along each edge:
 *
 *     flow = (side D/length) (B(-d) n_a - B(d) n_b),      d = U_a - U_b,      B(x) = x/(eˣ - 1).
 *
 * With a table, D is the bulk's at the force √(d Δφ)/length, where Δφ is the fall of the
 * quasi-Fermi level: the one that would heat the electrons as much. So built-in fields heat
 * nothing.
 *
 * Without one it is a guide for the Boltzmann equation, and linear in n: D saturates with d alone,
 * and each edge has a further drift, by which it can be made to carry a kinetic flow. */
#ifndef HOTBAND_DRIFT_CONTINUITY_H
#define HOTBAND_DRIFT_CONTINUITY_H

#include "drift/field.h"
#include "drift/maxwellian.h"
#include "drift/mobility.h"
#include "drift/network.h"

/* One edge, as of the last continuity_linearise. */
typedef struct {
    double forth, back;      /* the flow's factors on n_a and n_b, without the further drift */
    double share;            /* of the start's band edge in the barrier between the two */
    double by_drop, by_fall; /* ∂ ln D/∂d and ∂ ln D/∂Δφ */
    double gain;             /* pairs for each electron that passes; they appear downstream */
} EdgeLaw;

typedef struct {
    const Field *field;
    const MobilityTable *table;
    bool ionises;
    double saturation;                    /* µm/ps, of the guide */
    LocalMobility *mobilities;            /* [edge] */
    double *further_forth, *further_back; /* [edge] */
    EdgeLaw *laws;
    Network network; /* in the density */
} Continuity;

/* `table` may be NULL. */
Status continuity_new(Arena *arena, const Field *field, const Maxwellian *maxwellian,
                      const MobilityTable *table, Continuity *continuity);

/* Sets the laws and the network's edges for this state. */
void continuity_linearise(const Continuity *continuity, const double *band_edge,
                          const double *density);

/* The steady density under those laws. It leaves the network factored. */
void continuity_solve(const Continuity *continuity, double *density);

/* kT/µm: the force whose bulk values hold on an edge. */
double continuity_heating_force(const Continuity *continuity, const double *band_edge,
                                const double *density, int32_t edge);

/* Makes the guide carry the flows of a balanced network, whose x is 1, at this state. */
void continuity_match(const Continuity *continuity, const Network *kinetic, const double *band_edge,
                      const double *density);

#endif

/* The electrons at a place in a cell, from the cell's linear functions. Of all that measures or
 * draws a state, only place.c knows how its coefficients are laid out. */
#ifndef HOTBAND_DG_VIEW_PLACE_H
#define HOTBAND_DG_VIEW_PLACE_H

#include "dg/state/state.h"

/* The basis's weight there, and the values of the basis functions of the slopes in space. */
typedef struct {
    int32_t cell;
    double weight, basis[2];
} Place;

Place place_at(const State *state, int32_t cell, const double position[2]);

/* Electrons per cm³ and per nm⁻³ of k-space, at kz = 0. k is in 1/nm, from each valley's
 * own floor, and the valleys are summed. */
double place_distribution(const State *state, Place place, double kx, double ky);

/* The full band's electrons per cm³ in one segment. */
double place_segment(const State *state, Place place, int32_t segment);

/* Energies in eV above the lowest floor that span the mesh, close enough to integrate over by
 * trapezoids. */
typedef struct {
    int32_t count;
    double *energies;
    struct Rung *rungs;
    struct ShellRule *rules;
} EnergyLadder;

Status place_ladder(Arena *arena, const State *state, EnergyLadder *ladder);

/* A function over one cell: its mean, then the coefficients of the slopes in space. */
typedef double Linear[3];

/* Electrons per eV and cm³ at each of the ladder's energies. The state must be refreshed. */
void place_spectrum(const State *state, const EnergyLadder *ladder, int32_t cell,
                    Linear *electrons);

/* At each of the ladder's energies, the electrons per eV that pass a place towards that face of
 * its cell, in cm⁻³ µm/ps. `electrons` is room for a spectrum. */
void place_flux(const State *state, const EnergyLadder *ladder, Place place, int32_t face,
                Linear *electrons, double *flux);

/* A count of electrons at a place. A steep slope does not take it below zero. */
double place_count(Place place, const Linear electrons);

/* What the slopes in space add there. */
static inline double place_slopes(Place place, const Linear moments) {
    return moments[1] * place.basis[0] + moments[2] * place.basis[1];
}

/* Per volume, in the solver's units. */
typedef struct {
    Linear density, energy, flux[2];
} LinearMoments;

LinearMoments place_moments(const State *state, int32_t cell);

#endif

/* Poisson's equation on the nodes, for the band edge U in kT. At each node that no terminal holds,
 *
 *     Σ c (U - U_neighbour) = electrons - holes - dopants,      c = ε kT side/(q² length),
 *
 * where each is the number in the node's box. The holes rest at their contacts' Fermi levels. A
 * terminal at the voltage V has the Fermi level -qV/kT, so n = Nc exp(Fermi level - U). */
#ifndef HOTBAND_DRIFT_FIELD_H
#define HOTBAND_DRIFT_FIELD_H

#include "drift/nodes.h"
#include "numeric/conserving_lu.h"

/* cm⁻³: densities are held above this, so that they have logarithms. */
#define LEAST_DENSITY 1e-280

typedef struct {
    const Nodes *nodes;
    double thermal_energy; /* kT in eV */
    double states;         /* Nc */
    double voltages[CASE_MAX_TERMINALS];
    double *coupling;  /* [edge]: c */
    double *stiffness; /* [node]: Σ c */
    double *log_holes; /* [node]: its box has exp(log_holes + U) holes */
    ConservingLu lu;
    double *work;
} Field;

Status field_new(Arena *arena, const Nodes *nodes, const Carrier *electrons, Field *field);

/* Also puts the terminals' nodes of a band edge where they belong. */
void field_set_voltages(Field *field, const double *voltages, double *band_edge);

static inline bool field_is_held(const Field *field, int32_t node) {
    return field->nodes->terminals[node].terminal >= 0;
}

static inline double field_fermi_level(const Field *field, int32_t terminal) {
    return -field->voltages[terminal] / field->thermal_energy;
}

/* V, on the zero of the grid's reference density. */
double field_potential(const Field *field, double band_edge);

/* In a node's box. */
double field_holes(const Field *field, int32_t node, double band_edge);

/* Their density in a cell, where the band edge is this; and the terminal that they belong to. */
double field_holes_in_cell(const Field *field, int32_t cell, double band_edge);
int32_t field_hole_contact(const Field *field, int32_t cell);

/* The left side less the right, at every node. At a terminal it is minus the metal's charge. */
void field_residual(const Field *field, const double *band_edge, const double *density,
                    double *residual);

/* Newton's step of the band edge at a node, shortened where it would call up far more carriers than
 * the linearised equation expects. `electrons` are those in its box that follow the step. */
double field_limit_step(const Field *field, int32_t node, double band_edge, double electrons,
                        double step);

/* Replaces a small number of further electrons in each box by the change of the band edge that they
 * make, while the others keep their quasi-Fermi levels. */
void field_respond(const Field *field, const double *band_edge, const double *density,
                   double *vector);

/* Solves for the band edge while the electrons keep their quasi-Fermi levels, and moves their
 * density with it. Returns whether that converged. */
bool field_screen(const Field *field, double *band_edge, double *density);

/* Sets all voltages to 0, and solves for thermal equilibrium. */
bool field_rest(Field *field, double *band_edge, double *density);

#endif

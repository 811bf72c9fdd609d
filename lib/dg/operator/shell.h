/* One cell of the r mesh: a spherical shell in k-space, with r = ħ²k²/(2 m kT).
 *
 * Inside it the electrons per unit r are weight(r) · (u0 + u1 · basis(r)). The weight integrates to
 * 1, and 1 and basis(r) are orthonormal under it, so u0 counts the shell's electrons. */
#ifndef HOTBAND_DG_OPERATOR_SHELL_H
#define HOTBAND_DG_OPERATOR_SHELL_H

#include "base/quadrature.h"

typedef enum {
    SHELL_FLAT,       /* 1: the paper's */
    SHELL_MAXWELLIAN, /* √r exp(-energy): holds the equilibrium exactly */
    SHELL_STATES,     /* √r: for the far tail, which only hot electrons reach */
} ShellWeight;

typedef struct {
    double low, high;
    double band[4]; /* energy in kT, a rising cubic in (r - low)/(high - low) */
    ShellWeight weight;
    double mass, centre, spread; /* integral, mean and standard deviation of the raw weight */
} Shell;

/* Sets mass, centre and spread from the members before them. */
void shell_normalise(Shell *shell);

/* Points in r between low and high, Gaussian in √r, in which every integrand here is smooth. */
Quadrature shell_quadrature(double low, double high);

double shell_energy(const Shell *shell, double r);
double shell_derivative(const Shell *shell, double r);

/* The r in the shell whose energy is nearest to this one. */
double shell_radius(const Shell *shell, double energy);

/* The weight over the states √r, up to a factor; not for SHELL_FLAT. */
double shell_occupation(const Shell *shell, double r);

double shell_weight(const Shell *shell, double r);
double shell_basis(const Shell *shell, double r);

#endif

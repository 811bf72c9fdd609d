#include "operator/transport.h"

#include <math.h>

/* The share of the force that acts at an energy. A wall at r_max would upset the equilibrium, so
 * where the Maxwellian weight reaches r_max the force fades over the last kT: the field then acts
 * on exp(-energy) - exp(-top), which has the Maxwellian's gradient and vanishes at the wall. */
static double force_share(const Operators *operators, double energy) {
    const Shell *last = &operators->shells[operators->r.cells - 1];
    if (last->weight != SHELL_MAXWELLIAN)
        return 1;
    return -expm1(energy - shell_energy(last, last->high));
}

/* dr/dt times the weight, for a unit force along the electron's direction. */
static double radial_flux(const Operators *operators, const Shell *shell, double r) {
    return 2 * operators->scales.speed * sqrt(r) * shell_weight(shell, r) *
           force_share(operators, shell_energy(shell, r));
}

static void add_interior(const Operators *operators, int32_t k) {
    const RadialFactor *factors = operators->transport;
    const Shell *shell = &operators->shells[k];
    const Quadrature rule = shell_quadrature(shell->low, shell->high);
    for (int32_t i = 0; i < rule.count; i++) {
        const double r = rule.point[i], basis = shell_basis(shell, r);
        const double velocity = 2 * operators->scales.speed * sqrt(r) * shell_slope(shell, r);
        const double flux = rule.weight[i] * radial_flux(operators, shell, r);
        radial_factor_add(&factors[RADIAL_VELOCITY], k,
                          rule.weight[i] * shell_weight(shell, r) * velocity, basis, basis);
        radial_factor_add(&factors[RADIAL_TURN], k, flux / (2 * r), basis, basis);
        for (int32_t trial = 0; trial < 2; trial++) {
            const double drift = flux * (trial ? basis : 1) / shell->spread;
            factors[RADIAL_RISE].entry[1][trial][k] += drift;
            factors[RADIAL_FALL].entry[1][trial][k] -= drift;
        }
    }
}

/* The upwind flux from one shell to its neighbour, through their common face at r. */
static void add_face(const Operators *operators, int32_t from, int32_t to, double r) {
    const bool rises = to > from;
    const double flux = radial_flux(operators, &operators->shells[from], r);
    const double trace = shell_basis(&operators->shells[from], r);
    radial_factor_add(&operators->transport[rises ? RADIAL_RISE : RADIAL_FALL], from, -flux, trace,
                      trace);
    radial_factor_add(&operators->transport[rises ? RADIAL_RISE_INFLOW : RADIAL_FALL_INFLOW], to,
                      flux, shell_basis(&operators->shells[to], r), trace);
}

void transport_build(const Operators *operators) {
    for (int32_t k = 0; k < operators->r.cells; k++)
        add_interior(operators, k);
    for (int32_t k = 1; k < operators->r.cells; k++) {
        add_face(operators, k - 1, k, operators->r.faces[k]);
        add_face(operators, k, k - 1, operators->r.faces[k]);
    }
}

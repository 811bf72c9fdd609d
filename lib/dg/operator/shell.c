#include "dg/operator/shell.h"

#include <math.h>

Quadrature shell_quadrature(double low, double high) {
    Quadrature rule = quadrature_gauss(QUADRATURE_MAX_POINTS, sqrt(low), sqrt(high));
    for (int32_t i = 0; i < rule.count; i++) {
        rule.weight[i] *= 2 * rule.point[i];
        rule.point[i] *= rule.point[i];
    }
    return rule;
}

double shell_energy(const Shell *shell, double r) {
    const double t = (r - shell->low) / (shell->high - shell->low);
    return shell->band[0] + t * (shell->band[1] + t * (shell->band[2] + t * shell->band[3]));
}

double shell_derivative(const Shell *shell, double r) {
    const double width = shell->high - shell->low;
    const double t = (r - shell->low) / width;
    return (shell->band[1] + t * (2 * shell->band[2] + t * 3 * shell->band[3])) / width;
}

/* Newton's method, kept inside a shrinking bracket. */
double shell_radius(const Shell *shell, double energy) {
    double below = shell->low, above = shell->high;
    if (energy <= shell_energy(shell, below))
        return below;
    if (energy >= shell_energy(shell, above))
        return above;
    double r = 0.5 * (below + above);
    for (int32_t iteration = 0; iteration < 60; iteration++) {
        const double excess = shell_energy(shell, r) - energy;
        const double next = r - excess / shell_derivative(shell, r);
        if (fabs(next - r) <= 1e-14 * shell->high)
            return fmin(fmax(next, shell->low), shell->high);
        *(excess > 0 ? &above : &below) = r;
        r = next > below && next < above ? next : 0.5 * (below + above);
    }
    return r;
}

double shell_occupation(const Shell *shell, double r) {
    return shell->weight == SHELL_MAXWELLIAN ? exp(shell->band[0] - shell_energy(shell, r)) : 1;
}

static double raw_weight(const Shell *shell, double r) {
    return shell->weight == SHELL_FLAT ? 1 : sqrt(r) * shell_occupation(shell, r);
}

void shell_normalise(Shell *shell) {
    const Quadrature rule = shell_quadrature(shell->low, shell->high);
    double mass = 0, first = 0, second = 0;
    for (int32_t i = 0; i < rule.count; i++) {
        const double share = rule.weight[i] * raw_weight(shell, rule.point[i]);
        const double offset = rule.point[i] - shell->low;
        mass += share;
        first += share * offset;
        second += share * offset * offset;
    }
    shell->mass = mass;
    shell->centre = shell->low + first / mass;
    shell->spread = sqrt(second / mass - (first / mass) * (first / mass));
}

double shell_weight(const Shell *shell, double r) {
    return raw_weight(shell, r) / shell->mass;
}

double shell_basis(const Shell *shell, double r) {
    return (r - shell->centre) / shell->spread;
}

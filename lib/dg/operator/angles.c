/* The angular factors of the weak form in docs/model.md. With a = (1, μ-slope, φ-slope), ω the
 * direction's component along an axis, t the rate at which a unit force along that axis turns the
 * direction, and ⟨⟩ the mean over the cell:
 *
 *     along[±][i][j] = ⟨aᵢ aⱼ max(±ω, 0)⟩
 *     turn[±][i][j]  = ±⟨(t·∇aᵢ) aⱼ⟩ less the upwind flux of ±t through the cell's sides. */
#include "dg/operator/angles.h"

#include <math.h>

typedef struct {
    double mu, phi;
} Direction;

typedef struct {
    Direction low, high;
} Patch;

typedef struct {
    double at[3];
} Basis;

static Patch patch_of(const Axis *mu, const Axis *phi, int32_t cell) {
    const int32_t m = cell / phi->cells, n = cell % phi->cells;
    return (Patch){{mu->faces[m], phi->faces[n]}, {mu->faces[m + 1], phi->faces[n + 1]}};
}

static Direction patch_size(Patch patch) {
    return (Direction){patch.high.mu - patch.low.mu, patch.high.phi - patch.low.phi};
}

static Basis basis_at(Patch patch, Direction point) {
    const Direction size = patch_size(patch);
    return (Basis){{1, sqrt(3) * (2 * (point.mu - patch.low.mu) / size.mu - 1),
                    sqrt(3) * (2 * (point.phi - patch.low.phi) / size.phi - 1)}};
}

static double sine_of(double mu) {
    return sqrt((1 - mu) * (1 + mu));
}

static double component(int32_t axis, Direction point) {
    return axis == 0 ? point.mu : sine_of(point.mu) * cos(point.phi);
}

/* (dμ/dt, dφ/dt) under a unit force along the axis, at |k| = 1. */
static Direction turning(int32_t axis, Direction point) {
    const double sine = sine_of(point.mu);
    if (axis == 0)
        return (Direction){sine * sine, 0};
    return (Direction){-point.mu * sine * cos(point.phi), -sin(point.phi) / sine};
}

Quadrature angles_mu_quadrature(double low, double high) {
    Quadrature rule = quadrature_gauss(QUADRATURE_MAX_POINTS, asin(low), asin(high));
    for (int32_t i = 0; i < rule.count; i++) {
        rule.weight[i] *= cos(rule.point[i]);
        rule.point[i] = sin(rule.point[i]);
    }
    return rule;
}

static void add_outer(Block *block, double value, Basis test, Basis trial) {
    for (int32_t q = 0; q < 3; q++)
        for (int32_t p = 0; p < 3; p++)
            block->at[q][p] += value * test.at[q] * trial.at[p];
}

/* The integrals over the part of the patch between two values of μ that have one sign. */
static void add_interior(AngleCell *cell, int32_t axis, Patch patch, double low, double high) {
    const Direction size = patch_size(patch);
    const Quadrature mu = angles_mu_quadrature(low, high);
    const Quadrature phi = quadrature_gauss(QUADRATURE_MAX_POINTS, patch.low.phi, patch.high.phi);
    for (int32_t i = 0; i < mu.count; i++) {
        for (int32_t j = 0; j < phi.count; j++) {
            const Direction point = {mu.point[i], phi.point[j]};
            const double share = mu.weight[i] * phi.weight[j] / (size.mu * size.phi);
            const Basis basis = basis_at(patch, point);
            const double speed = component(axis, point);
            const Sense sense = speed > 0 ? FORWARD : BACKWARD;
            add_outer(&cell->along[axis][sense], share * fabs(speed), basis, basis);
            cell->moves[axis][sense] = true;
            const Direction rate = turning(axis, point);
            const Basis change = {
                {0, sqrt(12) * rate.mu / size.mu, sqrt(12) * rate.phi / size.phi}};
            add_outer(&cell->turn[axis][FORWARD][0], share, change, basis);
            add_outer(&cell->turn[axis][BACKWARD][0], -share, change, basis);
        }
    }
}

/* The upwind flux through the side that faces stencil entry `side`. */
static void add_side(AngleCell *cell, int32_t axis, int32_t side, Patch patch, Patch other) {
    const Direction size = patch_size(patch);
    const bool at_fixed_mu = side <= 2, upper = side % 2 == 0;
    const Direction edge = upper ? patch.high : patch.low;
    const Quadrature rule =
        at_fixed_mu ? quadrature_gauss(QUADRATURE_MAX_POINTS, patch.low.phi, patch.high.phi)
                    : angles_mu_quadrature(patch.low.mu, patch.high.mu);
    for (int32_t i = 0; i < rule.count; i++) {
        const Direction point = at_fixed_mu ? (Direction){edge.mu, rule.point[i]}
                                            : (Direction){rule.point[i], edge.phi};
        const Direction rate = turning(axis, point);
        const double outward = (upper ? 1 : -1) * (at_fixed_mu ? rate.mu : rate.phi);
        if (fabs(outward) < 1e-14)
            continue;
        const double flux = fabs(outward) * rule.weight[i] / (size.mu * size.phi);
        const Sense leaving = outward > 0 ? FORWARD : BACKWARD;
        const Sense entering = outward > 0 ? BACKWARD : FORWARD;
        const Basis basis = basis_at(patch, point);
        add_outer(&cell->turn[axis][leaving][0], -flux, basis, basis);
        add_outer(&cell->turn[axis][entering][side], flux, basis, basis_at(other, point));
        cell->turns[axis][entering][side] = true;
    }
}

static void build_axis(AngleCell *cell, int32_t axis, const Axis *mu, const Axis *phi) {
    const Patch patch = patch_of(mu, phi, cell->stencil[0]);
    const double near_zero = 1e-12; /* a face this close to μ = 0 is on it */
    if (patch.low.mu < -near_zero && patch.high.mu > near_zero) {
        add_interior(cell, axis, patch, patch.low.mu, 0);
        add_interior(cell, axis, patch, 0, patch.high.mu);
    } else {
        add_interior(cell, axis, patch, patch.low.mu, patch.high.mu);
    }
    cell->turns[axis][FORWARD][0] = cell->turns[axis][BACKWARD][0] = true;
    for (int32_t side = 1; side < ANGLE_STENCIL; side++)
        if (cell->stencil[side] >= 0)
            add_side(cell, axis, side, patch, patch_of(mu, phi, cell->stencil[side]));
    for (int32_t q = 0; q < 3; q++)
        cell->direction[axis][q] =
            cell->along[axis][FORWARD].at[q][0] - cell->along[axis][BACKWARD].at[q][0];
}

static bool is_symmetric(const Axis *mu) {
    for (int32_t m = 0; m <= mu->cells; m++)
        if (fabs(mu->faces[m] + mu->faces[mu->cells - m]) > 1e-13)
            return false;
    return true;
}

Status angles_build(Arena *arena, int32_t dimensions, const Axis *mu, const Axis *phi,
                    AngleCell **cells) {
    const int32_t count = mu->cells * phi->cells;
    const bool symmetric = is_symmetric(mu);
    ALLOCATE(arena, *cells, count);
    for (int32_t a = 0; a < count; a++) {
        const int32_t m = a / phi->cells, n = a % phi->cells;
        AngleCell *cell = &(*cells)[a];
        *cell = (AngleCell){
            .weight = axis_width(mu, m) * axis_width(phi, n) / (2 * M_PI),
            .stencil = {a, m > 0 ? a - phi->cells : -1, m + 1 < mu->cells ? a + phi->cells : -1,
                        n > 0 ? a - 1 : -1, n + 1 < phi->cells ? a + 1 : -1},
            .mirror = {symmetric ? (mu->cells - 1 - m) * phi->cells + n : -1,
                       m * phi->cells + phi->cells - 1 - n},
        };
        for (int32_t axis = 0; axis < dimensions; axis++)
            build_axis(cell, axis, mu, phi);
    }
    return STATUS_OK;
}

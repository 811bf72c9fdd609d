#include "operator/collision.h"

#include <math.h>

/* A quadrature point in one shell. */
typedef struct {
    int32_t shell;
    double r;
} Point;

/* The gain's diagonals by shift, each allocated when it is first needed. */
typedef struct {
    Arena *arena;
    const Operators *operators;
    RadialFactor *diagonals; /* [shift + shells] */
} Builder;

/* Gain and loss share every point, so electrons are conserved to round-off. */
static Status add_transition(const Builder *builder, Point from, Point to, double rate) {
    const Operators *operators = builder->operators;
    const int32_t shift = from.shell - to.shell;
    RadialFactor *gain = &builder->diagonals[shift + operators->r.cells];
    if (!gain->entry[0][0])
        TRY(radial_factor_new(builder->arena, operators->stride, shift, gain));
    const Shell *source = &operators->shells[from.shell];
    const double flow = rate * shell_weight(source, from.r), trial = shell_basis(source, from.r);
    radial_factor_add(&operators->loss, from.shell, flow, trial, trial);
    radial_factor_add(gain, to.shell, flow, shell_basis(&operators->shells[to.shell], to.r), trial);
    return STATUS_OK;
}

static Status add_acoustic(const Builder *builder, double strength, int32_t k) {
    const Shell *shell = &builder->operators->shells[k];
    const Quadrature rule = shell_quadrature(shell->low, shell->high);
    for (int32_t i = 0; i < rule.count; i++) {
        const Point point = {k, rule.point[i]};
        TRY(add_transition(builder, point, point,
                           rule.weight[i] * strength * sqrt(point.r) /
                               shell_slope(shell, point.r)));
    }
    return STATUS_OK;
}

/* The transitions between two shells. Absorption and emission share their points as well, so
 * detailed balance holds point by point. */
static Status add_phonon(const Builder *builder, PhononStrength phonon, int32_t lower_index,
                         int32_t upper_index) {
    const Shell *lower = &builder->operators->shells[lower_index];
    const Shell *upper = &builder->operators->shells[upper_index];
    const double start = shell_radius(lower, shell_energy(upper, upper->low) - phonon.energy);
    const double end = shell_radius(lower, shell_energy(upper, upper->high) - phonon.energy);
    if (end <= start)
        return STATUS_OK;
    const Quadrature rule = shell_quadrature(start, end);
    for (int32_t i = 0; i < rule.count; i++) {
        const Point below = {lower_index, rule.point[i]};
        const Point above = {upper_index,
                             shell_radius(upper, shell_energy(lower, below.r) + phonon.energy)};
        const double measure = rule.weight[i] / shell_slope(upper, above.r);
        TRY(add_transition(builder, below, above, measure * phonon.absorption * sqrt(above.r)));
        TRY(add_transition(builder, above, below, measure * phonon.emission * sqrt(below.r)));
    }
    return STATUS_OK;
}

Status collision_build(Arena *arena, const Material *material, Operators *operators) {
    const int32_t shells = operators->r.cells;
    Builder builder = {arena, operators, NULL};
    ALLOCATE(arena, builder.diagonals, 2 * shells);
    for (int32_t k = 0; k < shells; k++)
        TRY(add_acoustic(&builder, acoustic_strength(material, &operators->scales), k));
    for (int32_t i = 0; i < material->phonon_count; i++) {
        const PhononStrength phonon = phonon_strength(material, &operators->scales, i);
        for (int32_t lower = 0; lower < shells; lower++)
            for (int32_t upper = lower; upper < shells; upper++)
                TRY(add_phonon(&builder, phonon, lower, upper));
    }
    operators->gain = builder.diagonals;
    operators->gain_count = 0;
    for (int32_t i = 0; i < 2 * shells; i++)
        if (builder.diagonals[i].entry[0][0])
            operators->gain[operators->gain_count++] = builder.diagonals[i];
    operators->impurities = impurities_of(material, &operators->scales);
    return STATUS_OK;
}

void collision_add_impurities(const Operators *operators, double doping, const RadialFactor *rate) {
    if (operators->impurities.strength == 0)
        return;
    for (int32_t k = 0; k < operators->r.cells; k++) {
        const Shell *shell = &operators->shells[k];
        const Quadrature rule = shell_quadrature(shell->low, shell->high);
        for (int32_t i = 0; i < rule.count; i++) {
            const double r = rule.point[i], basis = shell_basis(shell, r);
            const double here =
                impurity_rate(&operators->impurities, doping, r, shell_slope(shell, r));
            radial_factor_add(rate, k, rule.weight[i] * shell_weight(shell, r) * here, basis,
                              basis);
        }
    }
}

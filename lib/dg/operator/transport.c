/* The radial factors of the weak form in docs/model.md. With w the shell's weight, b = (1, basis),
 * s the speed scale, q(r) the opening, and a = 2 s q/√r the rate at which a unit force along the
 * electron's direction raises r:
 *
 *     velocity[i][j] = ∫ w bᵢ bⱼ · a dε/dr          turn[i][j] = ∫ w bᵢ bⱼ · s q'/√r
 *     rise[i][j]     = ∫ w bᵢ' bⱼ · a - (w bᵢ bⱼ a) at the upper face
 *     fall[i][j]     = -∫ w bᵢ' bⱼ · a - (w bᵢ bⱼ a) at the lower face
 *
 * and each inflow is the neighbour's outflow, tested with this shell's bᵢ. An isotropic band has
 * q = r. A tabulated one's is linear in each shell and continuous, so that these integrate by parts
 * exactly, as balance needs. */
#include "dg/operator/population.h"

#include <math.h>

typedef struct {
    const Population *population;
    const RadialFactor *factors;
    const Shell *last;
    const double *openings; /* [face] */
} Builder;

/* The share of the force that acts at an energy. A wall at r_max would upset the equilibrium, so
 * where the Maxwellian weight reaches r_max the force fades over the last kT: the field then acts
 * on exp(-energy) - exp(-top), which has the Maxwellian's gradient and vanishes at the wall. */
static double force_share(const Shell *last, double energy) {
    if (last->weight != SHELL_MAXWELLIAN)
        return 1;
    return -expm1(energy - shell_energy(last, last->high));
}

/* 2 s w/√r: times q it is w a. */
static double pace(const Builder *builder, const Shell *shell, double r) {
    return 2 * builder->population->scales.speed * shell_weight(shell, r) / sqrt(r);
}

static void add_interior(const Builder *builder, int32_t k) {
    const RadialFactor *factors = builder->factors;
    const Shell *shell = &builder->population->shells[k];
    const double widening =
        (builder->openings[k + 1] - builder->openings[k]) / (shell->high - shell->low);
    const Quadrature rule = shell_quadrature(shell->low, shell->high);
    for (int32_t i = 0; i < rule.count; i++) {
        const double r = rule.point[i], basis = shell_basis(shell, r);
        const double opening = builder->openings[k] + widening * (r - shell->low);
        const double moving = rule.weight[i] * pace(builder, shell, r);
        const double pushed = moving * force_share(builder->last, shell_energy(shell, r));
        radial_factor_add(&factors[RADIAL_VELOCITY], k,
                          moving * opening * shell_derivative(shell, r), basis, basis);
        radial_factor_add(&factors[widening >= 0 ? RADIAL_TURN : RADIAL_TURN_BACK], k,
                          0.5 * pushed * fabs(widening), basis, basis);
        for (int32_t trial = 0; trial < 2; trial++) {
            const double drift = pushed * opening * (trial ? basis : 1) / shell->spread;
            factors[RADIAL_RISE].entry[RADIAL_SLOPE][trial][k] += drift;
            factors[RADIAL_FALL].entry[RADIAL_SLOPE][trial][k] -= drift;
        }
    }
}

/* The upwind flux from one shell to its neighbour, through their common face. */
static void add_face(const Builder *builder, int32_t from, int32_t to) {
    const Shell *shells = builder->population->shells, *source = &shells[from];
    const bool rises = to > from;
    const double r = rises ? source->high : source->low, trace = shell_basis(source, r);
    const double flux = pace(builder, source, r) * builder->openings[rises ? to : from] *
                        force_share(builder->last, shell_energy(source, r));
    radial_factor_add(&builder->factors[rises ? RADIAL_RISE : RADIAL_FALL], from, -flux, trace,
                      trace);
    radial_factor_add(&builder->factors[rises ? RADIAL_RISE_INFLOW : RADIAL_FALL_INFLOW], to, flux,
                      shell_basis(&shells[to], r), trace);
}

/* Each face takes the mean of the two straight lines that best fit the table in the shells beside
 * it. A value at the face alone would catch the table's peaks. */
static void fit_openings(const Medium *medium, int32_t index, int32_t axis, const Shell *shells,
                         int32_t count, double *openings) {
    const Quadrature rule = quadrature_gauss(QUADRATURE_MAX_POINTS, 0, 1);
    for (int32_t k = 0; k < count; k++) {
        for (int32_t i = 0; i < rule.count; i++) {
            const double t = rule.point[i],
                         r = shells[k].low + t * (shells[k].high - shells[k].low);
            const double part = rule.weight[i] * medium_opening(medium, index, axis, r);
            openings[k] += k > 0 ? 0.5 * part * (4 - 6 * t) : 0;
            openings[k + 1] += (k + 1 < count ? 0.5 : 1) * part * (6 * t - 2);
        }
    }
    for (int32_t k = 1; k <= count; k++) /* a line may overshoot where a coarse mesh has a cliff */
        openings[k] =
            fmax(openings[k], 0.2 * medium_opening(medium, index, axis, shells[k - 1].high));
}

Status population_build_transport(const Medium *medium, int32_t index, int32_t shells,
                                  Population *population) {
    SCOPED_ARENA(scratch);
    for (int32_t axis = 0; axis < population_transport_axes(population); axis++) {
        double *openings = NULL;
        ALLOCATE(&scratch, openings, shells + 1);
        if (population->tabulated) { /* its size at the floor goes into the anisotropy */
            fit_openings(medium, index, axis, population->shells, shells, openings);
            population->anisotropy[axis] = openings[1] / population->shells[0].high;
        }
        for (int32_t k = 1; k <= shells; k++)
            openings[k] = population->tabulated ? openings[k] / population->anisotropy[axis]
                                                : population->shells[k - 1].high;
        const Builder builder = {population, population->transport[axis],
                                 &population->shells[shells - 1], openings};
        for (int32_t k = 0; k < shells; k++)
            add_interior(&builder, k);
        for (int32_t k = 1; k < shells; k++) {
            add_face(&builder, k - 1, k);
            add_face(&builder, k, k - 1);
        }
    }
    return STATUS_OK;
}

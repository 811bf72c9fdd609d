#include "dg/view/place.h"

#include "dg/kinetic/full_band.h"
#include "dg/kinetic/observables.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

/* The largest step in √(energy/kT). Trapezoids then integrate a Maxwellian to about 0.2%. */
static const double LADDER_STEP = 0.08;

/* A shell with fewer negative electrons than this share of its cell's counts as empty. The far
 * tail has many such; larger ones are kept, since the density counts them. */
static const double NOISE = 1e-5;

/* Where the density falls steeply, a linear function may pass through zero inside a cell. It is
 * shown as no less than this share of what it would be without its slopes. */
static const double LEAST_DENSITY = 0.1;

/* Where one of the ladder's energies lies in one population. */
struct Rung {
    int32_t shell;
    double per_ev; /* the shell's weight, times dr/d energy; 0 outside the population's shells */
    double basis;  /* of the slope in r */
};

/* Means under a shell's weight, as sums over values of its basis function. */
enum { RULE_POINTS = 8 };
struct ShellRule {
    double share[RULE_POINTS], basis[RULE_POINTS];
    double root_energy; /* the mean of √ε */
};

Place place_at(const State *state, int32_t cell, const double position[2]) {
    const Grid *grid = &state->grid;
    Place place = {.cell = cell, .weight = 1};
    for (int32_t axis = 0; axis < 2 && axis < grid->dimensions; axis++) {
        const Span *span = &state->kinetics.space[cell].spans[axis];
        const double s = grid_coordinate(grid, grid->tile_of[cell], axis, position[axis]);
        place.weight *= exp(span->exponent * s - span->log_mean);
        place.basis[axis] = span_basis(span, s);
    }
    return place;
}

double place_count(Place place, const Linear electrons) {
    const double value = electrons[0] + place_slopes(place, electrons);
    const double least = LEAST_DENSITY * electrons[0];
    return place.weight * (value > least && least > 0 ? value : least);
}

static double population_distribution(const State *state, const Population *population, Place place,
                                      double kx, double ky) {
    const Kinetics *kinetics = &state->kinetics;
    const double r = (kx * kx + ky * ky) / population->scales.r_unit;
    if (r > axis_end(&state->operators.r))
        return 0;
    const Axis *angle_axes[] = {&population->mu, &population->phi};
    const double direction[] = {kx / hypot(kx, ky), ky > 0 ? 0 : M_PI};
    const int32_t index[] = {axis_find_cell(angle_axes[0], direction[0]),
                             axis_find_cell(angle_axes[1], direction[1])};
    const int32_t k = axis_find_cell(&state->operators.r, r);
    const int32_t ray = population->first_ray + index[0] * population->phi.cells + index[1];
    const double *u = state->values + kinetics_row(kinetics, place.cell, ray) + k;
    double sum = u[COMPONENT_MEAN] + u[component_in_r(kinetics->dimensions) * kinetics->stride] *
                                         shell_basis(&population->shells[k], r);
    for (int32_t axis = 0; axis < 2 && axis < kinetics->dimensions; axis++)
        sum += u[component_in_space(axis) * kinetics->stride] * place.basis[axis] +
               u[component_in_angle(kinetics->dimensions, axis) * kinetics->stride] * sqrt(3) *
                   axis_coordinate(angle_axes[axis], index[axis], direction[axis]);
    const double volume_per_r = 2 * M_PI * sqrt(r) * pow(population->scales.r_unit, 1.5);
    return place.weight * shell_weight(&population->shells[k], r) * sum / volume_per_r;
}

double place_distribution(const State *state, Place place, double kx, double ky) {
    double sum = 0;
    for (int32_t p = 0; p < state->operators.population_count; p++)
        sum += population_distribution(state, &state->operators.populations[p], place, kx, ky);
    return sum;
}

double place_segment(const State *state, Place place, int32_t segment) {
    const double *u = state->values + full_band_start(&state->kinetics, place.cell) + segment;
    const int64_t count = state->operators.segments->count;
    return place.weight * (u[FULL_MEAN * count] + u[FULL_IN_X * count] * place.basis[0]);
}

/* The paper's tangents to a curved band may start below zero. */
static double root_energy(const Shell *shell, double r) {
    return sqrt(fmax(shell_energy(shell, r), 0));
}

/* Electrons that the mesh cuts off pile up steeply in its last shell. */
static int32_t rungs_in(const Shell *shell, bool last) {
    enum { MOST_RUNGS = 64, LEAST_IN_LAST = 6 };
    const int32_t least = last ? LEAST_IN_LAST : 1;
    const double rise = root_energy(shell, shell->high) - root_energy(shell, shell->low);
    return (int32_t)fmin(fmax(ceil(rise / LADDER_STEP), least), MOST_RUNGS);
}

static struct ShellRule rule_of(const Shell *shell) {
    const Quadrature gauss = quadrature_gauss(RULE_POINTS, sqrt(shell->low), sqrt(shell->high));
    struct ShellRule rule = {0};
    for (int32_t i = 0; i < RULE_POINTS; i++) {
        const double r = gauss.point[i] * gauss.point[i];
        rule.share[i] = 2 * gauss.point[i] * gauss.weight[i] * shell_weight(shell, r);
        rule.basis[i] = shell_basis(shell, r);
        rule.root_energy += rule.share[i] * root_energy(shell, r);
    }
    return rule;
}

/* A population's rungs, in kT from the lowest floor, are the middles of equal steps in √r, so none
 * lies on a face, where f jumps. The last is the mesh's end. An upper valley adds one at its floor,
 * where it has no states yet. Returns how many there are; with `rungs` NULL it only counts. */
static int32_t list_rungs(const Population *population, int32_t shells, double *rungs) {
    int32_t count = population->floor > 0;
    if (rungs && count > 0)
        rungs[0] = population->floor;
    for (const Shell *shell = population->shells; shell < population->shells + shells; shell++) {
        const int32_t steps = rungs_in(shell, shell + 1 == population->shells + shells);
        const double step = (sqrt(shell->high) - sqrt(shell->low)) / steps;
        for (int32_t i = 0; rungs && i < steps; i++)
            rungs[count + i] = population->floor +
                               shell_energy(shell, pow(sqrt(shell->low) + (i + 0.5) * step, 2));
        count += steps;
    }
    const Shell *last = &population->shells[shells - 1];
    if (rungs)
        rungs[count] = population->floor + shell_energy(last, last->high) * (1 - 1e-12);
    return count + 1;
}

static int32_t list_all_rungs(const Operators *operators, double *rungs) {
    int32_t count = 0;
    for (int32_t p = 0; p < operators->population_count; p++) {
        const Population *population = &operators->populations[p];
        if (p == 0 || population->floor != population[-1].floor)
            count += list_rungs(population, operators->r.cells, rungs ? rungs + count : NULL);
    }
    return count;
}

static struct Rung find_rung(const Population *population, int32_t shells, double total) {
    const double energy = total - population->floor;
    const Shell *shell = population->shells;
    if (energy <= shell_energy(shell, 0))
        return (struct Rung){0};
    for (int32_t k = 0; k < shells; k++, shell++) {
        if (energy < shell_energy(shell, shell->high)) {
            const double r = shell_radius(shell, energy);
            const double width = population->scales.thermal_energy * shell_derivative(shell, r);
            return (struct Rung){k, shell_weight(shell, r) / width, shell_basis(shell, r)};
        }
    }
    return (struct Rung){0};
}

Status place_ladder(Arena *arena, const State *state, EnergyLadder *ladder) {
    const Operators *operators = &state->operators;
    *ladder = (EnergyLadder){.count = list_all_rungs(operators, NULL)};
    ALLOCATE(arena, ladder->energies, ladder->count);
    ALLOCATE(arena, ladder->rungs, ladder->count * operators->population_count);
    ALLOCATE(arena, ladder->rules, operators->r.cells * operators->population_count);
    for (int32_t p = 0; p < operators->population_count; p++)
        for (int32_t k = 0; k < operators->r.cells; k++)
            ladder->rules[p * operators->r.cells + k] =
                rule_of(&operators->populations[p].shells[k]);
    list_all_rungs(operators, ladder->energies);
    gsl_sort(ladder->energies, 1, (size_t)ladder->count);
    for (int32_t i = 0; i < ladder->count; i++) {
        for (int32_t p = 0; p < operators->population_count; p++)
            ladder->rungs[p * ladder->count + i] =
                find_rung(&operators->populations[p], operators->r.cells, ladder->energies[i]);
        ladder->energies[i] *= operators->scales.thermal_energy;
    }
    return STATUS_OK;
}

/* A shell's own shape, weight · (u₀ + u₁ basis), swings below zero where the electrons are much
 * hotter than the weight. The spectrum takes the positive shape with the same two moments,
 *
 *     u₀ weight · exp(tilt · basis) / norm,   whose mean of the basis is u₁/u₀.
 *
 * It is the weight itself at equilibrium, and holds a hotter Maxwellian too. */
typedef struct {
    double tilt, norm;
} Shape;

/* Newton's method, with steps no longer than the basis's spread. */
static Shape fit_shape(const struct ShellRule *rule, double mean, double slope) {
    const double reach = 0.8; /* no positive shape has its centre at the shell's very end */
    const double centre = mean > 0 ? fmin(fmax(slope / mean, reach * rule->basis[0]),
                                          reach * rule->basis[RULE_POINTS - 1])
                                   : 0;
    Shape shape = {0, 1};
    double step = fmin(fmax(centre, -1), 1);
    for (int32_t iteration = 0; iteration < 30 && fabs(step) > 1e-4; iteration++) {
        double sums[3] = {0};
        shape.tilt += step;
        for (int32_t i = 0; i < RULE_POINTS; i++) {
            const double share = rule->share[i] * exp(shape.tilt * rule->basis[i]);
            sums[0] += share;
            sums[1] += share * rule->basis[i];
            sums[2] += share * rule->basis[i] * rule->basis[i];
        }
        shape.norm = sums[0];
        const double now = sums[1] / sums[0];
        step = fmin(fmax((centre - now) / (sums[2] / sums[0] - now * now), -1), 1);
    }
    return shape;
}

static void add_spectrum(const State *state, const EnergyLadder *ladder, int32_t cell, int32_t p,
                         Linear *electrons) {
    const Kinetics *kinetics = &state->kinetics;
    const double *isotropic = state->field.sums[cell].gain.isotropic + p * kinetics->moment_size;
    const double noise = NOISE * fabs(state->field.forces[cell].density);
    Shape shape = {0, 1};
    for (int32_t i = 0, fitted = -1; i < ladder->count; i++) {
        const struct Rung *rung = &ladder->rungs[p * ladder->count + i];
        const double *u = isotropic + rung->shell;
        if (rung->per_ev == 0 || (u[COMPONENT_MEAN] <= 0 && u[COMPONENT_MEAN] >= -noise))
            continue;
        if (rung->shell != fitted)
            shape = fit_shape(&ladder->rules[p * state->operators.r.cells + rung->shell],
                              u[COMPONENT_MEAN],
                              u[moment_component_in_r(kinetics->dimensions) * kinetics->stride]);
        fitted = rung->shell;
        const double each = rung->per_ev * exp(shape.tilt * rung->basis) / shape.norm;
        for (int32_t mode = 0; mode < 3 && mode <= kinetics->dimensions; mode++)
            electrons[i][mode] += each * u[mode * kinetics->stride];
    }
}

void place_spectrum(const State *state, const EnergyLadder *ladder, int32_t cell,
                    Linear *electrons) {
    memset(electrons, 0, (size_t)ladder->count * sizeof *electrons);
    for (int32_t p = 0; p < state->operators.population_count; p++)
        add_spectrum(state, ladder, cell, p, electrons);
}

/* The mean, over a shell's electrons, of their direction's component towards a face where that is
 * positive: a quarter if they go every way. */
static double share_towards(const State *state, const Population *population, Place place,
                            int32_t face, int32_t shell) {
    const Kinetics *kinetics = &state->kinetics;
    const int32_t sense = face_side(face) == HIGH ? FORWARD : BACKWARD;
    double electrons = 0, passing = 0;
    for (int32_t a = 0; a < population->angle_count; a++) {
        const AngleCell *angle = &population->angles[a];
        const double *along = angle->along[face_axis(face)][sense].at[0];
        const double *u =
            state->values + kinetics_row(kinetics, place.cell, population->first_ray + a) + shell;
        double here = u[COMPONENT_MEAN];
        for (int32_t axis = 0; axis < 2 && axis < kinetics->dimensions; axis++) {
            here += u[component_in_space(axis) * kinetics->stride] * place.basis[axis];
            passing += angle->weight * along[1 + axis] *
                       u[component_in_angle(kinetics->dimensions, axis) * kinetics->stride];
        }
        electrons += angle->weight * here;
        passing += angle->weight * along[0] * here;
    }
    return electrons > 0 ? fmin(fmax(passing / electrons, 0), 1) : 0;
}

/* Within a shell the speed is taken to go as √ε. */
void place_flux(const State *state, const EnergyLadder *ladder, Place place, int32_t face,
                Linear *electrons, double *flux) {
    memset(flux, 0, (size_t)ladder->count * sizeof *flux);
    for (int32_t p = 0; p < state->operators.population_count; p++) {
        const Population *population = &state->operators.populations[p];
        const double *speeds =
            population->transport[face_axis(face)][RADIAL_VELOCITY].entry[RADIAL_MEAN][RADIAL_MEAN];
        memset(electrons, 0, (size_t)ladder->count * sizeof *electrons);
        add_spectrum(state, ladder, place.cell, p, electrons);
        for (int32_t i = 0; i < ladder->count; i++) {
            const struct Rung *rung = &ladder->rungs[p * ladder->count + i];
            const double energy =
                ladder->energies[i] / population->scales.thermal_energy - population->floor;
            const double speed =
                speeds[rung->shell] * sqrt(fmax(energy, 0)) /
                ladder->rules[p * state->operators.r.cells + rung->shell].root_energy;
            flux[i] += place_count(place, electrons[i]) * speed *
                       population->anisotropy[face_axis(face)] *
                       share_towards(state, population, place, face, rung->shell);
        }
    }
}

/* A slope in space has no slopes in momentum, so only the means of speed and direction act. */
static void add_slope(const State *state, int32_t cell, int32_t mode, LinearMoments *moments) {
    const Operators *operators = &state->operators;
    const Kinetics *kinetics = &state->kinetics;
    for (int32_t ray = 0; ray < operators->ray_count; ray++) {
        const AngleCell *angle = operators->rays[ray].angle;
        const Population *population = operators->rays[ray].population;
        const double *u =
            state->values + kinetics_row(kinetics, cell, ray) + mode * kinetics->stride;
        for (int32_t k = 0; k < operators->r.cells; k++) {
            const double electrons = angle->weight * u[k];
            moments->density[mode] += electrons;
            moments->energy[mode] += electrons * population->energy[RADIAL_MEAN][k];
            for (int32_t axis = 0; axis < 2; axis++)
                moments->flux[axis][mode] += electrons * population->anisotropy[axis] *
                                             population->transport[axis][RADIAL_VELOCITY]
                                                 .entry[RADIAL_MEAN][RADIAL_MEAN][k] *
                                             angle->direction[axis][0];
        }
    }
}

LinearMoments place_moments(const State *state, int32_t cell) {
    const CellMoments mean = observe_cell(&state->kinetics, state->values, cell);
    LinearMoments moments = {{mean.density}, {mean.energy}, {{mean.flux[0]}, {mean.flux[1]}}};
    for (int32_t mode = 1; mode < 3 && mode <= state->grid.dimensions; mode++)
        add_slope(state, cell, mode, &moments);
    return moments;
}

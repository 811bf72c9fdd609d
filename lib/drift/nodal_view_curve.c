#include "drift/nodal_view_curve.h"

#include "base/quadrature.h"

/* Gauss's points in √ε. They integrate a Maxwellian over a level of 3 kT to 0.1%. */
enum { POINTS = 4 };

/* Each takes about three quarters off the error in a level's carriers. */
enum { CORRECTIONS = 2 };

/* Per kT. Beyond the last of a run of knots, a steeper slope would rather be an error's. */
static const double STEEPEST = 3;

/* In place of a population: the weight is that of the flux. */
enum { FLUX = -1 };

struct Knot {
    double energy;    /* the mean over the level, under the weight */
    double carriers;  /* ∫ weight · curve over the level; 0 if it has no states */
    double logarithm; /* of the curve's size at that energy */
    double slopes[2]; /* of the logarithm, below and above it */
    double energies[POINTS], weights[POINTS];
};

Status curve_new(Arena *arena, const NodalState *state, Curve *curve) {
    *curve = (Curve){.width = state->spectra.width};
    ALLOCATE(arena, curve->knots, state->spectra.count);
    return STATUS_OK;
}

double curve_states(const NodalState *state, int32_t population, double energy) {
    const CarrierPopulation *band = &state->spectra.bands[population];
    return energy > band->floor ? carrier_sample(band, band->states, energy - band->floor) : 0;
}

double curve_flux_weight(const NodalState *state, double energy) {
    double weight = 0;
    for (int32_t p = 0; p < state->population_count; p++)
        weight +=
            curve_states(state, p, energy) * sqrt(fmax(energy - state->spectra.bands[p].floor, 0));
    return weight;
}

/* Gives each knot its energy and its rule, and as `carriers` ∫ weight · exp(-t) dt. */
static void lay_out(const NodalState *state, int32_t node, int32_t population, Curve *curve) {
    const NodalSpectra *spectra = &state->spectra;
    const Quadrature gauss = quadrature_gauss(POINTS, 0, 1);
    const double floor = population == FLUX ? 0 : spectra->bands[population].floor;
    curve->count = spectra->starts[node + 1] - spectra->starts[node];
    curve->start = spectra->lowest + spectra->first[node] * spectra->width - state->band_edge[node];
    for (int32_t level = 0; level < curve->count; level++) {
        struct Knot *knot = &curve->knots[level];
        const double start = curve->start + level * curve->width;
        const double low = sqrt(fmax(start - floor, 0));
        const double span = sqrt(fmax(start + curve->width - floor, 0)) - low;
        double states = 0, moment = 0;
        *knot = (struct Knot){0};
        for (int32_t i = 0; i < POINTS && span > 0; i++) {
            const double root = low + span * gauss.point[i], energy = floor + root * root;
            knot->energies[i] = energy;
            knot->weights[i] = 2 * root * span * gauss.weight[i] *
                               (population == FLUX ? curve_flux_weight(state, energy)
                                                   : curve_states(state, population, energy));
            states += knot->weights[i];
            moment += knot->weights[i] * energy;
            knot->carriers += knot->weights[i] * exp(start - energy);
        }
        knot->energy = states > 0 ? moment / states : start;
    }
}

/* Starts a knot from the scheme's own shape, occupation · exp(-t). */
static void set_occupation(const Curve *curve, int32_t level, double occupation) {
    struct Knot *knot = &curve->knots[level];
    knot->carriers *= occupation;
    if (knot->carriers != 0)
        knot->logarithm =
            log(fabs(occupation)) + curve->start + level * curve->width - knot->energy;
}

/* NaN unless both levels have a positive number. */
static double slope_after(const Curve *curve, int32_t level) {
    if (level < 0 || level + 1 >= curve->count)
        return NAN;
    const struct Knot *knot = &curve->knots[level];
    return knot[0].carriers > 0 && knot[1].carriers > 0
               ? (knot[1].logarithm - knot[0].logarithm) / (knot[1].energy - knot[0].energy)
               : NAN;
}

/* A level with no such neighbour keeps the scheme's shape. */
static void join_knots(const Curve *curve) {
    for (int32_t level = 0; level < curve->count; level++) {
        const double own[] = {slope_after(curve, level - 1), slope_after(curve, level)};
        for (int32_t side = LOW; side <= HIGH; side++) {
            const double other =
                isnan(own[1 - side]) ? -1 : fmin(fmax(own[1 - side], -STEEPEST), STEEPEST);
            curve->knots[level].slopes[side] = isnan(own[side]) ? other : own[side];
        }
    }
}

static double size_at(const struct Knot *knot, double energy) {
    const double offset = energy - knot->energy;
    return exp(knot->logarithm + knot->slopes[offset > 0] * offset);
}

static void smooth(const Curve *curve) {
    join_knots(curve);
    for (int32_t round = 0; round < CORRECTIONS; round++) {
        for (struct Knot *knot = curve->knots; knot < curve->knots + curve->count; knot++) {
            double carriers = 0;
            for (int32_t i = 0; i < POINTS && knot->carriers > 0; i++)
                carriers += knot->weights[i] * size_at(knot, knot->energies[i]);
            if (carriers > 0)
                knot->logarithm += log(knot->carriers / carriers);
        }
        join_knots(curve);
    }
}

void curve_fit_occupation(const NodalState *state, int32_t node, int32_t population, Curve *curve) {
    const double *occupation =
        state->spectra.occupation + (int64_t)state->spectra.starts[node] * state->population_count;
    lay_out(state, node, population, curve);
    for (int32_t level = 0; level < curve->count; level++)
        set_occupation(curve, level, occupation[level * state->population_count + population]);
    smooth(curve);
}

void curve_fit_flux(const NodalState *state, const NodalLinePoint *point, Curve *curve) {
    lay_out(state, point->node, FLUX, curve);
    for (int32_t level = 0; level < curve->count; level++) {
        const double unit = curve->knots[level].carriers;
        set_occupation(curve, level, unit > 0 ? point->flux[level] / unit : 0);
    }
    smooth(curve);
}

double curve_carriers(const Curve *curve) {
    double carriers = 0;
    for (int32_t level = 0; level < curve->count; level++)
        carriers += curve->knots[level].carriers;
    return carriers;
}

double curve_value(const Curve *curve, double energy) {
    const double place = (energy - curve->start) / curve->width;
    if (!(place >= 0 && place < curve->count))
        return 0;
    const struct Knot *knot = &curve->knots[(int32_t)place];
    return knot->carriers == 0 ? 0 : copysign(size_at(knot, energy), knot->carriers);
}

/* Of the directions, only each level's mean cosine is kept. It is shown by the positive shape that
 * has it and assumes least besides:
 *
 *     exp(β·Ω) β/sinh β,   whose mean cosine is coth β - 1/β. */
#include "drift/nodal_view_spectra.h"

#include "drift/nodal_view_curve.h"
#include "result/distribution.h"

/* The square ends where the occupation has fallen to this share of its peak, as DG's mesh does. */
static const double FAINTEST = 1e-12;

/* No positive shape has a mean cosine of 1, and the square could not show a narrower beam. */
static const double SHARPEST = 0.98;

/* One population at the corners of a cell. */
typedef struct {
    const NodalState *state;
    int32_t population;
    Corners corners;
    Curve curves[CORNERS];
} Source;

static void turn_to(Source *source, int32_t population) {
    source->population = population;
    for (int32_t corner = 0; corner < CORNERS; corner++)
        curve_fit_occupation(source->state, source->corners.nodes[corner], population,
                             &source->curves[corner]);
}

static double occupation_at(const Source *source, double energy) {
    double values[CORNERS];
    for (int32_t corner = 0; corner < CORNERS; corner++)
        values[corner] = curve_value(&source->curves[corner], energy);
    return nodal_blend(&source->corners, values);
}

static double sample_energy(const CarrierPopulation *band, double sample) {
    return band->floor + pow(sample * band->root_step, 2);
}

/* The largest k at which the occupation shows. */
static double reach_of(const Source *source) {
    const CarrierPopulation *band = &source->state->spectra.bands[source->population];
    double peak = 0, reach = band->radius[1];
    for (int32_t sample = 1; sample < CARRIER_SAMPLES; sample++) {
        const double occupation = occupation_at(source, sample_energy(band, sample));
        peak = fmax(peak, occupation);
        if (occupation > FAINTEST * peak)
            reach = band->radius[sample];
    }
    return reach;
}

/* Linear between the middles of the levels, and between the corners. */
static double cosine_at(const Source *source, int32_t axis, double energy) {
    const NodalSpectra *spectra = &source->state->spectra;
    const int64_t stride = source->state->population_count;
    double cosine = 0;
    for (int32_t corner = 0; spectra->cosine[axis] && corner < CORNERS; corner++) {
        const Curve *curve = &source->curves[corner];
        if (curve->count == 0)
            continue;
        const double *own = spectra->cosine[axis] + source->population +
                            stride * spectra->starts[source->corners.nodes[corner]];
        const double place =
            fmin(fmax((energy - curve->start) / curve->width - 0.5, 0), curve->count - 1);
        const double below = own[stride * (int64_t)place],
                     above = own[stride * (int64_t)ceil(place)];
        cosine +=
            source->corners.weights[corner] * (below + (place - floor(place)) * (above - below));
    }
    return cosine;
}

/* β, by Newton's method from Cohen's approximation c (3 - c²)/(1 - c²), which is within 5%. */
static double sharpness_of(double cosine) {
    double beta = cosine * (3 - cosine * cosine) / (1 - cosine * cosine);
    for (int32_t step = 0; step < 3 && cosine > 1e-2; step++)
        beta -= (1 / tanh(beta) - 1 / beta - cosine) / (1 / (beta * beta) - pow(sinh(beta), -2));
    return beta;
}

/* Its mean over directions is 1. */
static double shape_at(const Source *source, double energy, const double direction[2]) {
    const double mean[] = {cosine_at(source, 0, energy), cosine_at(source, 1, energy)};
    const double size = hypot(mean[0], mean[1]), beta = sharpness_of(fmin(size, SHARPEST));
    if (size == 0)
        return 1;
    return exp(beta * (mean[0] * direction[0] + mean[1] * direction[1]) / size) * beta / sinh(beta);
}

/* f = occupation · shape · ∫ g dε / ∫ 4π k² dk, the integrals being between the two samples of the
 * band that k lies between. */
static double value_at(const Source *source, double kx, double ky) {
    const CarrierPopulation *band = &source->state->spectra.bands[source->population];
    const Axis radii = {CARRIER_SAMPLES - 1, band->radius};
    const double k = hypot(kx, ky);
    const int32_t i = axis_find_cell(&radii, k);
    const double low = band->radius[i], high = band->radius[i + 1];
    if (!(k >= low && k <= high && high > low))
        return 0;
    const double energy = sample_energy(band, i + (k - low) / (high - low));
    const double states = pow(band->root_step, 2) *
                          (band->states[i] * (i + 1.0 / 3) + band->states[i + 1] * (i + 2.0 / 3));
    const double volume = 4 * M_PI / 3 * (pow(high, 3) - pow(low, 3));
    return occupation_at(source, energy) * states / volume *
           shape_at(source, energy, (const double[]){kx / k, ky / k});
}

/* The nodes' values are continuous, so any cell of the spot will do. */
Status nodal_view_distribution(Arena *arena, const Solution *solution, const Spot *spot,
                               Series *series) {
    SCOPED_ARENA(scratch);
    const Grid *grid = &solution->grid;
    Source source = {.state = &nodal_view_result(solution)->state,
                     .corners =
                         nodal_corners_at(grid, grid->tile_of[spot->cells[0]], spot->position)};
    double reach = 0;
    for (int32_t corner = 0; corner < CORNERS; corner++)
        TRY(curve_new(&scratch, source.state, &source.curves[corner]));
    for (int32_t p = 0; p < source.state->population_count; p++) {
        turn_to(&source, p);
        reach = fmax(reach, reach_of(&source));
    }
    TRY(distribution_add_square(arena, reach, series));
    for (int32_t p = 0; p < source.state->population_count; p++) {
        turn_to(&source, p);
        for (size_t first = 0; first < series->count; first += DISTRIBUTION_COLUMNS) {
            double *row = series->values + first;
            row[DISTRIBUTION_F] += value_at(&source, row[DISTRIBUTION_KX], row[DISTRIBUTION_KY]);
        }
    }
    return STATUS_OK;
}

#include "band/valley.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <math.h>

/* The survey covers Δ in even steps from Γ to X, then L, then the rest of the wedge. */
enum { DELTA_STEPS = 10, AT_X = DELTA_STEPS, AT_L, ELSEWHERE, MAX_SEARCH_STEPS = 100 };

static const Wavevector OTHER_POINTS[] = {
    {0.25, 0.25, 0.25}, {0.25, 0.25, 0},   {0.5, 0.5, 0},      {0.75, 0.75, 0},
    {1, 0.5, 0},        {1, 0.25, 0},      {0.5, 0.25, 0},     {0.75, 0.25, 0},
    {0.75, 0.5, 0},     {0.5, 0.25, 0.25}, {0.75, 0.25, 0.25}, {0.75, 0.5, 0.25}};

enum { SURVEY_POINTS = ELSEWHERE + COUNT_OF(OTHER_POINTS) };

static const double LEAST_GAP = 1e-3;       /* eV */
static const double FLOOR_TOLERANCE = 1e-6; /* 2π/a */
static const double MASS_STEP = 5e-4;       /* 2π/a */

typedef struct {
    Wavevector k[SURVEY_POINTS];
    double conduction[SURVEY_POINTS];
    double valence_top;
    size_t lowest;
} Survey;

static Status survey_zone(const Hamiltonian *hamiltonian, Survey *survey) {
    for (size_t i = 0; i <= AT_X; i++)
        survey->k[i] = (Wavevector){(double)i / DELTA_STEPS, 0, 0};
    survey->k[AT_L] = (Wavevector){0.5, 0.5, 0.5};
    for (size_t i = ELSEWHERE; i < SURVEY_POINTS; i++)
        survey->k[i] = OTHER_POINTS[i - ELSEWHERE];
    double edges[2 * SURVEY_POINTS];
    TRY(hamiltonian_solve(hamiltonian, (Points){survey->k, SURVEY_POINTS}, VALENCE_BANDS - 1, 2,
                          edges, NULL));
    survey->valence_top = edges[0];
    survey->lowest = 0;
    for (size_t i = 0; i < SURVEY_POINTS; i++) {
        survey->valence_top = fmax(survey->valence_top, edges[2 * i]);
        survey->conduction[i] = edges[2 * i + 1];
        if (survey->conduction[i] < survey->conduction[survey->lowest])
            survey->lowest = i;
    }
    return STATUS_OK;
}

/* The conduction band at (x, 0, 0), in the form that GSL minimises; NaN on failure. */
static double energy_on_delta(double x, void *hamiltonian) {
    Wavevector k = {x, 0, 0};
    double energy = 0;
    const Status status =
        hamiltonian_solve(hamiltonian, (Points){&k, 1}, VALENCE_BANDS, 1, &energy, NULL);
    return status == STATUS_OK ? energy : NAN;
}

typedef struct {
    double x, energy;
} DeltaPoint;

/* Brent's method. `lowest` starts below both its neighbours. */
static Status descend(Hamiltonian *hamiltonian, DeltaPoint left, DeltaPoint right,
                      DeltaPoint *lowest) {
    gsl_function function = {energy_on_delta, hamiltonian};
    gsl_set_error_handler_off(); /* the default one aborts */
    gsl_min_fminimizer *search = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    int code =
        search ? gsl_min_fminimizer_set_with_values(search, &function, lowest->x, lowest->energy,
                                                    left.x, left.energy, right.x, right.energy)
               : GSL_ENOMEM;
    bool found = false;
    for (int32_t i = 0; code == GSL_SUCCESS && !found && i < MAX_SEARCH_STEPS; i++) {
        code = gsl_min_fminimizer_iterate(search);
        *lowest = (DeltaPoint){search->x_minimum, search->f_minimum};
        found = code == GSL_SUCCESS && search->x_upper - search->x_lower < FLOOR_TOLERANCE;
    }
    gsl_min_fminimizer_free(search);
    return found
               ? STATUS_OK
               : FAILED("found no valley floor between %g and %g of the way to X", left.x, right.x);
}

static DeltaPoint surveyed(const Survey *survey, size_t i) {
    return (DeltaPoint){survey->k[i].x, survey->conduction[i]};
}

/* Moves the survey's lowest point beyond Γ on Δ down to the floor, if it lies in a dip. */
static Status refine_delta(Hamiltonian *hamiltonian, Survey *survey) {
    size_t at = AT_X;
    for (size_t i = 1; i < AT_X; i++)
        if (survey->conduction[i] < fmin(survey->conduction[at], survey->conduction[i - 1]))
            at = i;
    const DeltaPoint left = surveyed(survey, at - 1);
    const DeltaPoint right = surveyed(survey, at < AT_X ? at + 1 : AT_X);
    DeltaPoint lowest = surveyed(survey, at);
    if (at == AT_X) { /* X may be the top of a small hump */
        lowest.x = 1 - 0.1 / DELTA_STEPS;
        lowest.energy = energy_on_delta(lowest.x, hamiltonian);
    }
    if (!(lowest.energy < left.energy && lowest.energy < right.energy))
        return STATUS_OK;
    TRY(descend(hamiltonian, left, right, &lowest));
    survey->k[at].x = lowest.x;
    survey->conduction[at] = lowest.energy;
    if (lowest.energy < survey->conduction[survey->lowest])
        survey->lowest = at;
    return STATUS_OK;
}

/* Plane waves about Γ would make a valley at X or L lopsided, so those get their own. */
static Valley valley_at(Wavevector k) {
    if (k.y > 0) {
        const double third = sqrt(1.0 / 3), sixth = sqrt(1.0 / 6);
        return (Valley){.name = "L",
                        .floor = k,
                        .centre = k,
                        .frame = {{third, third, third},
                                  {2 * sixth, -sixth, -sixth},
                                  {0, M_SQRT1_2, -M_SQRT1_2}}};
    }
    return (Valley){.name = k.x == 0 ? "Gamma" : (k.x == 1 ? "X" : "Delta"),
                    .floor = k,
                    .centre = {k.x == 1 ? 1 : 0, 0, 0},
                    .frame = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
}

/* m0/m = E″/(ħ²/m0), by central differences. */
static Status measure_masses(const Epm *epm, Valley *valley) {
    SCOPED_ARENA(scratch);
    Hamiltonian hamiltonian;
    TRY(hamiltonian_new(&scratch, epm, valley->centre, &hamiltonian));
    Wavevector k[] = {valley->floor, wavevector_add(valley->floor, MASS_STEP, valley->frame[0]),
                      wavevector_add(valley->floor, -MASS_STEP, valley->frame[0]),
                      wavevector_add(valley->floor, MASS_STEP, valley->frame[2])};
    double energy[COUNT_OF(k)];
    TRY(hamiltonian_solve(&hamiltonian, (Points){k, COUNT_OF(k)}, VALENCE_BANDS, 1, energy, NULL));
    const double free_rise = hamiltonian.kinetic * MASS_STEP * MASS_STEP;
    valley->longitudinal_mass = free_rise / ((energy[1] + energy[2]) / 2 - energy[0]);
    valley->transverse_mass = free_rise / (energy[3] - energy[0]);
    valley->plane_waves = hamiltonian.constant.rows;
    return STATUS_OK;
}

Status valley_find(const Epm *epm, Valley *valley) {
    SCOPED_ARENA(scratch);
    Hamiltonian hamiltonian;
    Survey survey;
    TRY(hamiltonian_new(&scratch, epm, (Wavevector){0, 0, 0}, &hamiltonian));
    TRY(survey_zone(&hamiltonian, &survey));
    if (survey.conduction[survey.lowest] - survey.valence_top >= LEAST_GAP)
        TRY(refine_delta(&hamiltonian, &survey));
    const Wavevector k = survey.k[survey.lowest];
    const double gap = survey.conduction[survey.lowest] - survey.valence_top;
    if (gap < LEAST_GAP)
        return INVALID("the crystal has no band gap: at k = (%g, %g, %g) its conduction band "
                       "reaches the valence top, so it has no valley; use a semiconductor",
                       k.x, k.y, k.z);
    if (survey.lowest >= ELSEWHERE)
        return INVALID("the conduction band is lowest near k = (%g, %g, %g), not at Gamma, L or X "
                       "or on Delta; check the form factors",
                       k.x, k.y, k.z);
    *valley = valley_at(k);
    valley->gap = gap;
    TRY(measure_masses(epm, valley));
    if (!(valley->longitudinal_mass > 0 && valley->transverse_mass > 0))
        return INVALID("the conduction band does not curve upwards at its lowest point, k = (%g, "
                       "%g, %g); raise the cutoff, or check the form factors",
                       k.x, k.y, k.z);
    return STATUS_OK;
}

#include "she/rounds.h"

#include "drift/coupled.h"
#include "she/spectrum.h"

#include <string.h>

enum { DEPTH = 6, MOST_NEWTON_STEPS = 12, MOST_ITERATIONS = 30, MOST_LAST_ITERATIONS = 150 };

/* The levels are solved to this share of the field's last change, and at best to this share of its
 * tolerance. */
static const double FORCING = 0.05, LAST_FORCING = 0.2;

/* kT. An error in the density shifts the band edge in proportion to its whole fall. Beyond this
 * fall the first share is cut by as much, or long devices at tens of volts do not settle. */
static const double SHORT_FALL = 50;

typedef struct {
    Kinetic *kinetic;
    const Setting *setting;
    Stage *stage;
    RoundsGoal goal;
    Anderson anderson;           /* on the band edge and the quasi-Fermi level */
    double *band_edge, *density; /* the levels' own */
    double *proposal;
} Rounds;

void kinetic_free(Kinetic *kinetic) {
    levels_free(&kinetic->storage[0]);
    levels_free(&kinetic->storage[1]);
    kinetic->levels = NULL;
}

static Status lay_out(Kinetic *kinetic, const Setting *setting) {
    Levels *old = kinetic->levels;
    Levels *next = &kinetic->storage[old == &kinetic->storage[0]];
    TRY(levels_new(setting, next));
    if (old) {
        TRY(spectrum_guess_from(next, old));
        levels_free(old);
    } else {
        spectrum_guess_thermal(next);
    }
    kinetic->levels = next;
    return iteration_new(next, &kinetic->iteration);
}

static Status start_round(const Rounds *rounds) {
    Kinetic *kinetic = rounds->kinetic;
    if (!kinetic->levels || kinetic->levels->setting != rounds->setting ||
        !levels_fit(kinetic->levels))
        TRY(lay_out(kinetic, rounds->setting));
    TRY(levels_integrate(kinetic->levels));
    spectrum_fit_density(kinetic->levels, rounds->density);
    iteration_restart(&kinetic->iteration);
    memcpy(rounds->band_edge, rounds->stage->band_edge,
           (size_t)rounds->stage->nodes.count * sizeof *rounds->band_edge);
    kinetic->rounds++;
    return levels_factor(kinetic->levels);
}

/* Gives the stage the levels' band edge and density, and makes it carry their flows. */
static void match(const Rounds *rounds) {
    const Stage *stage = rounds->stage;
    spectrum_density(rounds->kinetic->levels, rounds->density);
    for (int32_t node = 0; node < stage->nodes.count; node++) {
        stage->band_edge[node] = rounds->band_edge[node];
        if (stage->nodes.volume[node] > 0)
            stage->density[node] = fmax(fabs(rounds->density[node]), LEAST_DENSITY);
    }
    continuity_match(&stage->continuity, &rounds->kinetic->iteration.rebalance.whole,
                     stage->band_edge, stage->density);
}

/* Leaves the next field in the stage, and returns how far that is from the levels'. */
static double propose(const Rounds *rounds) {
    Stage *stage = rounds->stage;
    match(rounds);
    /* Newton's last step leaves an error of its square. */
    const NewtonOutcome outcome =
        coupled_solve(stage, 0.3 * sqrt(rounds->goal.field), MOST_NEWTON_STEPS);
    double residual = 0;
    for (int32_t node = 0; node < stage->nodes.count; node++)
        residual = fmax(residual, fabs(stage->band_edge[node] - rounds->band_edge[node]));
    return isfinite(outcome.change) ? residual : INFINITY;
}

static void accelerate(Rounds *rounds) {
    const Stage *stage = rounds->stage;
    const int32_t count = stage->nodes.count;
    double *residual = anderson_residual(&rounds->anderson), *proposal = rounds->proposal;
    for (int32_t node = 0; node < count; node++) {
        residual[node] = stage->band_edge[node] - rounds->band_edge[node];
        proposal[node] = stage->band_edge[node];
        proposal[count + node] = stage->nodes.volume[node] > 0 ? log(stage->density[node]) : 0;
    }
    anderson_mix(&rounds->anderson, proposal);
    for (int32_t node = 0; node < count; node++) {
        stage->band_edge[node] = proposal[node];
        if (stage->nodes.volume[node] > 0)
            stage->density[node] = fmax(exp(proposal[count + node]), LEAST_DENSITY);
    }
}

static Status run_round(Rounds *rounds, bool *converged) {
    Kinetic *kinetic = rounds->kinetic;
    const RoundsGoal goal = rounds->goal;
    const Change last = {LAST_FORCING * goal.field, goal.tail};
    const BandEdgeBounds bounds = stage_band_edge_bounds(rounds->stage);
    const double gain = fmax((bounds.highest - bounds.lowest) / SHORT_FALL, 1);
    const Change enough = {fmax(FORCING * fmin(kinetic->residual, 2), last.body) / gain, INFINITY};
    TRY(start_round(rounds));
    iteration_run(&kinetic->iteration, enough, MOST_ITERATIONS, &kinetic->sweeps);
    kinetic->residual = propose(rounds);
    if (kinetic->residual <= goal.field && !iteration_is_within(&kinetic->iteration, last)) {
        iteration_run(&kinetic->iteration, last, MOST_LAST_ITERATIONS, &kinetic->sweeps);
        kinetic->residual = propose(rounds);
    }
    *converged = kinetic->residual <= goal.field && iteration_is_within(&kinetic->iteration, last);
    if (rounds->stage->course->problem->verbose)
        fprintf(stderr,
                "order %d, %d by %d cells, %d levels: round %d, %d sweeps; the field changes by "
                "%.2g kT, the spectra by %.2g and their tails by %.2g\n",
                rounds->setting->expansion.order, rounds->stage->grid.axes[0].cells,
                rounds->stage->grid.axes[1].cells, kinetic->levels->count, kinetic->rounds,
                kinetic->sweeps, kinetic->residual, kinetic->iteration.change.body,
                kinetic->iteration.change.tail);
    return STATUS_OK;
}

Status kinetic_solve(Kinetic *kinetic, const Setting *setting, RoundsGoal goal, bool *converged) {
    SCOPED_ARENA(scratch);
    const int32_t count = setting->stage->nodes.count;
    Rounds rounds = {kinetic, setting, setting->stage, .goal = goal};
    TRY(anderson_new(&scratch, 2 * count, count, DEPTH, &rounds.anderson));
    ALLOCATE(&scratch, rounds.band_edge, count);
    ALLOCATE(&scratch, rounds.density, count);
    ALLOCATE(&scratch, rounds.proposal, 2 * count);
    kinetic->residual = INFINITY;
    for (int32_t round = 1;; round++) {
        TRY(run_round(&rounds, converged));
        if (*converged || round == goal.most_rounds || !isfinite(kinetic->residual))
            break;
        if (round > 1)
            accelerate(&rounds);
    }
    match(&rounds);
    network_factor(&setting->stage->continuity.network);
    return STATUS_OK;
}

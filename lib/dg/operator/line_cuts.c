#include "dg/operator/line_cuts.h"

#include <gsl/gsl_interp.h>
#include <math.h>

/* In shells. A wiggle lower than this is no turn, and a turn that reaches less far into a shell is
 * put on its face. Both would make segments too thin to have a slope. */
static const double SLIVER = 1e-3;

static int32_t shell_at(const LineCutter *cutter, double energy) {
    return (int32_t)gsl_interp_bsearch(cutter->faces, energy, 0, (size_t)cutter->shells);
}

static double sliver_at(const LineCutter *cutter, double energy) {
    const double *faces = cutter->faces + shell_at(cutter, energy);
    return SLIVER * (faces[1] - faces[0]);
}

/* Where the slope changes sign, within a sample of the turn's, and on a face if it is near one. */
static LinePoint refine_turn(const LineCutter *cutter, double k, bool lowest) {
    const double step = cutter->lines->period / cutter->lines->samples;
    double low = k - step, high = k + step;
    for (int32_t halving = 0; halving < 24; halving++) {
        const double middle = 0.5 * (low + high);
        *((line_slope(cutter->lines, cutter->line, middle) < 0) == lowest ? &low : &high) = middle;
    }
    LinePoint turn = {low, line_cuts_energy(cutter, low)};
    const LinePoint sample = {k, line_cuts_energy(cutter, k)};
    if ((turn.energy > sample.energy) == lowest)
        turn = sample;
    const double *faces = cutter->faces + shell_at(cutter, turn.energy);
    const double sliver = sliver_at(cutter, turn.energy);
    if (turn.energy < faces[0] + sliver)
        turn.energy = faces[0];
    else if (fabs(turn.energy - faces[1]) < sliver)
        turn.energy = faces[1];
    return turn;
}

/* Minima and maxima in turn, from the lowest sample to the same a period later. */
static int32_t find_turns(const LineCutter *cutter, LinePoint *turns) {
    const Lines *lines = cutter->lines;
    const double *energy = cutter->line->energy, step = lines->period / lines->samples;
    const int32_t start = line_minimum(lines, energy).sample;
    int32_t count = 1, extreme = start;
    turns[0] = refine_turn(cutter, start * step, true);
    for (int32_t i = start + 1; i <= start + lines->samples; i++) {
        const bool rising = count % 2 == 1;
        const double best = energy[extreme % lines->samples];
        const double retreat = (rising ? 1 : -1) * (best - energy[i % lines->samples]);
        if (retreat > 4 * sliver_at(cutter, best - cutter->lowering))
            turns[count++] = refine_turn(cutter, extreme * step, !rising);
        if (retreat < 0 || retreat > 4 * sliver_at(cutter, best - cutter->lowering))
            extreme = i;
    }
    count -= count % 2; /* a last minimum is the first one again */
    turns[count] = (LinePoint){turns[0].k + lines->period, turns[0].energy};
    return count;
}

/* Regula falsi, with a bisection every other step so that it cannot creep. */
static LinePoint find_crossing(const LineCutter *cutter, LinePoint before, LinePoint after,
                               double energy) {
    const double close_enough = 1e-2 * sliver_at(cutter, energy);
    LinePoint guess = after;
    for (int32_t i = 0; i < 60 && fabs(guess.energy - energy) > close_enough; i++) {
        const double fraction =
            i % 2 ? 0.5 : (energy - before.energy) / (after.energy - before.energy);
        guess.k = before.k + fmin(fmax(fraction, 1e-6), 1 - 1e-6) * (after.k - before.k);
        guess.energy = line_cuts_energy(cutter, guess.k);
        *((guess.energy > energy) == (after.energy > energy) ? &after : &before) = guess;
    }
    return (LinePoint){guess.k, energy};
}

static int32_t cut_branch(const LineCutter *cutter, LinePoint start, LinePoint end,
                          Stretch *stretches) {
    const bool rising = end.energy > start.energy;
    const double low = fmin(start.energy, end.energy), high = fmax(start.energy, end.energy);
    int32_t count = 0;
    for (int32_t i = 0; i < cutter->shells; i++) {
        const int32_t shell = rising ? i : cutter->shells - 1 - i;
        const double limits[2] = {fmax(low, cutter->faces[shell]),
                                  fmin(high, cutter->faces[shell + 1])};
        if (!(limits[1] > limits[0]))
            continue;
        if (start.energy != limits[!rising])
            start = find_crossing(cutter, start, end, limits[!rising]);
        const LinePoint next =
            end.energy == limits[rising] ? end : find_crossing(cutter, start, end, limits[rising]);
        stretches[count++] = (Stretch){{start, next}, shell};
        start = next;
    }
    return count;
}

Status line_cut(const LineCutter *cutter, Stretch *stretches, int32_t *count) {
    SCOPED_ARENA(scratch);
    LinePoint *turns = NULL;
    ALLOCATE(&scratch, turns, cutter->lines->samples + 2);
    const int32_t branches = find_turns(cutter, turns);
    *count = 0;
    for (int32_t branch = 0; branch < branches; branch++)
        *count += cut_branch(cutter, turns[branch], turns[branch + 1], stretches + *count);
    return STATUS_OK;
}

#include "dg/view/spectra.h"

#include "dg/view/place.h"
#include "dg/view/resolved.h"

typedef struct {
    Spectra spectra;
    const State *state;
    EnergyLadder ladder;
    int32_t cell;      /* that was last asked for, or -1 */
    Linear *electrons; /* [rung], in that cell */
} ShellSpectra;

static const ShellSpectra *turn_to(Spectra *spectra, int32_t cell) {
    ShellSpectra *self = (ShellSpectra *)spectra;
    if (self->cell != cell)
        place_spectrum(self->state, &self->ladder, cell, self->electrons);
    self->cell = cell;
    return self;
}

static void mean_spectrum(Spectra *spectra, int32_t cell, double *electrons) {
    const ShellSpectra *self = turn_to(spectra, cell);
    for (int32_t rung = 0; rung < spectra->count; rung++)
        electrons[rung] = self->electrons[rung][0];
}

static void spectrum_at(Spectra *spectra, int32_t cell, const double position[2],
                        double *electrons) {
    const ShellSpectra *self = turn_to(spectra, cell);
    const Place place = place_at(self->state, cell, position);
    for (int32_t rung = 0; rung < spectra->count; rung++)
        electrons[rung] = place_count(place, self->electrons[rung]);
}

Status spectra_new(Arena *arena, const State *state, const Track *track, Spectra **spectra) {
    ShellSpectra *self = NULL;
    ALLOCATE(arena, self, 1);
    *self = (ShellSpectra){{.mean = mean_spectrum, .at = spectrum_at}, state, .cell = -1};
    TRY(place_ladder(arena, state, &self->ladder));
    ALLOCATE(arena, self->electrons, self->ladder.count);
    self->spectra.count = self->ladder.count;
    self->spectra.energies = self->ladder.energies;
    *spectra = &self->spectra;
    return resolved_find(arena, state, track, &self->spectra.resolved);
}

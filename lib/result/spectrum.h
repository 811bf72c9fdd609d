/* Electrons against position and kinetic energy, along the way that the current takes. */
#ifndef HOTBAND_RESULT_SPECTRUM_H
#define HOTBAND_RESULT_SPECTRUM_H

#include "result/track.h"

/* In tables of spectra, which are long. */
enum { SPECTRUM_DIGITS = 7 };

/* How far up in energy the spectrum can be trusted. */
typedef struct {
    double *ceilings;   /* [step of the track]: eV above the lowest floor */
    double least_share; /* of a cell's electrons or of its peak: figures show no less */
    double noise;       /* the share of a cell's peak at or below which nothing is resolved */
    double hidden;      /* the largest share of a cell's electrons that lies above its ceiling */
    const char *remedy; /* a sentence that says how to resolve more */
} Resolved;

/* The first member of a scheme's own. Its solution must outlive it. */
struct Spectra {
    /* The rungs: energies in eV above the lowest floor, close enough to integrate over by
     * trapezoids. */
    int32_t count;
    const double *energies;
    Resolved resolved;
    /* Both give electrons per eV and cm³ at each rung, in a cell of the track: its mean, and the
     * value at a position in it. */
    void (*mean)(Spectra *spectra, int32_t cell, double *electrons);
    void (*at)(Spectra *spectra, int32_t cell, const double position[2], double *electrons);
};

/* CSV: the means over each cell of the track. */
Status spectrum_write(FILE *stream, const Solution *solution);

#endif

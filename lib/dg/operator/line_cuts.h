/* One line of the zone, cut into stretches on which the energy is monotonic and stays in one shell.
 */
#ifndef HOTBAND_DG_OPERATOR_LINE_CUTS_H
#define HOTBAND_DG_OPERATOR_LINE_CUTS_H

#include "band/lines.h"

typedef struct {
    double k, energy; /* 1/nm and eV */
} LinePoint;

typedef struct {
    LinePoint ends[2]; /* by rising k */
    int32_t shell;
} Stretch;

typedef struct {
    const Lines *lines;
    const Line *line;
    double lowering;     /* eV, taken off all its energies */
    const double *faces; /* eV: of the shells, from 0 */
    int32_t shells;
} LineCutter;

/* No line has more stretches than this. */
static inline int64_t line_cuts_most(const LineCutter *cutter) {
    return (int64_t)cutter->lines->samples * cutter->shells;
}

static inline double line_cuts_energy(const LineCutter *cutter, double k) {
    return line_energy(cutter->lines, cutter->line, k) - cutter->lowering;
}

/* Those below the last face, in the order of k over one period. Each starts at the energy at which
 * the one before it ends, and the first likewise follows the last. */
Status line_cut(const LineCutter *cutter, Stretch *stretches, int32_t *count);

#endif

/* Electrons against position and energy. */
#ifndef HOTBAND_REPORT_SPECTRUM_FIGURES_H
#define HOTBAND_REPORT_SPECTRUM_FIGURES_H

#include "report/page.h"
#include "result/track.h"

/* A map against total energy with the band edge, and the spectrum at a few places. `point` names
 * the state. */
Status spectrum_figures_draw(Page *page, size_t number, const char *point, const Solution *solution,
                             const Track *track);

#endif

/* The odd harmonics on the edges, and the flows of carriers that they make. */
#ifndef HOTBAND_SHE_ODD_H
#define HOTBAND_SHE_ODD_H

#include "she/levels.h"

/* The arrays over the nodes that `work` must have room for. */
enum { ODD_WORK = 3 };

/* For exchanges that remember the direction. The first sets a level's lags from the other levels'
 * w, and adds what they do to its right side, which is [even][node]. The second sets its w from its
 * solution. */
void odd_add_lags(const Levels *levels, int32_t level, int32_t population, double *right_side,
                  double *work);
void odd_update(const Levels *levels, int32_t level, int32_t population);

/* Sets a level's drifts from its solution. */
void odd_measure_drifts(const Levels *levels, int32_t level, int32_t population, double *work);

/* The whole flow along an edge on a level that both its ends have, as of that. */
double odd_flow(const Levels *levels, int32_t edge, int32_t level, int32_t population);

#endif

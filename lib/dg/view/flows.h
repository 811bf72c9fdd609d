/* The terminals' flows as they are reported, and the least that round-off lets one tell from none.
 */
#ifndef HOTBAND_DG_VIEW_FLOWS_H
#define HOTBAND_DG_VIEW_FLOWS_H

#include "dg/state/state.h"

/* Of a refreshed state. Sums over all ranks. */
Flows flows_measure(const State *state);

#endif

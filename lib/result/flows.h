/* The terminals' flows as they are reported, and the least that round-off lets one tell from none.
 */
#ifndef HOTBAND_RESULT_FLOWS_H
#define HOTBAND_RESULT_FLOWS_H

#include "dg/state/state.h"

/* In the units of observe_terminal_flows. */
typedef struct {
    double through[CASE_MAX_TERMINALS];
    double round_off; /* of the measured contact's */
} Flows;

/* Of a refreshed state. Sums over all ranks. */
Flows flows_measure(const State *state);

/* Whether the contacts' voltages differ, and yet the measured flow is within its round-off. */
bool flows_are_lost(const State *state, const Flows *flows);

#endif

/* The electrons under each gate, summed across the channel. */
#ifndef HOTBAND_RESULT_CHANNEL_H
#define HOTBAND_RESULT_CHANNEL_H

#include "result/solution.h"

/* CSV: a row for each slice of cells that meets the surface under a gate. */
Status channel_write(FILE *stream, const Solution *solution);

#endif

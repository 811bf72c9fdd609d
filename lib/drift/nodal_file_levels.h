/* The records of a state on nodes that hold its levels and its lines. */
#ifndef HOTBAND_DRIFT_NODAL_FILE_LEVELS_H
#define HOTBAND_DRIFT_NODAL_FILE_LEVELS_H

#include "drift/nodal_state.h"
#include "io/records.h"

/* Far more than a case can have. It bounds the memory that a damaged count takes. */
enum { NODAL_MOST_LINES = 1 << 16 };

/* Occupations keep six digits, and cosines are kept to 2e-5. */
Status nodal_put_levels(ArtefactWriter *writer, const NodalState *state);

/* The state must have its grid and its populations. */
Status nodal_get_levels(ArtefactReader *reader, Arena *arena, NodalState *state);

#endif

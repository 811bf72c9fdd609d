/* The records of a state on nodes that hold its levels and its lines. */
#ifndef HOTBAND_DRIFT_NODAL_FILE_LEVELS_H
#define HOTBAND_DRIFT_NODAL_FILE_LEVELS_H

#include "drift/nodal_state.h"
#include "io/records.h"

/* Occupations keep six digits, and cosines are kept to 2e-5. */
Status nodal_put_levels(ArtefactWriter *writer, const NodalState *state);

/* The state must have its grid and its populations. */
Status nodal_get_levels(ArtefactReader *reader, Arena *arena, NodalState *state);

#endif

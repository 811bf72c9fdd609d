/* States on disk. docs/formats.md lists the records. A file does not depend on the number of ranks,
 * and no rank ever holds more than its share of it. */
#ifndef HOTBAND_DG_STATE_STATE_FILE_H
#define HOTBAND_DG_STATE_STATE_FILE_H

#include "dg/state/state.h"

Status state_save(const char *path, const State *state);

/* The state comes refreshed. */
Status state_load(Arena *arena, const char *path, State **state);

#endif

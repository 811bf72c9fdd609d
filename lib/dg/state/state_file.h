/* States on disk. docs/formats.md lists the records. A file does not depend on the number of ranks,
 * and no rank ever holds more than its share of it. */
#ifndef HOTBAND_DG_STATE_STATE_FILE_H
#define HOTBAND_DG_STATE_STATE_FILE_H

#include "dg/state/state.h"
#include "result/solution_file.h"

Status state_save(const char *path, const State *state);

/* The state comes refreshed. */
Status state_load(Arena *arena, const char *path, State **state);

/* The same from a file that is open, to its end. */
Status state_get(ArtefactReader *reader, Arena *arena, State **state);

#endif

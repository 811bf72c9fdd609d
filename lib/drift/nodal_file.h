/* States on nodes on disk. docs/formats.md lists the records. */
#ifndef HOTBAND_DRIFT_NODAL_FILE_H
#define HOTBAND_DRIFT_NODAL_FILE_H

#include "result/solution_file.h"

/* Of a solution that nodal_view_new gave. A NULL path is stdout. */
Status nodal_save(const char *path, const Solution *solution);

/* From a file that solution_file_open has found to be of nodes, to its end. */
Status nodal_get(ArtefactReader *reader, Arena *arena, const Solution **solution);

#endif

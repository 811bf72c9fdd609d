/* Finding the files that other files name. */
#ifndef HOTBAND_IO_PATH_H
#define HOTBAND_IO_PATH_H

#include "base/arena.h"

/* The folder that holds a file, or NULL for the working one. */
Status path_folder(Arena *arena, const char *path, const char **folder);

/* `path` taken relative to `folder`, unless it is absolute or the folder is NULL. */
Status path_join(Arena *arena, const char *folder, const char *path, const char **joined);

/* A folder of shipped data, such as "materials": under $HOTBAND_DATA if that is set, or else under
 * ../../data or ../data as seen from the running program. */
Status path_shipped(Arena *arena, const char *name, const char **folder);

#endif

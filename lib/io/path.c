#include "io/path.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Status path_folder(Arena *arena, const char *path, const char **folder) {
    const char *slash = strrchr(path, '/');
    *folder = NULL;
    return slash ? arena_format(arena, folder, "%.*s", (int)(slash - path), path) : STATUS_OK;
}

Status path_join(Arena *arena, const char *folder, const char *path, const char **joined) {
    if (!folder || path[0] == '/')
        return arena_format(arena, joined, "%s", path);
    return arena_format(arena, joined, "%s/%s", folder, path);
}

Status path_shipped(Arena *arena, const char *name, const char **folder) {
    const char *chosen = getenv("HOTBAND_DATA");
    if (chosen && *chosen) {
        TRY(path_join(arena, chosen, name, folder));
        if (access(*folder, X_OK) != 0)
            return INVALID("there is no folder %s; correct or unset HOTBAND_DATA", *folder);
        return STATUS_OK;
    }
    static const char *const PLACES[] = {"../../data", "../data"};
    char program[PATH_MAX] = "";
    const char *home = NULL;
    if (readlink("/proc/self/exe", program, sizeof program - 1) > 0)
        TRY(path_folder(arena, program, &home));
    for (size_t i = 0; home && i < COUNT_OF(PLACES); i++) {
        TRY(arena_format(arena, folder, "%s/%s/%s", home, PLACES[i], name));
        if (access(*folder, X_OK) == 0)
            return STATUS_OK;
    }
    return INVALID("cannot find the shipped %s; set HOTBAND_DATA to hotband's data folder", name);
}

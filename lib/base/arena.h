/* Ownership of memory. Whatever a function builds in an arena lives until that arena is freed, so
 * objects need no destructors and an early return leaks nothing. An arena serves one thread. */
#ifndef HOTBAND_BASE_ARENA_H
#define HOTBAND_BASE_ARENA_H

#include "base/status.h"

#include <stddef.h>

/* Embed one as the first member of an object that holds a file or another library's memory. */
typedef struct Cleanup {
    void (*run)(struct Cleanup *self);
    struct Cleanup *next;
} Cleanup;

typedef struct {
    struct ArenaBlock *blocks;
    Cleanup *cleanups;
} Arena;

/* Runs the cleanups, newest first, and frees the memory. The arena is then empty and usable. */
void arena_free(Arena *arena);

/* Declares an arena that is freed when its scope ends. */
#define SCOPED_ARENA(name) Arena name __attribute__((cleanup(arena_free))) = {NULL, NULL}

/* Zeroed memory on a 64-byte boundary, or NULL with the status message set. */
void *arena_allocate(Arena *arena, size_t count, size_t size);

/* Points `pointer` at `count` zeroed elements, or returns STATUS_FAILED from the caller. */
#define ALLOCATE(arena, pointer, count)                                                            \
    do {                                                                                           \
        (pointer) = arena_allocate((arena), (size_t)(count), sizeof(__typeof__(*(pointer))));      \
        if (!(pointer))                                                                            \
            return STATUS_FAILED;                                                                  \
    } while (0)

void arena_defer(Arena *arena, Cleanup *cleanup, void (*run)(Cleanup *self));

/* printf into the arena. */
Status arena_format(Arena *arena, const char **text, const char *format, ...) PRINTF_LIKE(3);

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif

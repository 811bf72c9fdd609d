#include "base/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { ALIGNMENT = 64 };

struct ArenaBlock {
    struct ArenaBlock *next;
};

void arena_free(Arena *arena) {
    while (arena->cleanups) {
        Cleanup *cleanup = arena->cleanups;
        arena->cleanups = cleanup->next;
        cleanup->run(cleanup);
    }
    while (arena->blocks) {
        struct ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
}

void *arena_allocate(Arena *arena, size_t count, size_t size) {
    const size_t overhead = sizeof(struct ArenaBlock) + ALIGNMENT;
    /* calloc leaves large blocks untouched, so memory that is never used costs nothing. */
    struct ArenaBlock *block =
        count <= (SIZE_MAX / 2) / size ? calloc(1, count * size + overhead) : NULL;
    if (!block) {
        status_set_message("out of memory asking for %.3g GB; use a coarser mesh",
                           (double)count * (double)size * 1e-9);
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    char *start = (char *)(block + 1);
    return start + ALIGNMENT - (uintptr_t)start % ALIGNMENT;
}

void arena_defer(Arena *arena, Cleanup *cleanup, void (*run)(Cleanup *self)) {
    cleanup->run = run;
    cleanup->next = arena->cleanups;
    arena->cleanups = cleanup;
}

Status arena_format(Arena *arena, const char **text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *buffer = NULL;
    ALLOCATE(arena, buffer, size);
    va_start(arguments, format);
    vsnprintf(buffer, size, format, arguments);
    va_end(arguments);
    *text = buffer;
    return STATUS_OK;
}

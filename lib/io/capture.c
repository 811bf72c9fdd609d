#include "io/capture.h"

#include <stdlib.h>

struct Capture {
    Cleanup cleanup;
    FILE *stream;
    char *text;
    size_t size;
};

static void release(Cleanup *self) {
    Capture *capture = (Capture *)self;
    fclose(capture->stream);
    free(capture->text);
}

Status capture_open(Arena *arena, Capture **capture) {
    ALLOCATE(arena, *capture, 1);
    (*capture)->stream = open_memstream(&(*capture)->text, &(*capture)->size);
    if (!(*capture)->stream)
        return FAILED("out of memory");
    arena_defer(arena, &(*capture)->cleanup, release);
    return STATUS_OK;
}

FILE *capture_stream(const Capture *capture) {
    return capture->stream;
}

Status capture_text(Capture *capture, const char **text) {
    if (fflush(capture->stream) != 0 || ferror(capture->stream))
        return FAILED("out of memory");
    *text = capture->text;
    return STATUS_OK;
}

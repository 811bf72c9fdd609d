/* Case files: what is accepted must survive being written and read again. */
#include "fuzz/harness.h"

#include "io/spelling.h"
#include "io/text.h"

#include <string.h>

/* Keeps the fuzzer from opening files outside its folder. */
static bool may_name_a_path(Arena *arena, const char *path) {
    Text text;
    if (text_read(arena, path, MEGABYTE, &text) != STATUS_OK)
        return false;
    for (char *line = text_next_line(&text.content); line; line = text_next_line(&text.content)) {
        const char first = spelling_lower(*text_trim(line));
        if ((first == 'm' || first == 'd') && strchr(line, '/'))
            return true;
    }
    return false;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED_ARENA(arena);
    const char *path = harness_write(&arena, "case.ini", data, size);
    if (!may_name_a_path(&arena, path))
        harness_try_case(&arena, path);
    return 0;
}

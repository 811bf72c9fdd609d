#include "support/scratch.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static Arena arena;
static char folder[PATH_MAX];
static int saved_descriptor;

static char *allocate(size_t size) {
    char *memory = arena_allocate(&arena, size, 1);
    if (!memory)
        abort();
    return memory;
}

int scratch_setup(void **state) {
    (void)state;
    const char *base = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/hotband-test-XXXXXX", base && *base ? base : "/tmp");
    setenv("HOTBAND_DATA", "data", 0);
    return mkdtemp(folder) ? 0 : -1;
}

static int32_t visit_files(int (*visit)(const char *path)) {
    DIR *listing = opendir(folder);
    if (!listing)
        return -1;
    int32_t count = 0;
    for (const struct dirent *file = readdir(listing); file; file = readdir(listing))
        if (strcmp(file->d_name, ".") != 0 && strcmp(file->d_name, "..") != 0) {
            count++;
            if (visit)
                visit(scratch_path(file->d_name));
        }
    closedir(listing);
    return count;
}

int scratch_teardown(void **state) {
    (void)state;
    visit_files(remove);
    arena_free(&arena);
    return rmdir(folder);
}

int32_t scratch_file_count(void) {
    return visit_files(NULL);
}

Arena *scratch_arena(void) {
    return &arena;
}

const char *scratch_format(const char *format, ...) {
    enum { SIZE = 1 << 15 };
    char text[SIZE];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(text, SIZE, format, arguments);
    va_end(arguments);
    assert_in_range(length, 0, SIZE - 1);
    return memcpy(allocate((size_t)length + 1), text, (size_t)length + 1);
}

const char *scratch_path(const char *name) {
    return scratch_format("%s/%s", folder, name);
}

const char *scratch_write_bytes(const char *name, const char *bytes, size_t size) {
    const char *path = scratch_path(name);
    unlink(path); /* some file systems sync a file that is truncated and written again */
    FILE *stream = fopen(path, "wb");
    assert_non_null(stream);
    assert_int_equal(fwrite(bytes, 1, size, stream), size);
    assert_int_equal(fclose(stream), 0);
    return path;
}

const char *scratch_write(const char *name, const char *text) {
    return scratch_write_bytes(name, text, strlen(text));
}

char *scratch_read(const char *path, size_t *size) {
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    char *bytes = allocate((size_t)file.st_size + 1);
    FILE *stream = fopen(path, "rb");
    assert_non_null(stream);
    assert_int_equal(fread(bytes, 1, (size_t)file.st_size, stream), file.st_size);
    fclose(stream);
    if (size)
        *size = (size_t)file.st_size;
    return bytes;
}

FILE *scratch_stream(void) {
    FILE *stream = fopen(scratch_write("stream", ""), "ab");
    assert_non_null(stream);
    return stream;
}

const char *scratch_stream_text(FILE *stream) {
    assert_int_equal(fclose(stream), 0);
    return scratch_read(scratch_path("stream"), NULL);
}

void scratch_capture(FILE *stream) {
    FILE *file = scratch_stream();
    fflush(stream);
    saved_descriptor = dup(fileno(stream));
    dup2(fileno(file), fileno(stream));
    fclose(file);
}

const char *scratch_captured(FILE *stream) {
    fflush(stream);
    dup2(saved_descriptor, fileno(stream));
    close(saved_descriptor);
    return scratch_read(scratch_path("stream"), NULL);
}

const char *scratch_replace(const char *text, const char *old, const char *replacement) {
    assert_holds(text, old);
    const char *place = strstr(text, old);
    return scratch_format("%.*s%s%s", (int)(place - text), text, replacement, place + strlen(old));
}

void assert_ok(Status status) {
    if (status == STATUS_OK)
        return;
    fail_msg("refused: %s", status_message());
    abort(); /* not reached, which static analysis cannot see in cmocka's header */
}

void assert_holds(const char *text, const char *part) {
    if (!strstr(text, part))
        fail_msg("expected \"%s\" in \"%s\"", part, text);
}

void assert_refused(Status status, const char *parts) {
    if (status != STATUS_INVALID)
        fail_msg("got status %d in place of a refusal with \"%s\"", (int)status, parts);
    for (const char *part = parts; *part; part += *part == '|') {
        const size_t length = strcspn(part, "|");
        assert_holds(status_message(), scratch_format("%.*s", (int)length, part));
        part += length;
    }
}

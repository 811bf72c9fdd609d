/* Temporary files and assertions on statuses, for tests of input and output. Includes cmocka. */
#ifndef HOTBAND_TESTS_SUPPORT_SCRATCH_H
#define HOTBAND_TESTS_SUPPORT_SCRATCH_H

#include "base/arena.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

/* A cmocka test with an empty folder and an empty arena, which are both removed after it. */
#define scratch_test(test) cmocka_unit_test_setup_teardown(test, scratch_setup, scratch_teardown)
int scratch_setup(void **state);
int scratch_teardown(void **state);

/* Whatever the functions below return lives in this arena. */
Arena *scratch_arena(void);

const char *scratch_format(const char *format, ...) PRINTF_LIKE(1);
const char *scratch_path(const char *name);
int32_t scratch_file_count(void);

/* Each returns the file's path. */
const char *scratch_write(const char *name, const char *text);
const char *scratch_write_bytes(const char *name, const char *bytes, size_t size);

/* The file's bytes and a zero. `size` may be NULL. */
char *scratch_read(const char *path, size_t *size);

/* A stream to write to, and then what it received. */
FILE *scratch_stream(void);
const char *scratch_stream_text(FILE *stream);

/* Takes what is written to stdout or stderr between the two calls. */
void scratch_capture(FILE *stream);
const char *scratch_captured(FILE *stream);

/* The text with its first `old`, which must be there, replaced. */
const char *scratch_replace(const char *text, const char *old, const char *replacement);

void assert_ok(Status status);
void assert_holds(const char *text, const char *part);

/* The status is STATUS_INVALID, and its message holds each of the parts, which '|' separates. */
void assert_refused(Status status, const char *parts);

#endif

/* The binary container: round trips, its documented layout, and damage. */
#include "base/version.h"
#include "io/artefact.h"
#include "io/inspect.h"
#include "io/packed.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

static const double REALS[] = {0.1, -2.5e-300, 3};
static const int32_t INTEGERS[] = {7, -1, INT32_MAX};

static const char *write_sample(const char *name) {
    const char *path = scratch_path(name);
    ArtefactWriter *writer = NULL;
    assert_ok(artefact_create(scratch_arena(), path, "sample", 2, &writer));
    artefact_put_text(writer, "note", "a, b\n\033c\n");
    artefact_put_integers(writer, "cells", INTEGERS, 3);
    artefact_put_reals(writer, "f", REALS, 3);
    artefact_put_reals(writer, "f", REALS, 3);
    artefact_put_reals(writer, "none", NULL, 0);
    assert_ok(artefact_commit(writer));
    return path;
}

/* Whatever it accepts must be right. */
static Status read_sample(const char *path) {
    SCOPED_ARENA(arena);
    ArtefactReader *reader = NULL;
    const char *note = NULL;
    int32_t integers[3];
    double reals[3], *more = NULL;
    size_t count = 0;
    TRY(artefact_open(&arena, path, "sample", 3, &reader));
    assert_int_equal(artefact_version(reader), 2);
    TRY(artefact_get_text(reader, &arena, "note", &note));
    assert_string_equal(note, "a, b\n\033c\n");
    TRY(artefact_get_integers(reader, "cells", integers, 3));
    assert_memory_equal(integers, INTEGERS, sizeof integers);
    TRY(artefact_get_reals(reader, "f", reals, 3));
    assert_memory_equal(reals, REALS, sizeof reals);
    TRY(artefact_get_new_reals(reader, &arena, "f", &more, &count));
    assert_int_equal(count, 3);
    assert_memory_equal(more, REALS, sizeof REALS);
    TRY(artefact_get_reals(reader, "none", NULL, 0));
    return artefact_finish(reader);
}

static void equal_records_give_equal_bytes(void **state) {
    (void)state;
    size_t size = 0, other_size = 0;
    const char *bytes = scratch_read(write_sample("a"), &size);
    const char *other = scratch_read(write_sample("b"), &other_size);
    assert_int_equal(size, other_size);
    assert_memory_equal(bytes, other, size);
    assert_ok(read_sample(scratch_path("a")));
}

static void a_file_of_the_first_release_still_reads(void **state) {
    (void)state;
    assert_ok(read_sample("tests/fixtures/artefact-1.0.0.gz"));
}

/* Decodes the start of a file as docs/formats.md describes it, with zlib alone. */
static void the_layout_is_as_documented(void **state) {
    (void)state;
    uint8_t plain[4096], record[80];
    gzFile file = gzopen(write_sample("a"), "rb");
    const int size = gzread(file, plain, sizeof plain);
    assert_int_equal(gzclose(file), Z_OK);
    assert_memory_equal(plain, "hotband\1", 8);
    const size_t words = plain[8];
    assert_int_equal(size, 16 + 8 * words);
    for (size_t i = 0; i < sizeof record; i++)
        record[i] = plain[16 + i % 8 * words + i / 8];
    assert_memory_equal(record, "kind\0\0\0\0", 8);
    assert_memory_equal(record + 48, "\1\0\0\0\0\0\0\0\6\0\0\0\0\0\0\0", 16);
    assert_int_equal(packed_load(record + 64), crc32(0, record, 64));
    assert_memory_equal(record + 72, "sample\0\0", 8);
}

static void records_of_any_length_cross_frames(void **state) {
    (void)state;
    enum { COUNT = 100000 };
    static double values[COUNT], back[COUNT];
    for (int32_t i = 0; i < COUNT; i++)
        values[i] = i < COUNT / 2 ? sin(i) * exp(-(i % 80)) : 1;
    ArtefactWriter *writer = NULL;
    ArtefactReader *reader = NULL;
    assert_ok(artefact_create(scratch_arena(), scratch_path("a"), "state", 1, &writer));
    for (size_t count = COUNT; count > 0; count /= 3)
        artefact_put_reals(writer, "f", values, count);
    assert_ok(artefact_commit(writer));
    assert_ok(artefact_open(scratch_arena(), scratch_path("a"), "state", 1, &reader));
    for (size_t count = COUNT; count > 0; count /= 3) {
        assert_ok(artefact_get_reals(reader, "f", back, count));
        assert_memory_equal(back, values, count * sizeof *values);
    }
    assert_ok(artefact_finish(reader));
    size_t size = 0;
    scratch_read(scratch_path("a"), &size);
    assert_true(size < sizeof values); /* of 1.5 times as many, a third of them constant */
}

static void every_truncation_is_refused(void **state) {
    (void)state;
    size_t size = 0;
    const char *bytes = scratch_read(write_sample("a"), &size);
    for (size_t length = 0; length < size; length++)
        assert_refused(read_sample(scratch_write_bytes("cut", bytes, length)),
                       "cut: |make it again");
    assert_refused(read_sample(scratch_write_bytes("long", bytes, size + 1)), "after its end");
}

/* Deflate has a few bits that nothing reads. */
static void a_flipped_bit_is_refused_or_changes_nothing(void **state) {
    (void)state;
    size_t size = 0, unnoticed = 0;
    char *bytes = scratch_read(write_sample("a"), &size);
    for (size_t i = 0; i < size; i++) {
        const char kept = bytes[i];
        bytes[i] = (char)(kept ^ 1 << i % 8);
        const Status status = read_sample(scratch_write_bytes("flipped", bytes, size));
        if (status == STATUS_OK)
            unnoticed++;
        else
            assert_refused(status, "flipped: |make it again");
        bytes[i] = kept;
    }
    assert_true(unnoticed < size / 50);
}

static void a_false_length_is_refused_before_allocating(void **state) {
    (void)state;
    uint8_t head[72] = "kind";
    packed_store(head + 48, RECORD_TEXT);
    packed_store(head + 56, UINT64_C(1) << 33);
    packed_store(head + 64, crc32(0, head, 64));
    FILE *stream = scratch_stream();
    Packer *packer = NULL;
    assert_ok(packer_new(scratch_arena(), stream, &packer));
    packer_write(packer, head, sizeof head);
    assert_ok(packer_finish(packer));
    fclose(stream);
    assert_refused(read_sample(scratch_path("stream")), "longer than the file");
}

static void other_files_and_records_are_refused(void **state) {
    (void)state;
    Arena *arena = scratch_arena();
    const char *path = write_sample("a"), *note = NULL;
    ArtefactReader *reader = NULL;
    int32_t integers[2];
    assert_refused(read_sample(scratch_write("b", "x_um\n1\n")), "not a binary file of hotband");
    assert_refused(artefact_open(arena, path, "state", 2, &reader), "'sample'|'state'");
    assert_refused(artefact_open(arena, path, "sample", 1, &reader), "format 2|upgrade");
    assert_ok(artefact_open(arena, path, "sample", 2, &reader));
    assert_refused(artefact_get_text(reader, arena, "title", &note), "'note'|'title'");
    assert_ok(artefact_get_text(reader, arena, "note", &note));
    assert_refused(artefact_get_integers(reader, "cells", integers, 2), "3 values in place of 2");
    assert_refused(artefact_finish(reader), "'cells' in place of the end");
}

static void a_value_that_is_not_finite_is_never_saved(void **state) {
    (void)state;
    Arena arena = {NULL, NULL};
    ArtefactWriter *writer = NULL;
    assert_ok(artefact_create(&arena, scratch_path("a"), "state", 1, &writer));
    artefact_put_reals(writer, "density", (double[]){1, NAN}, 2);
    assert_int_equal(artefact_commit(writer), STATUS_FAILED);
    assert_holds(status_message(), "'density'");
    arena_free(&arena);
    assert_int_equal(scratch_file_count(), 0);
}

static void a_terminal_is_refused(void **state) {
    (void)state;
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || unlockpt(terminal) != 0)
        skip();
    ArtefactWriter *writer = NULL;
    assert_refused(artefact_create(scratch_arena(), ptsname(terminal), "state", 1, &writer),
                   "-o FILE");
    arena_free(scratch_arena());
    close(terminal);
}

static void inspect_and_dump_show_every_record(void **state) {
    (void)state;
    const char *path = write_sample("a");
    FILE *stream = scratch_stream();
    assert_ok(inspect_summary(path, stream));
    assert_string_equal(scratch_stream_text(stream),
                        "kind: sample\nformat: 2\nhotband: " HOTBAND_VERSION "\n"
                        "note:\n    a, b\n    ?c\n"
                        "cells: 7,-1,2147483647\nf: 2 records of 3 reals\nnone: 0 reals\n");
    stream = scratch_stream();
    assert_ok(inspect_dump(path, stream));
    const char *dump = scratch_stream_text(stream);
    assert_holds(dump, "record,name,index,value\n0,kind,0,sample\n1,format,0,2\n");
    assert_holds(dump, "3,note,0,\"a, b\n\033c\n\"\n4,cells,0,7\n");
    assert_holds(dump, "5,f,2,3\n6,f,0,0.1\n6,f,1,-2.5e-300\n6,f,2,3\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(equal_records_give_equal_bytes),
        scratch_test(a_file_of_the_first_release_still_reads),
        scratch_test(the_layout_is_as_documented),
        scratch_test(records_of_any_length_cross_frames),
        scratch_test(every_truncation_is_refused),
        scratch_test(a_flipped_bit_is_refused_or_changes_nothing),
        scratch_test(a_false_length_is_refused_before_allocating),
        scratch_test(other_files_and_records_are_refused),
        scratch_test(a_value_that_is_not_finite_is_never_saved),
        scratch_test(a_terminal_is_refused),
        scratch_test(inspect_and_dump_show_every_record),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

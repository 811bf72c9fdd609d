/* A path holds the old file or the whole new one, whatever happens to the writer. */
#include "io/output.h"
#include "support/scratch.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static Status write_file(const char *path, const char *text) {
    SCOPED_ARENA(arena);
    Output *output = NULL;
    TRY(output_open(&arena, path, &output));
    fputs(text, output_stream(output));
    return output_commit(output);
}

static void the_old_file_stays_until_the_commit(void **state) {
    (void)state;
    const char *path = scratch_write("result", "old");
    assert_int_equal(chmod(path, 0640), 0);
    Arena arena = {NULL, NULL};
    Output *abandoned = NULL, *output = NULL;
    assert_ok(output_open(&arena, path, &abandoned));
    assert_ok(output_open(&arena, path, &output));
    fputs("half", output_stream(abandoned));
    fputs("new", output_stream(output));
    fflush(NULL);
    assert_string_equal(scratch_read(path, NULL), "old");
    assert_ok(output_commit(output));
    arena_free(&arena);
    assert_string_equal(scratch_read(path, NULL), "new");
    assert_int_equal(scratch_file_count(), 1);
    struct stat file;
    assert_int_equal(stat(path, &file), 0);
    assert_int_equal(file.st_mode & 0777, 0640);
}

static void a_killed_writer_leaves_the_old_file(void **state) {
    (void)state;
    const char *path = scratch_write("result", "old");
    Output *output = NULL;
    assert_ok(output_open(scratch_arena(), path, &output));
    const int32_t files_while_writing = scratch_file_count();
    const pid_t child = fork();
    if (child == 0) {
        if (output_open(scratch_arena(), path, &output) == STATUS_OK &&
            fputs("half", output_stream(output)) >= 0 && fflush(output_stream(output)) == 0)
            raise(SIGKILL);
        _exit(1);
    }
    int outcome = 0;
    assert_int_equal(waitpid(child, &outcome, 0), child);
    assert_true(WIFSIGNALED(outcome));
    assert_string_equal(scratch_read(path, NULL), "old");
    /* Where the file system has nameless files, there is no litter either. */
    assert_int_equal(scratch_file_count(), files_while_writing == 1 ? 1 : 3);
}

static void a_full_disk_fails_and_keeps_the_old_file(void **state) {
    (void)state;
    const char *path = scratch_write("result", "old");
    const char *text = scratch_format("%20000d", 1);
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &usual), 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max});
    const Status status = write_file(path, text);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_int_equal(status, STATUS_FAILED);
    assert_holds(status_message(), path);
    assert_string_equal(scratch_read(path, NULL), "old");
    assert_int_equal(scratch_file_count(), 1);
    assert_int_equal(write_file("/dev/full", "x"), STATUS_FAILED);
    assert_holds(status_message(), "No space left");
}

static void links_stay_links(void **state) {
    (void)state;
    const char *link = scratch_path("link"), *target = scratch_path("target");
    assert_int_equal(symlink("target", link), 0);
    assert_ok(write_file(link, "dangling"));
    assert_string_equal(scratch_read(target, NULL), "dangling");
    assert_ok(write_file(link, "again"));
    assert_string_equal(scratch_read(target, NULL), "again");
    struct stat file;
    assert_true(lstat(link, &file) == 0 && S_ISLNK(file.st_mode));
}

static void pipes_are_written_through(void **state) {
    (void)state;
    const char *path = scratch_path("fifo");
    assert_int_equal(mkfifo(path, 0600), 0);
    const int reader = open(path, O_RDONLY | O_NONBLOCK);
    char received[8] = "";
    assert_ok(write_file(path, "data"));
    assert_int_equal(read(reader, received, sizeof received - 1), 4);
    assert_string_equal(received, "data");

    Output *output = NULL;
    assert_ok(output_open(scratch_arena(), path, &output));
    close(reader);
    signal(SIGPIPE, SIG_IGN);
    fputs("unread", output_stream(output));
    assert_int_equal(output_commit(output), STATUS_FAILED);
    assert_holds(status_message(), "closed the pipe");
}

static void bad_paths_are_refused_on_opening(void **state) {
    (void)state;
    Output *output = NULL;
    Arena *arena = scratch_arena();
    assert_refused(output_open(arena, scratch_path("no/file"), &output), "no/file|create it");
    assert_refused(output_open(arena, scratch_path("."), &output), "Is a directory");
    assert_refused(output_open(arena, "", &output), "empty");
    assert_int_equal(symlink("loop", scratch_path("loop")), 0);
    assert_refused(output_open(arena, scratch_path("loop"), &output), "symbolic links");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_old_file_stays_until_the_commit),
        scratch_test(a_killed_writer_leaves_the_old_file),
        scratch_test(a_full_disk_fails_and_keeps_the_old_file),
        scratch_test(links_stay_links),
        scratch_test(pipes_are_written_through),
        scratch_test(bad_paths_are_refused_on_opening),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

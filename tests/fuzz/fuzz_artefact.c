/* The binary container. The input is tried as a file, and as the records inside a sound gzip
 * stream, which mutation alone would never keep sound. */
#include "fuzz/harness.h"

#include "io/inspect.h"
#include "io/packed.h"

static void try_file(const char *path) {
    FILE *nowhere = fopen("/dev/null", "w");
    REQUIRE(nowhere != NULL);
    const Status summary = inspect_summary(path, nowhere), dump = inspect_dump(path, nowhere);
    REQUIRE(summary == dump && summary != STATUS_FAILED);
    fclose(nowhere);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED_ARENA(arena);
    const char *path = harness_write(&arena, "a.gz", data, size);
    try_file(path);
    FILE *stream = harness_create(path);
    Packer *packer = NULL;
    REQUIRE(packer_new(&arena, stream, &packer) == STATUS_OK);
    packer_write(packer, data, size - size % PACKED_WORD);
    REQUIRE(packer_finish(packer) == STATUS_OK);
    fclose(stream);
    try_file(path);
    return 0;
}

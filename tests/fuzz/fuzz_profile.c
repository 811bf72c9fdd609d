/* Doping profiles, and with them the reader of all text tables. */
#include "fuzz/harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const uint8_t CASE[] =
        "[device]\nmaterial = silicon\ntemperature = 300 K\ndoping = p.csv";
    SCOPED_ARENA(arena);
    harness_write(&arena, "p.csv", data, size);
    harness_try_case(&arena, harness_write(&arena, "case.ini", CASE, sizeof CASE - 1));
    return 0;
}

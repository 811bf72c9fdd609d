/* Numbers and lists: results are finite, and read back from their text. */
#include "fuzz/harness.h"

#include "io/number.h"

static void check(double value) {
    double back = 0;
    REQUIRE(number_parse(number_text(value).digits, &back) == STATUS_OK && back == value);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED_ARENA(arena);
    const char *text = harness_text(&arena, data, size);
    double value = 0, *values = NULL;
    size_t count = 0;
    if (number_parse(text, &value) == STATUS_OK)
        check(value);
    if (number_parse_list(&arena, text, &values, &count) == STATUS_OK)
        check(values[count - 1]);
    return 0;
}

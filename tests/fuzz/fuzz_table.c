/* Tables whose header is optional, as for k-points: every value is finite and has its line. */
#include "fuzz/harness.h"

#include "io/table.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const Heading HEADINGS[][2] = {{{"kx", 1}}, {{"ky", 1e300}}, {{"kz", 1}}};
    SCOPED_ARENA(arena);
    Column columns[] = {{.headings = HEADINGS[0]},
                        {.headings = HEADINGS[1]},
                        {.headings = HEADINGS[2], .optional = true}};
    Rows rows;
    if (table_read(&arena, harness_write(&arena, "k.csv", data, size), columns, 3, &rows) !=
        STATUS_OK)
        return 0;
    REQUIRE(rows.count > 0 && columns[0].values && columns[1].values);
    for (size_t i = 0; i < rows.count; i++) {
        REQUIRE(isfinite(columns[0].values[i]) && isfinite(columns[1].values[i]));
        REQUIRE(rows.lines[i] > (i > 0 ? rows.lines[i - 1] : 0));
    }
    return 0;
}

/* Drives from tables and SPICE: one that is accepted has finite corners, in order of time. */
#include "fuzz/harness.h"

#include "waveform/waveform.h"

#include <math.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED_ARENA(arena);
    Waveform bias;
    if (waveform_parse(&arena, harness_write(&arena, "drive", data, size), 0, &bias) != STATUS_OK)
        return 0;
    REQUIRE(bias.count > 0);
    for (size_t i = 0; i < bias.count; i++) {
        REQUIRE(isfinite(bias.times[i]) && isfinite(bias.volts[i]));
        REQUIRE(i == 0 || bias.times[i] >= bias.times[i - 1]);
    }
    return 0;
}

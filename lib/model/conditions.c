#include "model/conditions.h"

#include "io/capture.h"

#include <string.h>

void conditions_write(FILE *stream, const Case *device, bool has_valleys) {
    fprintf(stream, "temperature = %.17g K\n", device->temperature);
    if (has_valleys)
        fprintf(stream, "orientation = %s\n",
                CUBIC_DIRECTION_NAMES[device->orientation ? device->orientation : DIRECTION_100]);
    material_write_transport(stream, &device->material);
}

Status conditions_check(const char *inputs, int32_t dimensions, bool has_valleys,
                        const Case *device) {
    SCOPED_ARENA(scratch);
    Capture *capture = NULL;
    const char *wanted = NULL;
    TRY(capture_open(&scratch, &capture));
    conditions_write(capture_stream(capture), device, has_valleys);
    fputs("\n[mesh]\n", capture_stream(capture));
    TRY(capture_text(capture, &wanted));
    for (const char *made = inputs; *wanted;) {
        const size_t length = strcspn(wanted, "\n");
        if (strncmp(made, wanted, length + 1) != 0)
            return INVALID("made with \"%.*s\", but %s has \"%.*s\"; run precompute on this case",
                           (int)strcspn(made, "\n"), made, device->path, (int)length, wanted);
        made += length + 1;
        wanted += length + 1;
    }
    if (dimensions != device->dimensions)
        return INVALID("made for a %dD device, but %s is %dD; run precompute on this case",
                       dimensions, device->path, device->dimensions);
    return STATUS_OK;
}

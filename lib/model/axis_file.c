#include "model/axis_file.h"

void axis_put(ArtefactWriter *writer, AxisName name, const Axis *axis) {
    artefact_put_reals(writer, AXIS_NAMES[name], axis->faces, (size_t)axis->cells + 1);
}

Status axis_get(ArtefactReader *reader, Arena *arena, AxisName name, Axis *axis) {
    double *faces = NULL;
    size_t count = 0;
    TRY(artefact_get_new_reals(reader, arena, AXIS_NAMES[name], &faces, &count));
    bool valid = count >= 2 && count - 1 <= (size_t)AXIS_MAX_CELLS[name] &&
                 faces[0] == (name == AXIS_MU ? -1 : 0);
    for (size_t i = 1; valid && i < count; i++)
        valid = faces[i] > faces[i - 1] && (name != AXIS_MU || faces[i] <= 1);
    if (!valid)
        return IMPOSSIBLE_RECORD(AXIS_NAMES[name]);
    *axis = (Axis){(int32_t)count - 1, faces};
    return STATUS_OK;
}

#include "report/subject.h"

#include "model/roles.h"
#include "report/wording.h"

Snippet subject_current_column(const Subject *subject, int32_t terminal) {
    return snippet("current_%s_A_um", subject->device.edges[terminal].name);
}

Snippet subject_point_name(const Subject *subject, const Sheet *points, size_t row) {
    return snippet("%s; %s %s", sheet_text(points, row, "curve"),
                   subject->device.edges[subject->swept].name,
                   wording_amount("bias_V", sheet_number(points, row, "value"), 9).text);
}

const char *subject_column_along(const SpectrumLine *line) {
    return line->line.low[0] == line->line.high[0] ? "y_um" : "x_um";
}

bool subject_is_biased(const Subject *subject, const Sheet *table, size_t row) {
    const Case *device = &subject->device;
    if (device->dimensions == 1)
        return sheet_number(table, row, "bias_V") != device->edges[1 - subject->swept].voltage;
    const Snippet first = snippet("voltage_%s_V", device->edges[0].name);
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++) {
        const Snippet own = snippet("voltage_%s_V", device->edges[terminal].name);
        if (device->edges[terminal].kind == EDGE_CONTACT &&
            sheet_number(table, row, own.text) != sheet_number(table, row, first.text))
            return true;
    }
    return false;
}

Status subject_load(const Survey *survey, Subject *subject) {
    const size_t last = survey->points->rows - 1;
    const char *swept = survey_setting(survey, "sweep");
    TRY(survey_case(survey->arena, survey, survey->points, last, &subject->device));
    const Case *device = &subject->device;
    subject->variant =
        sheet_varies(survey->points, "case") ? sheet_text(survey->points, last, "family") : "";
    subject->swept = device->swept;
    if (*swept)
        TRY(case_find_terminal(device, swept, &subject->swept));
    subject->measured = role_measured(device, subject->swept);
    subject->at_rest = survey_is_steady(survey) && device->dimensions == 2;
    for (size_t row = 0; row < survey->table->rows; row++)
        subject->at_rest &= !subject_is_biased(subject, survey->table, row);
    return STATUS_OK;
}

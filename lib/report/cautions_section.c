/* What must be known to read a device's answers. */
#include "report/sections.h"

#include "io/capture.h"
#include "model/roles.h"
#include "report/survey_parts.h"
#include "report/wording.h"
#include "result/holes.h"

#include <math.h>
#include <string.h>

static Status hole_warnings_at(Page *page, const Survey *survey, size_t point) {
    SCOPED_ARENA(scratch);
    const Solution *solution = NULL;
    Capture *capture = NULL;
    const char *said = NULL;
    TRY(survey_state(&scratch, survey, survey->points, point, &solution));
    if (!grid_has_holes(&solution->grid))
        return STATUS_OK;
    const Flows flows = solution->operations->flows(solution);
    TRY(capture_open(&scratch, &capture));
    warnings_divert(capture_stream(capture));
    holes_warn(solution, flows.through);
    warnings_divert(NULL);
    TRY(capture_text(capture, &said));
    for (const char *line = said; *line; line += strcspn(line, "\n") + 1)
        page_warning(page, snippet("%.*s (%s)", (int)strcspn(line, "\n"), line,
                                   sheet_text(survey->points, point, "point"))
                               .text);
    return STATUS_OK;
}

/* step's warnings, at the run's first and last points: a junction is furthest forward at one end.
 */
static Status hole_cautions(Page *page, const Survey *survey) {
    page_paragraph(page, "Holes carry no current here: they rest at the Fermi level of their "
                         "contact, and count only as charge. The currents are those of electrons.");
    TRY(hole_warnings_at(page, survey, 0));
    return survey->points->rows > 1 ? hole_warnings_at(page, survey, survey->points->rows - 1)
                                    : STATUS_OK;
}

static void round_off_caution(Page *page, const Survey *survey, const Subject *subject) {
    const Sheet *table = survey->table;
    size_t count = 0, last = 0;
    double limit = 0;
    for (size_t row = 0; row < table->rows; row++) {
        const double round_off = sheet_number(table, row, "round_off_A_cm2");
        if (fabs(sheet_number(table, row, "current_A_cm2")) < round_off &&
            subject_is_biased(subject, table, row)) {
            count++;
            last = row;
            limit = fmax(limit, round_off);
        }
    }
    if (count == 0)
        return;
    const Snippet place = wording_amount("bias_V", sheet_number(table, last, "bias_V"), 9);
    const Snippet others = snippet(" and %zu more of the points", count - 1);
    page_warning(page,
                 snippet("warning: at %s%s the current of %s is below what round-off allows, %s, "
                         "so neither its size nor its sign means anything. iv.csv has each "
                         "point's limit.",
                         place.text, count > 1 ? others.text : "",
                         subject->device.edges[subject->measured].name,
                         wording_amount("round_off_A_cm2", limit, 2).text)
                     .text);
}

Status cautions_section(Page *page, const Survey *survey, const Subject *subject) {
    const Case *device = &subject->device;
    bool mirrored = false;
    for (int32_t edge = 0; edge < device->edge_count; edge++)
        mirrored |= device->edges[edge].kind == EDGE_SYMMETRY;
    if (subject->at_rest)
        page_paragraph(page, role_is_capacitor(device)
                                 ? "The device has one contact, so no steady current flows."
                                 : "All contacts are at one voltage, so no steady current flows.");
    else if (mirrored && device->dimensions == 2)
        page_paragraph(page, "Currents are those of the part that is drawn, without its mirror "
                             "image.");
    if (!survey_is_steady(survey))
        page_paragraph(page,
                       snippet("Currents, profiles and spectra are those at %s ps, which need "
                               "not be steady. A bias is the one at the start.",
                               survey_setting(survey, "until"))
                           .text);
    if (survey_count_with_spectra(survey->curves) < survey->curves->rows)
        page_paragraph(
            page,
            "Drift–diffusion takes the mobility, the mean energy and any impact ionisation from "
            "uniform material at the local field. It has no spectra and no velocity overshoot, and "
            "overstates the energy and the ionisation at a narrow peak of the field.");
    round_off_caution(page, survey, subject);
    if (case_has_holes(device))
        TRY(hole_cautions(page, survey));
    return survey_warnings(page, survey);
}

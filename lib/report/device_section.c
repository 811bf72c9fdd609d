#include "report/sections.h"

#include "model/roles.h"
#include "report/plane_maps.h"
#include "report/profiles.h"
#include "report/spectrum_figures.h"
#include "report/survey_parts.h"
#include "report/valley_figures.h"
#include "report/wording.h"
#include "report/zone_figure.h"

static Status profiles(Page *page, const Survey *survey, const Sheet *curves) {
    Sheet *stacked = NULL, *points = NULL, *shown = NULL;
    page_heading(page, "Profiles");
    if (!sheet_varies(survey->points, "value")) {
        const Snippet bias = snippet(" (%s V)", sheet_text(survey->points, 0, "value"));
        const Chart style = {"",
                             bias.text,
                             {.column = "x_um"},
                             .by = "curve",
                             .ordered = !survey_compares_models(survey)};
        TRY(survey_stack(survey, survey->points, "profile.csv", style.by, &stacked));
        return profiles_draw(page, &style, stacked);
    }
    for (size_t row = 0; row < curves->rows; row++) {
        const char *curve = sheet_text(curves, row, "curve");
        const Snippet prefix = snippet("curve%zu-", row + 1), suffix = snippet(" (%s)", curve);
        if (survey->curves->rows > 1)
            page_subheading(page, curve);
        TRY(sheet_where(survey->points, "curve", curve, &points));
        TRY(sheet_thin(points, PROFILES_MOST_BIASES, &shown));
        TRY(survey_stack(survey, shown, "profile.csv", "bias_V", &stacked));
        TRY(profiles_draw(
            page, &(Chart){prefix.text, suffix.text, {.column = "x_um"}, .by = "bias_V"}, stacked));
    }
    return STATUS_OK;
}

static Status line_valleys(Page *page, const Survey *survey, const Sheet *curves) {
    bool headed = false;
    for (size_t row = 0; row < curves->rows; row++) {
        const Snippet prefix = snippet("valleys%zu-", row + 1);
        const Snippet suffix = snippet(" (%s)", sheet_text(curves, row, "point"));
        Sheet *profile = NULL;
        TRY(survey_read(survey, curves, row, "profile.csv", &profile));
        if (!valleys_are_told_apart(profile))
            continue;
        if (!headed)
            page_heading(page, "Valleys");
        headed = true;
        TRY(valleys_draw(page,
                         &(Chart){prefix.text, suffix.text, {.column = "x_um"}, .smooth = true},
                         profile, ""));
    }
    return STATUS_OK;
}

static Status track_valleys(Page *page, size_t number, const Grid *grid, const Track *track,
                            const Sheet *profile) {
    const Snippet prefix = snippet("valleys%zu-", number);
    const Chart style = {prefix.text,
                         ", along the strongest current",
                         {.column = track->axis == 0 ? "x_um" : "y_um"},
                         .smooth = true};
    Sheet *along = NULL;
    if (!valleys_are_told_apart(profile) || profile->rows != (size_t)grid->tile_count)
        return STATUS_OK;
    TRY(sheet_new(profile->arena, "", &along));
    for (int32_t step = 0; step < track->count; step++)
        TRY(sheet_add_row(along, profile, (size_t)grid->tile_of[track->cells[step]]));
    return valleys_draw(page, &style, along, track->axis == 0 ? "_x" : "_y");
}

/* What is drawn from the state of a curve's hardest-driven point. */
static Status state_figures(Page *page, const Survey *survey, const Subject *subject,
                            const Sheet *curves, size_t row) {
    SCOPED_ARENA(scratch);
    const char *point = sheet_text(curves, row, "point");
    const Solution *solution = NULL;
    Sheet *profile = NULL;
    Track track;
    Case device;
    TRY(survey_state(&scratch, survey, curves, row, &solution));
    TRY(track_find(&scratch, solution, &track));
    if (solution->grid.dimensions == 2) {
        page_subheading(page, point);
        TRY(survey_read(survey, curves, row, "profile.csv", &profile));
        TRY(survey_case(&scratch, survey, curves, row, &device));
        TRY(plane_maps_draw(page, row + 1,
                            &(PlaneView){solution, &device, subject->at_rest ? NULL : &track},
                            profile));
        if (subject->at_rest && role_is_capacitor(&device)) /* Maxwellian, with no path to follow */
            return STATUS_OK;
        TRY(track_valleys(page, row + 1, &solution->grid, &track, profile));
    }
    TRY(spectrum_figures_draw(page, row + 1, point, solution, &track));
    return zone_figure_draw(page, snippet("zone%zu", row + 1).text, point, solution);
}

/* The figures of curves come first, so that gnuplot draws them while the states are read. */
Status device_section(Page *page, const Survey *survey) {
    Subject subject;
    Sheet *curves = NULL;
    TRY(subject_load(survey, &subject));
    TRY(sheet_thin(survey->curves, MOST_CURVES_IN_FULL, &curves));
    TRY(oscillation_section(page, survey, subject.device.dimensions));
    TRY(opening_section(page, survey, &subject));
    if (subject.device.dimensions == 1) {
        TRY(profiles(page, survey, curves));
        TRY(line_valleys(page, survey, curves));
    } else {
        TRY(lines_section(page, survey, &subject));
        TRY(channel_section(page, survey, &subject));
        TRY(depth_section(page, survey, &subject));
    }
    if (subject.device.dimensions == 2 || survey_count_with_spectra(curves) > 0)
        page_heading(page, subject.device.dimensions == 1 ? "Electrons in energy" : "Maps");
    for (size_t row = 0; row < curves->rows; row++)
        TRY(state_figures(page, survey, &subject, curves, row));
    TRY(dynamics_section(page, survey, &subject));
    return survey_settings(page, survey, "Settings");
}

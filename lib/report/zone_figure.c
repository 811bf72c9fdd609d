#include "report/zone_figure.h"

#include "report/map.h"
#include "report/wording.h"
#include "result/distribution.h"
#include "result/track.h"

#include <math.h>

enum { OUTLINE_POINTS = 721 };

/* Of the peak. With more decades, hot electrons would all have one colour. */
static const double FAINTEST = 1e-5;

static Status find_outline(Arena *arena, ZoneCut cut, Trace *outline) {
    *outline = (Trace){.title = "first zone", .count = OUTLINE_POINTS};
    ALLOCATE(arena, outline->points, OUTLINE_POINTS);
    for (size_t i = 0; i < OUTLINE_POINTS; i++) {
        const double angle = 2 * M_PI * (double)i / (OUTLINE_POINTS - 1);
        const double radius = zone_cut_radius(cut, angle);
        outline->points[i][0] = radius * cos(angle);
        outline->points[i][1] = radius * sin(angle);
    }
    return STATUS_OK;
}

static Status measure_occupation(Arena *arena, const Solution *solution, double x, Sheet **nodes) {
    Series cut = {0};
    TRY(distribution_measure(arena, solution, (const double[2]){x, 0}, &cut));
    const size_t width = series_columns(&cut);
    double peak = 0;
    for (size_t i = 0; i < cut.count; i += width)
        peak = fmax(peak, cut.values[i + 2]);
    TRY(sheet_new(arena, "kx_per_nm,ky_per_nm,occupation_over_peak", nodes));
    for (const double *row = cut.values; row < cut.values + cut.count; row += width)
        TRY(sheet_add_numbers(*nodes, (double[]){row[0], row[1], row[2] / peak}));
    return STATUS_OK;
}

Status zone_figure_draw(Page *page, const char *name, const char *point, const Solution *solution) {
    if (!solution->electrons.cut)
        return STATUS_OK;
    SCOPED_ARENA(scratch);
    const ZoneCut cut = *solution->electrons.cut;
    Track track;
    TRY(track_find(&scratch, solution, &track));
    const double x = track_centre(&solution->grid, track.cells[track.hottest], 0);
    const Snippet place =
        snippet(" at x = %s, where the mean energy is highest", wording_amount("x_um", x, 3).text);
    const Snippet caption =
        snippet("The lowest band's occupation in a plane through the zone's centre%s (%s). The "
                "darkest colour includes any values that a coarse mesh leaves negative.",
                solution->grid.bulk ? "" : place.text, point);
    const Snippet along = snippet("k along the field, [%s]", CUBIC_DIRECTION_NAMES[cut.direction]);
    const Snippet across = snippet("k along [%s]", zone_cut_across(cut));
    Map map = {name,
               caption.text,
               {.column = "kx_per_nm", .title = along.text},
               {.column = "ky_per_nm", .title = across.text},
               {.column = "occupation_over_peak", .title = "Occupation over its peak", .log = true},
               .colours = {FAINTEST, 1},
               .square = true};
    Sheet *nodes = NULL;
    TRY(find_outline(&scratch, cut, &map.trace));
    TRY(measure_occupation(&scratch, solution, x, &nodes));
    return map_draw_nodes(page, &map, nodes);
}

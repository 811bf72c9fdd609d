/* The lines along which spectra are wanted: the surface under each gate, and [line] sections. */
#include "model/case_parts.h"

#include "model/roles.h"

#include <string.h>

static int32_t normal_of(const Box *line) {
    return line->low[0] == line->high[0] ? 0 : 1;
}

/* How far along the line the semiconductor reaches without a break, from `start` on. */
static double reach_from(const Case *device, const Box *line, double start) {
    const int32_t along = 1 - normal_of(line);
    double end = start;
    for (bool grew = true; grew;) {
        grew = false;
        for (const Region *r = device->regions; r < device->regions + device->region_count; r++) {
            const Box shared = box_intersect(&r->box, line);
            if (!r->oxide && box_touches(&r->box, line) && shared.low[along] <= end &&
                shared.high[along] > end) {
                end = shared.high[along];
                grew = true;
            }
        }
    }
    return end;
}

/* Whether the gate's own oxide lies on that side of it. */
static bool oxide_faces(const Case *device, const Box *gate, double position) {
    const int32_t normal = normal_of(gate);
    const double at = gate->low[normal];
    for (const Region *r = device->regions; r < device->regions + device->region_count; r++)
        if (r->oxide && !r->air && box_touches(&r->box, gate) &&
            (position < at ? r->box.low[normal] < at : r->box.high[normal] > at))
            return true;
    return false;
}

/* The nearest surface of the semiconductor that faces the gate; of several pieces at that distance,
 * the longest. There is none if the gate only stands beside the semiconductor. */
static bool find_surface(const Case *device, const Box *gate, Box *surface) {
    const int32_t normal = normal_of(gate), along = 1 - normal;
    double nearest = INFINITY, longest = 0;
    for (const Region *r = device->regions; r < device->regions + device->region_count; r++) {
        const double at = fmin(fmax(gate->low[normal], r->box.low[normal]), r->box.high[normal]);
        const double distance = fabs(at - gate->low[normal]);
        Box piece = *gate;
        piece.low[normal] = piece.high[normal] = at;
        if (r->oxide || !box_touches(&r->box, &piece) || distance > nearest ||
            (distance > 0 && !oxide_faces(device, gate, at)))
            continue;
        const double start = fmax(piece.low[along], r->box.low[along]);
        piece.high[along] = reach_from(device, &piece, start);
        piece.low[along] = start;
        if (distance < nearest || piece.high[along] - start > longest) {
            nearest = distance;
            longest = piece.high[along] - start;
            *surface = piece;
        }
    }
    return longest > 0;
}

static Status read_own_line(const Section *section, const Case *device, SpectrumLine *line) {
    line->name = section->name;
    TRY(case_check_name(section));
    for (int32_t i = 0; i < device->gate_line_count; i++)
        if (strcmp(device->lines[i].name, line->name) == 0)
            return section_blame(section, INVALID("the surface under the gate %s is a line of this "
                                                  "name already; rename or remove this one",
                                                  line->name));
    TRY(case_read_line(section, device, &line->line));
    const int32_t along = 1 - normal_of(&line->line);
    const double end = reach_from(device, &line->line, line->line.low[along]);
    if (end < line->line.high[along])
        return section_blame(section, INVALID("there is no semiconductor on it just past %s = "
                                              "%.15g um; keep its x and y in the semiconductor, or "
                                              "on its surface",
                                              AXIS_NAMES[along], end));
    return STATUS_OK;
}

Status case_read_lines(Arena *arena, const Section *sections, Case *device) {
    SpectrumLine *lines = NULL;
    ALLOCATE(arena, lines, SETTINGS_MAX_SECTIONS);
    device->lines = lines;
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++) {
        const Edge *edge = &device->edges[terminal];
        Box surface;
        if (role_is_gate(device, terminal) && find_surface(device, &edge->line, &surface))
            lines[device->line_count++] = (SpectrumLine){edge->name, surface};
    }
    device->gate_line_count = device->line_count;
    for (const Section *section = settings_find(sections, "line"); section;
         section = settings_find(section->next, "line"))
        TRY(read_own_line(section, device, &lines[device->line_count++]));
    return STATUS_OK;
}

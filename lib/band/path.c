#include "band/path.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>
#include <strings.h>

enum { MAX_STOPS = 100 };

static const double LEAST_SPACING = 1e-4;

typedef struct {
    const char *spelling, *label;
    Wavevector k;
} SymmetryPoint;

static const SymmetryPoint SYMMETRY_POINTS[] = {
    {"G", "G", {0, 0, 0}},       {"Gamma", "G", {0, 0, 0}},   {"Γ", "G", {0, 0, 0}},
    {"X", "X", {1, 0, 0}},       {"L", "L", {0.5, 0.5, 0.5}}, {"W", "W", {1, 0.5, 0}},
    {"K", "K", {0.75, 0.75, 0}}, {"U", "U", {1, 0.25, 0.25}}};

typedef struct {
    const SymmetryPoint *point;
    double length; /* of the leg that ends here: 0 after a jump */
    int32_t steps; /* points on that leg, with this one */
} Stop;

static Status find_point(const char *name, size_t length, const SymmetryPoint **point) {
    for (size_t i = 0; i < COUNT_OF(SYMMETRY_POINTS); i++) {
        *point = &SYMMETRY_POINTS[i];
        if (strlen((*point)->spelling) == length &&
            strncasecmp((*point)->spelling, name, length) == 0)
            return STATUS_OK;
    }
    return INVALID("\"%.*s\" is not a symmetry point; join G, X, L, W, K and U as in L-G-X",
                   (int)length, name);
}

static Status parse_route(const char *route, double spacing, Stop *stops, size_t *count) {
    bool jump = true;
    for (*count = 0; *count < MAX_STOPS; route++) {
        const size_t length = strcspn(route, "-,|");
        Stop *stop = &stops[(*count)++];
        TRY(find_point(route, length, &stop->point));
        const Wavevector leg = wavevector_add(stop->point->k, -1, stop[jump ? 0 : -1].point->k);
        stop->length = sqrt(wavevector_dot(leg, leg));
        stop->steps = (int32_t)fmax(1, ceil(stop->length / spacing - 1e-9));
        route += length;
        if (!*route)
            return STATUS_OK;
        jump = *route != '-';
    }
    return INVALID("the path has over %d symmetry points; split it", MAX_STOPS);
}

Status path_trace(Arena *arena, const char *route, double spacing, Path *path) {
    if (!(spacing >= LEAST_SPACING))
        return INVALID("a spacing of %g is too fine; give at least %g", spacing, LEAST_SPACING);
    Stop stops[MAX_STOPS];
    size_t stop_count = 0, count = 0;
    TRY(parse_route(route, spacing, stops, &stop_count));
    for (size_t i = 0; i < stop_count; i++)
        count += (size_t)stops[i].steps;
    ALLOCATE(arena, path->points.k, count);
    ALLOCATE(arena, path->distance, count);
    ALLOCATE(arena, path->labels, count);
    path->points.count = count;
    double travelled = 0;
    for (size_t i = 0, at = 0; i < stop_count; i++) {
        const Wavevector start = stops[i ? i - 1 : 0].point->k;
        const Wavevector leg = wavevector_add(stops[i].point->k, -1, start);
        for (int32_t step = 1; step <= stops[i].steps; step++, at++) {
            const double fraction = (double)step / stops[i].steps;
            path->points.k[at] = wavevector_add(start, fraction, leg);
            path->distance[at] = travelled + fraction * stops[i].length;
            path->labels[at] = step == stops[i].steps ? stops[i].point->label : "";
        }
        travelled += stops[i].length;
    }
    return STATUS_OK;
}

#include "dg/mesh/automatic.h"

#include <math.h>

double automatic_coarseness(Accuracy accuracy, int32_t dimensions) {
    static const double BY_DIMENSIONS[2][4] = {{2.2, 1, 0.5, 1}, {3, 2, 1.4, 2}};
    return BY_DIMENSIONS[dimensions - 1][accuracy];
}

static bool lies_on_outline(const Case *device, const Box *line) {
    const int32_t normal = line->low[0] == line->high[0] ? 0 : 1;
    const double at = line->low[normal] / device->size[normal];
    return at < 1e-8 || at > 1 - 1e-8;
}

bool automatic_is_plain(const Case *device) {
    for (const Region *r = device->regions; r < device->regions + device->region_count; r++)
        if (r->air || r->doping[0].acceptors > 0 || r->doping[1].acceptors > 0 ||
            (!r->oxide && !case_doping_is_stepwise(device, r)))
            return false;
    for (const Edge *edge = device->edges; edge < device->edges + device->terminal_count; edge++)
        if (edge->schottky || !lies_on_outline(device, &edge->line))
            return false;
    return true;
}

static double next_level(double voltage) {
    double level = 1; /* 1, 2, 3, 5, 8, 12, ... */
    while (level < voltage * (1 - 1e-9))
        level = ceil(1.5 * level);
    return level;
}

double automatic_voltage(MeshGoal goal, const Case *device) {
    double largest = fabs(goal.max_bias);
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        largest = fmax(largest, fabs(device->edges[terminal].voltage));
    return next_level(largest);
}

/* The swept contact may have its own voltage, or the bias with either sign. */
double automatic_span(MeshGoal goal, const Case *device) {
    const Edge *edges = device->edges;
    double span = 0;
    for (int32_t one = 0; one < device->terminal_count; one++) {
        if (edges[one].kind != EDGE_CONTACT || one == device->swept)
            continue;
        span = fmax(span, fabs(edges[one].voltage) + fabs(goal.max_bias));
        for (int32_t other = 0; other < device->terminal_count; other++)
            if (edges[other].kind == EDGE_CONTACT)
                span = fmax(span, fabs(edges[one].voltage - edges[other].voltage));
    }
    return fmax(next_level(span), automatic_is_plain(device) ? automatic_voltage(goal, device) : 0);
}

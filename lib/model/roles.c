#include "model/roles.h"

#include <string.h>

static int32_t contact_called(const Case *device, const char *name) {
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        if (device->edges[terminal].kind == EDGE_CONTACT &&
            strcmp(device->edges[terminal].name, name) == 0)
            return terminal;
    return NO_TERMINAL;
}

static int32_t count_contacts(const Case *device) {
    int32_t contacts = 0;
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        contacts += device->edges[terminal].kind == EDGE_CONTACT;
    return contacts;
}

bool role_is_gate(const Case *device, int32_t terminal) {
    const Edge *edge = &device->edges[terminal];
    const int32_t drain = contact_called(device, "drain");
    if (!edge->schottky)
        return edge->kind == EDGE_GATE;
    if (count_contacts(device) < 3 || terminal == drain ||
        terminal == contact_called(device, "source"))
        return false;
    return drain != NO_TERMINAL || strstr(edge->name, "gate");
}

/* Air comes last among the regions. */
const Region *role_region_under(const Case *device, const Edge *edge) {
    const Region *region = device->regions;
    while (region + 1 < device->regions + device->region_count &&
           !box_touches(&region->box, &edge->line))
        region++;
    return region;
}

bool role_is_body(const Case *device, int32_t terminal) {
    const Edge *edge = &device->edges[terminal];
    const Region *under = role_region_under(device, edge);
    const Box foot = box_intersect(&under->box, &edge->line);
    return edge->kind == EDGE_CONTACT && !edge->schottky &&
           doping_net(case_doping_at(device, under, (foot.low[0] + foot.high[0]) / 2,
                                     (foot.low[1] + foot.high[1]) / 2)) < 0;
}

int32_t role_substrate(const Case *device) {
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        if (device->material.ionisation.on && role_is_body(device, terminal))
            return terminal;
    return NO_TERMINAL;
}

static bool ends_a_channel(const Case *device, int32_t terminal) {
    return !role_is_gate(device, terminal) && !role_is_body(device, terminal);
}

int32_t role_measured(const Case *device, int32_t swept) {
    if (!role_is_gate(device, swept))
        return swept;
    for (int32_t terminal = device->swept; terminal >= 0; terminal--)
        if (ends_a_channel(device, terminal))
            return terminal;
    return device->swept;
}

int32_t role_source(const Case *device, int32_t drain) {
    const int32_t named = contact_called(device, "source");
    if (named != NO_TERMINAL && named != drain)
        return named;
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        if (terminal != drain && ends_a_channel(device, terminal))
            return terminal;
    return NO_TERMINAL;
}

bool role_is_capacitor(const Case *device) {
    return count_contacts(device) == 1;
}

bool role_gates_a_channel(const Case *device, int32_t swept) {
    return role_is_gate(device, swept) &&
           role_source(device, role_measured(device, swept)) != NO_TERMINAL;
}

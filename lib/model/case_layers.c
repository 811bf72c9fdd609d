/* One-dimensional devices: layers, or a doping profile. */
#include "model/case_parts.h"

#include "io/number.h"
#include "io/path.h"
#include "io/table.h"
#include "io/text.h"

static const Heading POSITION_HEADINGS[] = {
    {"x_um", 1},         {"x_nm", 1e-3},     {"x_A", 1e-4},         {"x_cm", 1e4},
    {"x_m", 1e6},        {"position_um", 1}, {"position_nm", 1e-3}, {"position_cm", 1e4},
    {"position_m", 1e6}, {"depth_um", 1},    {"depth_nm", 1e-3},    {NULL, 0},
};

static const Heading DONOR_HEADINGS[] = {
    {"donors_cm3", 1}, {"donors_m3", 1e-6}, {"doping_cm3", 1},        {"doping_m3", 1e-6},
    {"donor_cm3", 1},  {"donor_m3", 1e-6},  {"donor_density_cm3", 1}, {"donor_density_m3", 1e-6},
    {"Nd_cm3", 1},     {"Nd_m3", 1e-6},     {"concentration_cm3", 1}, {"concentration_m3", 1e-6},
    {"N_cm3", 1},      {"N_m3", 1e-6},      {"density_cm3", 1},       {"density_m3", 1e-6},
    {NULL, 0},
};

static Status check_length(double end) {
    if (end <= LARGEST_DEVICE)
        return STATUS_OK;
    return INVALID("the device reaches %g um, past the limit of %g um; check the unit", end,
                   LARGEST_DEVICE);
}

/* Appends a layer of the case's material that ends at `end`. */
static Region *add_layer(Case *device, Region *layers, double end, const double doping[2]) {
    Region *layer = &layers[device->region_count++];
    *layer = (Region){.name = "layer",
                      .box = {{device->size[0], 0}, {end, 1}},
                      .doping = {doping[0], doping[1]},
                      .permittivity = device->material.permittivity};
    device->regions = layers;
    device->size[0] = end;
    return layer;
}

static Status read_layer(const Entry *entry, Region *layers, Case *device) {
    Phrase phrase;
    double thickness = 0, doping[2] = {0, 0};
    TRY(phrase_start(&phrase, entry));
    TRY(phrase_take(&phrase, (Quantity){UNITS_LENGTH, THINNEST_LAYER, LARGEST_DEVICE}, &thickness));
    TRY(phrase_take_range(&phrase, DOPING_RANGE, doping));
    Region *layer = add_layer(device, layers, number_tidy(device->size[0] + thickness), doping);
    TRY(entry_blame(entry, check_length(device->size[0])));
    if (phrase_take_word(&phrase, "permittivity"))
        TRY(phrase_take(&phrase, PERMITTIVITY_RANGE, &layer->permittivity));
    return phrase_finish(&phrase);
}

static Status read_layer_keys(Arena *arena, const Entry *entry, Case *device) {
    const int32_t count = entry_count(entry);
    if (count > CASE_MAX_LAYERS)
        return entry_blame(entry, INVALID("%d layers are more than the limit of %d; merge some",
                                          count, CASE_MAX_LAYERS));
    Region *layers = NULL;
    ALLOCATE(arena, layers, count);
    for (; entry; entry = entry->next)
        TRY(read_layer(entry, layers, device));
    return STATUS_OK;
}

static Status check_row(const double *x, const double *donors, size_t row) {
    if (donors[row] < DOPING_RANGE.low || donors[row] > DOPING_RANGE.high)
        return INVALID("%g cm-3 is out of range; give a positive donor density from %g to %g cm-3",
                       donors[row], DOPING_RANGE.low, DOPING_RANGE.high);
    if (row == 0 && x[0] != 0)
        return INVALID("the profile starts at x = %g um; start it at 0, the left contact", x[0]);
    if (row > 0 && x[row] < x[row - 1])
        return INVALID("x falls from %g to %g um; sort the rows by rising x", x[row - 1], x[row]);
    if (row > 1 && x[row] == x[row - 2])
        return INVALID("a third row at x = %g um; two make a step, so remove one", x[row]);
    return check_length(x[row]);
}

/* The stretch between two rows is a layer. A plateau is one layer, however many rows it has. */
static void add_stretch(Case *device, Region *layers, double end, const double doping[2]) {
    if (end - device->size[0] < 2 * THINNEST_LAYER)
        return;
    Region *last = device->region_count > 0 ? &layers[device->region_count - 1] : NULL;
    if (last && last->doping[0] == doping[0] && last->doping[1] == doping[0] &&
        doping[1] == doping[0])
        last->box.high[0] = device->size[0] = end;
    else
        add_layer(device, layers, end, doping);
}

static Status read_profile(Arena *arena, const char *path, Case *device) {
    SCOPED_ARENA(scratch);
    Column columns[] = {{.headings = POSITION_HEADINGS}, {.headings = DONOR_HEADINGS}};
    Rows rows;
    TRY(table_read(&scratch, path, columns, COUNT_OF(columns), &rows));
    if (rows.count > CASE_MAX_LAYERS)
        return INVALID("%s: %zu rows are more than the limit of %d; thin the profile out", path,
                       rows.count, CASE_MAX_LAYERS);
    const double *x = columns[0].values, *donors = columns[1].values;
    Region *layers = NULL;
    ALLOCATE(arena, layers, rows.count);
    for (size_t i = 0; i < rows.count; i++) {
        TRY(text_blame(path, rows.lines[i], check_row(x, donors, i)));
        if (i > 0)
            add_stretch(device, layers, number_tidy(x[i]), &donors[i - 1]);
    }
    if (device->region_count == 0)
        return INVALID("%s:%d: the profile has no length; add a row at the device's end", path,
                       rows.lines[rows.count - 1]);
    return STATUS_OK;
}

static Status add_contacts(Arena *arena, Case *device) {
    const double length = device->size[0];
    Edge *edges = NULL;
    ALLOCATE(arena, edges, 2);
    edges[0] = (Edge){.name = "left", .kind = EDGE_CONTACT, .line = {{0, 0}, {0, 1}}};
    edges[1] = (Edge){.name = "right", .kind = EDGE_CONTACT, .line = {{length, 0}, {length, 1}}};
    device->edges = edges;
    device->edge_count = device->terminal_count = 2;
    device->swept = 1;
    return STATUS_OK;
}

Status case_read_layers(Arena *arena, const Section *section, const char *folder, Case *device) {
    const Entry *layer = section_find(section, "layer"), *profile = section_find(section, "doping");
    device->dimensions = 1;
    device->size[1] = 1;
    if (layer && profile)
        return entry_blame(profile, INVALID("line %d gives layers too; keep either the layers or "
                                            "the profile",
                                            layer->line));
    if (layer) {
        TRY(read_layer_keys(arena, layer, device));
    } else if (profile) {
        const char *path = NULL;
        TRY(path_join(arena, folder, profile->value, &path));
        TRY(entry_blame(profile, read_profile(arena, path, device)));
    } else {
        return SECTION_LACKS(section, "layer");
    }
    return add_contacts(arena, device);
}

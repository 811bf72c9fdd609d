#include "model/schemes.h"

const char *const SCHEME_NAMES[SCHEME_COUNT + 1] = {"balanced", "paper", "she", "drift-diffusion",
                                                    NULL};

const SchemeTraits *scheme_traits(Scheme scheme) {
    static const SchemeTraits TRAITS[SCHEME_COUNT] = {
        [SCHEME_BALANCED] = {.has_spectra = true, .has_admittance = true},
        [SCHEME_PAPER] = {.has_spectra = true, .has_admittance = true},
        [SCHEME_SHE] = {.on_nodes = true, .has_spectra = true, .has_order = true},
        [SCHEME_DRIFT_DIFFUSION] = {.on_nodes = true, .has_admittance = true},
    };
    return &TRAITS[scheme];
}

SchemeTraits scheme_traits_of_any(SchemeSet schemes) {
    SchemeTraits any = {0};
    for (int32_t scheme = 0; scheme < SCHEME_COUNT; scheme++) {
        const SchemeTraits *own = scheme_traits((Scheme)scheme);
        if (schemes & SCHEME_BIT(scheme))
            any = (SchemeTraits){any.on_nodes || own->on_nodes, any.has_spectra || own->has_spectra,
                                 any.has_order || own->has_order,
                                 any.has_admittance || own->has_admittance};
    }
    return any;
}

bool scheme_set_has_dg(SchemeSet schemes) {
    return (schemes & (SCHEME_BIT(SCHEME_BALANCED) | SCHEME_BIT(SCHEME_PAPER))) != 0;
}

SchemeWords scheme_set_words(SchemeSet schemes) {
    SchemeWords words = {""};
    size_t length = 0;
    for (int32_t scheme = 0; scheme < SCHEME_COUNT; scheme++)
        if (schemes & SCHEME_BIT(scheme))
            length += (size_t)snprintf(words.text + length, sizeof words.text - length, "%s %s",
                                       length > 0 ? " or" : "the scheme", SCHEME_NAMES[scheme]);
    return words;
}

void scheme_name(Case *device, Scheme scheme) {
    device->scheme = scheme;
    device->scheme_given = true;
}

/* Each of these three gives a reason, or NULL. */
static const char *only_dg_can(const Case *device, SchemeNeeds needs) {
    if (needs.bulk)
        return "the run is of bulk material";
    if (needs.transient)
        return "the run is a transient";
    if (needs.admittance)
        return "the run asks for admittance";
    if (needs.full_band)
        return "the band is the full one";
    return device->contacts == CONTACTS_NEUTRAL ? "the contacts are neutral" : NULL;
}

static const char *asks_for_she(const Case *device) {
    if (device->resolution.order > 0)
        return "an order is given";
    return device->line_count > device->gate_line_count ? "the case has a [line]" : NULL;
}

static const char *has_barrier_or_tail(const Case *device) {
    if (case_has_holes(device))
        return "the device has p material";
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        if (device->edges[terminal].schottky)
            return "the device has a Schottky contact";
    return device->dimensions == 2 && device->material.ionisation.on
               ? "the device is 2D and has impact ionisation"
               : NULL;
}

SchemeChoice scheme_choose(const Case *device, SchemeNeeds needs) {
    const bool on_nodes = scheme_traits(device->scheme)->on_nodes;
    if (device->scheme_given && !(needs.bulk && on_nodes))
        return (SchemeChoice){device->scheme, NULL};
    const Scheme dg = on_nodes || needs.full_band ? SCHEME_BALANCED : device->scheme;
    if (only_dg_can(device, needs))
        return (SchemeChoice){dg, only_dg_can(device, needs)};
    if (asks_for_she(device))
        return (SchemeChoice){SCHEME_SHE, asks_for_she(device)};
    if (device->own_momentum_mesh)
        return (SchemeChoice){dg, "the case has its own momentum mesh"};
    if (has_barrier_or_tail(device))
        return (SchemeChoice){SCHEME_SHE, has_barrier_or_tail(device)};
    return (SchemeChoice){dg, "the device has no p material or Schottky contact"};
}

static Status refuse(Scheme scheme, const char *fault, const char *other_remedy) {
    return INVALID("the scheme %s %s; give SCHEME=balanced (to precompute, --scheme balanced)%s",
                   SCHEME_NAMES[scheme], fault, other_remedy);
}

static Status check_lines(const Case *device, AxisName name) {
    const Axis *axis = &device->resolution.fixed[name];
    for (int32_t i = device->gate_line_count; i < device->line_count && axis->cells > 0; i++)
        TRY(case_check_faces(axis, name, &device->lines[i].line, "line", device->lines[i].name));
    return STATUS_OK;
}

Status scheme_check(const Case *device, Scheme scheme, SchemeNeeds needs) {
    const SchemeTraits *traits = scheme_traits(scheme);
    if (!traits->on_nodes)
        return STATUS_OK;
    if (needs.bulk)
        return refuse(scheme, "solves devices, and no bulk material", "");
    if (needs.transient)
        return refuse(scheme, "has no transients", "");
    if (needs.full_band)
        return refuse(scheme, "does not take the full band", ", or use BAND=epm-dos");
    if (device->contacts == CONTACTS_NEUTRAL)
        return entry_blame(section_find(device->keys, "contacts"),
                           refuse(scheme, "has no neutral contacts", ", or remove this line"));
    if (needs.admittance && !traits->has_admittance)
        return refuse(scheme, "has no admittance", ", or SCHEME=drift-diffusion");
    for (AxisName name = AXIS_X; name <= AXIS_Y; name++) {
        const Status status = check_lines(device, name);
        if (status != STATUS_OK)
            status_add_context("%s", device->path);
        TRY(status);
    }
    return STATUS_OK;
}

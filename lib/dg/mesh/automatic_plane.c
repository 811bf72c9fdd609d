/* A transistor's cells go to its channel: the inversion or depletion layer under each gate, and the
 * junctions along it. The rest, neutral or empty, only has to carry the potential. Every rule looks
 * at cuts through the device, so it serves regions, implants and maps alike. */
#include "dg/mesh/planner.h"

static const Closeness CHANNEL = {
    .debye = 0.55, .drop = 5, .drop_in_series = 5, .smallest = 0.0007};
static const Closeness ELSEWHERE = {
    .debye = 1.3, .drop = 12, .drop_in_series = 12, .smallest = 0.002};

bool automatic_is_transistor(const Case *device) {
    int32_t ohmic = 0, schottky = 0;
    for (int32_t e = 0; e < device->terminal_count; e++) {
        if (device->edges[e].kind == EDGE_GATE)
            return true;
        *(device->edges[e].schottky ? &schottky : &ohmic) += 1;
    }
    return schottky > 0 && ohmic > 1;
}

static Status plan_cut(Planner *planner, double across, Closeness closeness) {
    SCOPED_ARENA(scratch);
    Cut cut;
    TRY(cut_take(&scratch, planner->device, planner->axis, across, &cut));
    TRY(plan_doping(planner, &cut, closeness));
    return plan_junctions(planner, &cut, closeness);
}

/* Through the middle of each region and implant, and along some of the map's lines. */
static Status plan_cuts(Planner *planner, Closeness closeness) {
    SCOPED_ARENA(scratch);
    const Case *device = planner->device;
    const int32_t other = 1 - planner->axis, map_cuts = 32;
    const Axis *lattice = &device->map.lattice[other];
    Spacing places;
    TRY(spacing_new(&scratch, 1, device->region_count + 2 * device->implant_count + map_cuts,
                    &places));
    for (const Region *r = device->regions; r < device->regions + device->region_count; r++)
        if (!r->oxide)
            spacing_pin(&places, (r->box.low[other] + r->box.high[other]) / 2);
    for (int32_t i = 0; i < device->implant_count; i++) {
        const Implant *implant = &device->implants[i];
        for (int32_t side = -1; side <= 1; side += 2) /* its peak may be on a surface */
            spacing_pin(&places, other == 0 ? (implant->window[0] + implant->window[1]) / 2
                                            : implant->y + side * implant->straggle[1] / 4);
    }
    for (int32_t i = 0; device->map.values && lattice->cells > 0 && i < map_cuts; i++)
        spacing_pin(&places, axis_centre(lattice, i * (lattice->cells - 1) / (map_cuts - 1)));
    const int32_t count = spacing_sort_pins(&places);
    for (int32_t i = 0; i < count; i++)
        TRY(plan_cut(planner, places.pins[i], closeness));
    return STATUS_OK;
}

/* The semiconductor that the middle of a terminal faces. */
typedef struct {
    Cut cut;            /* along the terminal's normal */
    int32_t face;       /* of the cut */
    const Piece *piece; /* the first behind that face; NULL if there is none */
    double at, inwards; /* the face's position, and the sign of the way in */
    double oxide; /* µm: the sum of thickness over permittivity, from the terminal to there */
} Surface;

static Status find_surface(Arena *arena, const Case *device, const Edge *edge, int32_t normal,
                           Surface *surface) {
    const double middle = (edge->line.low[1 - normal] + edge->line.high[1 - normal]) / 2;
    Cut cut;
    TRY(cut_take(arena, device, normal, middle, &cut));
    *surface = (Surface){.oxide = INFINITY};
    const int32_t start = cut_find_face(&cut, edge->line.low[normal]);
    for (int32_t step = -1; step <= 1; step += 2) {
        double oxide = 0;
        int32_t i = step < 0 ? start - 1 : start;
        for (; i >= 0 && i < cut.count && cut.pieces[i].region->oxide; i += step)
            oxide += (cut.pieces[i].high - cut.pieces[i].low) / cut.pieces[i].region->permittivity;
        if (i < 0 || i >= cut.count || oxide >= surface->oxide)
            continue;
        const Piece *piece = &cut.pieces[i];
        *surface = (Surface){
            cut, step < 0 ? i + 1 : i, piece, step < 0 ? piece->high : piece->low, step, oxide};
    }
    return STATUS_OK;
}

/* An inversion layer is kT over the gate's field thick. Once it forms, the depletion layer behind
 * it grows no more, but for the bias of the body. Near a drain the electrons leave the surface,
 * where the basis's weight is steepest, and the current converges only at first order in the
 * topmost cell. So but for a draft, a transistor's is ten times thinner: 1% of error in place of 7.
 */
static Status plan_under_gate(Planner *planner, const Surface *surface, bool transistor) {
    const bool draft = planner->coarseness >= automatic_coarseness(ACCURACY_DRAFT, 2);
    const double layers = transistor && !draft ? 0.15 : 1.5;
    Closeness closeness = transistor ? ELSEWHERE : CLOSENESS_OF_A_DIODE;
    const Case *device = planner->device;
    const double field = planner->voltage / (surface->piece->region->permittivity * surface->oxide);
    planner_demand(planner, surface->at, surface->at,
                   layers * thermal_voltage_at(device->temperature) / field);
    const double bending = surface->piece->net < 0
                               ? material_gap(&device->material, device->temperature)
                               : planner->voltage;
    /* Near the drain the electrons leave the surface, where the basis expects them, and spread over
     * the top of this layer. */
    const DepletionLayer layer = cut_deplete(&surface->cut, surface->face, bending);
    const double deep = surface->at + surface->inwards * (layer.high - layer.low) / 4;
    planner_demand(planner, fmin(surface->at, deep), fmax(surface->at, deep),
                   1.2 * thermal_voltage_at(device->temperature) / layer.field);
    closeness.drop = ELSEWHERE.drop; /* no current crosses it */
    return plan_depletion(planner, &surface->cut, surface->face, bending, 0, closeness);
}

/* The potential turns round a gate's ends within the thickness of its insulator, or of a Schottky
 * gate's depletion layer. */
static Status plan_along_gate(Planner *planner, const Edge *edge, const Surface *surface) {
    const double low = edge->line.low[planner->axis], high = edge->line.high[planner->axis];
    const double length = planner->device->size[planner->axis];
    double thickness = surface->piece->region->permittivity * surface->oxide, reach = 0;
    if (edge->schottky) {
        const DepletionLayer layer = cut_deplete(&surface->cut, surface->face, edge->barrier);
        const double debye =
            debye_length(planner->device, surface->piece->region, piece_density(surface->piece));
        thickness = fmin(layer.high - layer.low, 2 * debye);
        reach = thickness * sqrt(planner->span);
    }
    if (low > 0)
        planner_demand(planner, low - reach, low + reach, 0.3 * thickness);
    if (high < length)
        planner_demand(planner, high - reach, high + reach, 0.3 * thickness);
    if (high - low < length)
        planner_demand(planner, low, high, (high - low) / 24);
    return plan_cut(planner, surface->at + 1e-6 * surface->inwards, CHANNEL);
}

/* An ohmic contact's boundary layer is a resistance that is small beside a channel's. */
static void plan_ohmic(Planner *planner, const Surface *surface, bool transistor) {
    const Case *device = planner->device;
    const double debye =
        debye_length(device, surface->piece->region, piece_density(surface->piece));
    const double mean_free_path = 0.005; /* µm, roughly */
    if (surface->piece->net > 0)
        planner_demand(planner, surface->at, surface->at,
                       transistor ? fmax(debye, device->size[planner->axis] / 40)
                                  : fmin(0.25 * debye, mean_free_path));
}

static Status plan_terminal(Planner *planner, const Edge *edge, bool transistor) {
    SCOPED_ARENA(scratch);
    const int32_t normal = edge->line.low[0] == edge->line.high[0] ? 0 : 1;
    Surface surface;
    TRY(find_surface(&scratch, planner->device, edge, normal, &surface));
    TRY(spacing_reserve(planner->scratch, &planner->spacing, 3));
    if (!surface.piece)
        return STATUS_OK;
    if (normal != planner->axis)
        return edge->kind == EDGE_GATE || edge->schottky ? plan_along_gate(planner, edge, &surface)
                                                         : STATUS_OK;
    if (edge->kind == EDGE_GATE)
        return plan_under_gate(planner, &surface, transistor);
    if (edge->schottky && !transistor)
        return plan_schottky(planner, &surface.cut, surface.face, edge);
    if (edge->schottky)
        return plan_depletion(planner, &surface.cut, surface.face, edge->barrier, planner->span,
                              CHANNEL);
    plan_ohmic(planner, &surface, transistor);
    return STATUS_OK;
}

Status plan_plane(Planner *planner, bool other_varies) {
    const Case *device = planner->device;
    const int32_t axis = planner->axis;
    const bool transistor = other_varies && automatic_is_transistor(device);
    Spacing *spacing = &planner->spacing;
    for (int32_t r = 0; r < device->region_count; r++) {
        spacing_pin(spacing, device->regions[r].box.low[axis]);
        spacing_pin(spacing, device->regions[r].box.high[axis]);
    }
    for (int32_t e = 0; e < device->edge_count; e++) {
        spacing_pin(spacing, device->edges[e].line.low[axis]);
        spacing_pin(spacing, device->edges[e].line.high[axis]);
    }
    TRY(plan_cuts(planner, transistor ? ELSEWHERE : CLOSENESS_OF_A_DIODE));
    for (int32_t e = 0; e < device->terminal_count; e++)
        TRY(plan_terminal(planner, &device->edges[e], transistor));
    planner->varies = spacing_sort_pins(spacing) > 2 || spacing->demand_count > 0;
    const double length = device->size[axis];
    TRY(spacing_reserve(planner->scratch, spacing, 1));
    spacing_demand(
        spacing,
        (Demand){0, length, planner->varies ? planner->coarseness * length / 12 : length, 1});
    return STATUS_OK;
}

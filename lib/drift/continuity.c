#include "drift/continuity.h"

#include "scattering/carrier_rates.h"

/* µm/ps. The guide saturates at the carriers' mean thermal speed, or at this if that is less. One
 * that saturated before they do would overrate the field's changes. */
static const double LEAST_SATURATION = 0.1;

/* An ohmic contact takes 2v (n - n₀), where v is Richardson's velocity, so that two of them pass
 * the ballistic current. A Schottky contact takes v (n - n₀), after Crowell and Sze. */
static void open_contacts(const Continuity *continuity, const Maxwellian *maxwellian) {
    const Field *field = continuity->field;
    const Nodes *nodes = field->nodes;
    for (int32_t node = 0; node < nodes->count; node++) {
        const NodeTerminal *own = &nodes->terminals[node];
        if (!nodes_is_contact(nodes, node))
            continue;
        const double leaving =
            (own->kind == CONTACT_SCHOTTKY ? 1 : 2) *
            (own->opening[0] * maxwellian->emission[0] + own->opening[1] * maxwellian->emission[1]);
        continuity->network.leaving[node] = leaving;
        continuity->network.entering[node] = leaving * exp(log(nodes->grid->reference_density) +
                                                           own->offset / field->thermal_energy);
    }
}

Status continuity_new(Arena *arena, const Field *field, const Maxwellian *maxwellian,
                      const MobilityTable *table, Continuity *continuity) {
    const Nodes *nodes = field->nodes;
    *continuity =
        (Continuity){field, table, .ionises = table && carrier_ionises(maxwellian->carrier)};
    const double thermal_speed = 4 * maxwellian->emission[0];
    continuity->saturation = fmax(thermal_speed, LEAST_SATURATION);
    ALLOCATE(arena, continuity->mobilities, nodes->edge_count);
    ALLOCATE(arena, continuity->further_forth, nodes->edge_count);
    ALLOCATE(arena, continuity->further_back, nodes->edge_count);
    ALLOCATE(arena, continuity->laws, nodes->edge_count);
    TRY(network_new(arena, nodes, &continuity->network));
    open_contacts(continuity, maxwellian);
    for (int32_t edge = 0, last = -1; edge < nodes->edge_count; edge++) {
        const Site site = nodes->edge_sites[edge];
        if (nodes->side[edge] == 0)
            continue;
        if (last >= 0 && site_is_near(site, nodes->edge_sites[last])) {
            continuity->mobilities[edge] = continuity->mobilities[last];
            continue;
        }
        const double diffusivity = maxwellian_diffusivity(maxwellian, site);
        continuity->mobilities[edge] = table ? mobility_at_site(table, site, diffusivity)
                                             : (LocalMobility){.diffusivity = diffusivity};
        last = edge;
    }
    return STATUS_OK;
}

static double drop_along(const Nodes *nodes, const double *band_edge, int32_t edge) {
    return band_edge[nodes_edge_start(nodes, edge)] - band_edge[nodes_edge_end(nodes, edge)];
}

static double fall_along(const Nodes *nodes, const double *density, int32_t edge, double drop) {
    return drop + log(density[nodes_edge_start(nodes, edge)]) -
           log(density[nodes_edge_end(nodes, edge)]);
}

double continuity_heating_force(const Continuity *continuity, const double *band_edge,
                                const double *density, int32_t edge) {
    const Nodes *nodes = continuity->field->nodes;
    const double drop = drop_along(nodes, band_edge, edge);
    return sqrt(fmax(drop * fall_along(nodes, density, edge, drop), 0)) / nodes->length[edge];
}

/* Sets the law's slopes and gain, and returns D. */
static double tabulated_diffusivity(const Continuity *continuity, int32_t edge, double drop,
                                    double fall, EdgeLaw *law) {
    const double length = continuity->field->nodes->length[edge];
    const LocalMobility *local = &continuity->mobilities[edge];
    if (!(drop * fall > 0))
        return local->diffusivity;
    const double force = sqrt(drop * fall) / length;
    const BulkValue mobility = mobility_look_up(continuity->table, local, BULK_MOBILITY, force);
    law->by_drop = mobility.slope / (2 * drop);
    law->by_fall = mobility.slope / (2 * fall);
    if (continuity->ionises) {
        const double most = 5; /* in one cell of a first, coarse mesh */
        const BulkValue ionisation =
            mobility_look_up(continuity->table, local, BULK_IONISATION, force);
        law->gain = expm1(fmin(length * ionisation.value, most));
    }
    return mobility.value;
}

/* D₀/√(1 + u²), where u is the velocity at the low-field mobility over the saturated one. */
static double guide_diffusivity(const Continuity *continuity, int32_t edge, double drop,
                                EdgeLaw *law) {
    const double low_field = continuity->mobilities[edge].diffusivity;
    const double scale =
        low_field / (continuity->field->nodes->length[edge] * continuity->saturation);
    const double square = 1 + scale * scale * drop * drop;
    law->by_drop = -scale * scale * drop / square;
    return low_field / sqrt(square);
}

void continuity_linearise(const Continuity *continuity, const double *band_edge,
                          const double *density) {
    const double steepest = 600, flat = 1e-5; /* kT: exp stays finite, and B's series holds */
    const Nodes *nodes = continuity->field->nodes;
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        EdgeLaw law = {0};
        const double drop = drop_along(nodes, band_edge, edge), size = fabs(drop);
        const double diffusivity =
            continuity->table ? tabulated_diffusivity(continuity, edge, drop,
                                                      fall_along(nodes, density, edge, drop), &law)
                              : guide_diffusivity(continuity, edge, drop, &law);
        const double uphill =
            size < flat ? 1 - size / 2 + size * size / 12 : size / expm1(fmin(size, steepest));
        const double conductance = nodes->side[edge] * diffusivity / nodes->length[edge];
        const double back = uphill + fmax(-drop, 0);
        law.forth = conductance * (uphill + fmax(drop, 0));
        law.back = conductance * back;
        law.share = size < flat ? 0.5 : 1 - (1 - back) / drop;
        continuity->laws[edge] = law;
        continuity->network.forth[edge] = law.forth + continuity->further_forth[edge];
        continuity->network.back[edge] = law.back + continuity->further_back[edge];
    }
}

/* Returns the pairs that are made in all. A flow that round-off hides makes none. */
static double make_pairs(const Continuity *continuity, const double *density) {
    const double round_off = 1e-10;
    const Network *network = &continuity->network;
    const Nodes *nodes = network->nodes;
    double total = 0;
    for (int32_t node = 0; node < nodes->count; node++)
        network->source[node] = 0;
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (continuity->laws[edge].gain == 0)
            continue;
        const int32_t a = nodes_edge_start(nodes, edge), b = nodes_edge_end(nodes, edge);
        const double flow = network_flow(network, density, edge);
        if (fabs(flow) < round_off * network->forth[edge] * density[a])
            continue;
        network->source[flow > 0 ? b : a] += continuity->laws[edge].gain * fabs(flow);
        total += continuity->laws[edge].gain * fabs(flow);
    }
    return total;
}

/* Each pass adds one generation of new electrons. With no holes to feed back, they die out. */
void continuity_solve(const Continuity *continuity, double *density) {
    const int32_t most_generations = 200;
    const double settled = 1e-9;
    const Nodes *nodes = continuity->network.nodes;
    network_factor(&continuity->network);
    for (int32_t node = 0; continuity->ionises && node < nodes->count; node++)
        continuity->network.source[node] = 0;
    double pairs = 0;
    for (int32_t generation = 0; generation < most_generations; generation++) {
        network_solve(&continuity->network, density);
        const double before = pairs;
        pairs = continuity->ionises ? make_pairs(continuity, density) : 0;
        if (!(fabs(pairs - before) > settled * pairs))
            break;
    }
    for (int32_t node = 0; node < nodes->count; node++)
        density[node] = nodes->volume[node] > 0 ? fmax(density[node], LEAST_DENSITY) : 0;
}

/* What the guide misses of an edge's flow becomes a drift from the upwind node. */
void continuity_match(const Continuity *continuity, const Network *kinetic, const double *band_edge,
                      const double *density) {
    const Network *network = &continuity->network;
    const Nodes *nodes = network->nodes;
    continuity_linearise(continuity, band_edge, density);
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        const EdgeLaw *law = &continuity->laws[edge];
        const double start = density[nodes_edge_start(nodes, edge)];
        const double end = density[nodes_edge_end(nodes, edge)];
        const double missed =
            (kinetic->forth[edge] - kinetic->back[edge]) - (law->forth * start - law->back * end);
        continuity->further_forth[edge] = fmax(missed, 0) / start;
        continuity->further_back[edge] = fmax(-missed, 0) / end;
        network->forth[edge] = law->forth + continuity->further_forth[edge];
        network->back[edge] = law->back + continuity->further_back[edge];
    }
    for (int32_t node = 0; node < nodes->count; node++) {
        network->leaving[node] =
            nodes->volume[node] > 0 ? kinetic->leaving[node] / density[node] : 0;
        network->entering[node] = kinetic->entering[node];
        network->source[node] = kinetic->source[node];
    }
}

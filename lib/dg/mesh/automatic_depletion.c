/* The rules along one cut through a device. */
#include "dg/mesh/planner.h"

const Closeness CLOSENESS_OF_A_DIODE = {.debye = 0.5, .drop = 3, .drop_in_series = 0.8};

static double piece_debye(const Planner *planner, const Piece *piece) {
    return debye_length(planner->device, piece->region, piece_density(piece));
}

/* The layer's edge, a Debye length thick, may stand anywhere within its widest reach. */
Status plan_depletion(Planner *planner, const Cut *cut, int32_t face, double built_in,
                      double reverse, Closeness closeness) {
    const double most_cells = 100; /* keeps high voltages affordable */
    const double thermal_voltage = thermal_voltage_at(planner->device->temperature);
    built_in = fmax(built_in, thermal_voltage);
    const DepletionLayer rest = cut_deplete(cut, face, built_in);
    const DepletionLayer widest = cut_deplete(cut, face, built_in + reverse);
    if (widest.high == widest.low)
        return STATUS_OK;
    const double smallest = fmax(closeness.smallest, (widest.high - widest.low) / most_cells);
    TRY(spacing_reserve(planner->scratch, &planner->spacing, cut->count + 1));
    planner_demand(planner, rest.low, rest.high,
                   fmax(closeness.drop * thermal_voltage / rest.field, closeness.smallest));
    for (const Piece *piece = cut->pieces; piece < cut->pieces + cut->count; piece++) {
        const double low = fmax(piece->low, widest.low), high = fmin(piece->high, widest.high);
        const double size = fmax(closeness.debye * piece_debye(planner, piece), smallest);
        if (low < high && !piece->region->oxide)
            spacing_extend(&planner->spacing, planner_scale(planner, low, high, size));
    }
    return STATUS_OK;
}

/* The electrons depart from rest within kT of the barrier's top, which is at the metal. */
Status plan_schottky(Planner *planner, const Cut *cut, int32_t face, const Edge *edge) {
    const double field = cut_deplete(cut, face, edge->barrier + planner->span).field;
    const double at = edge->line.low[planner->axis];
    TRY(spacing_reserve(planner->scratch, &planner->spacing, 1));
    planner_demand(planner, at, at,
                   0.25 * thermal_voltage_at(planner->device->temperature) / field);
    return plan_depletion(planner, cut, face, edge->barrier, planner->span, CLOSENESS_OF_A_DIODE);
}

static bool is_junction(const Cut *cut, int32_t face) {
    const Piece *above = &cut->pieces[face], *below = above - 1;
    return !below->region->oxide && !above->region->oxide && (below->net < 0) != (above->net < 0);
}

/* The gap bounds the built-in voltage. */
Status plan_junctions(Planner *planner, const Cut *cut, Closeness closeness) {
    const double gap = material_gap(&planner->device->material, planner->device->temperature);
    int32_t junctions = 0;
    for (int32_t face = 1; face < cut->count; face++)
        junctions += is_junction(cut, face);
    if (junctions > 1)
        closeness.drop = closeness.drop_in_series;
    for (int32_t face = 1; face < cut->count; face++)
        if (is_junction(cut, face))
            TRY(plan_depletion(planner, cut, face, gap, planner->span, closeness));
    return STATUS_OK;
}

/* The scale is the distance over which the doping changes by e, but the carriers follow nothing
 * sharper than the Debye length. */
Status plan_doping(Planner *planner, const Cut *cut, Closeness closeness) {
    TRY(spacing_reserve(planner->scratch, &planner->spacing, cut->count));
    for (int32_t face = 1; face < cut->count; face++) {
        const Piece *above = &cut->pieces[face], *below = above - 1;
        if (below->region->oxide || above->region->oxide || below->net == above->net)
            continue;
        const double debye = fmin(piece_debye(planner, below), piece_debye(planner, above));
        const double change =
            fabs(above->net - below->net) / fmax(piece_density(above), piece_density(below));
        const double distance = below->region == above->region ? above->high - above->low : debye;
        const double size = closeness.debye * fmax(debye, distance / change);
        if (size < planner->device->size[planner->axis])
            spacing_extend(&planner->spacing, planner_scale(planner, above->low, above->low,
                                                            fmax(size, closeness.smallest)));
    }
    return STATUS_OK;
}

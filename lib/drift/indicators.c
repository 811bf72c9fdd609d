#include "drift/indicators.h"

#include <float.h>

/* V/µm times this is about the energy in eV that a steady field gives silicon's electrons. It
 * serves only until the Boltzmann equation has been solved once. */
static const double RELAXATION_LENGTH = 0.025;

/* Beyond this a cell's change is not resolved, and its size says no more. */
static const double LARGEST_SQUARE = 50;

typedef struct {
    const Stage *stage;
    const Nodes *nodes;
    double *levels;    /* [node]: the quasi-Fermi level, from the highest */
    double *energies;  /* [node] */
    double *flows;     /* [edge], as a share of the largest terminal's */
    double *weights;   /* [edge]: its share in setting that current */
    double *influence; /* [node]: the change of its logarithm for each electron added there */
    double *holes;     /* [node]: their density */
} Survey;

static double difference(const Nodes *nodes, const double *values, int32_t edge) {
    return values[nodes_edge_start(nodes, edge)] - values[nodes_edge_end(nodes, edge)];
}

static double mean(const Nodes *nodes, const double *values, int32_t edge) {
    return (values[nodes_edge_start(nodes, edge)] + values[nodes_edge_end(nodes, edge)]) / 2;
}

/* The energy that an edge gives the carriers that flow along it. */
static double heating(const Survey *survey, int32_t edge) {
    const double drop = difference(survey->nodes, survey->stage->band_edge, edge);
    const double fall = difference(survey->nodes, survey->levels, edge);
    return drop * fall > 0 ? fmin(fabs(drop), fabs(fall)) : 0;
}

/* Half of what the carriers have fallen, or what the field would give them if that is less. Without
 * a limit on heating, the field's is of no interest. */
static void estimate_energies(const Survey *survey, const Fineness *fineness) {
    const Nodes *nodes = survey->nodes;
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        const int32_t ends[] = {nodes_edge_start(nodes, edge), nodes_edge_end(nodes, edge)};
        for (int32_t end = 0; nodes->side[edge] > 0 && end < 2; end++) {
            const double steady =
                fineness->heating > 0
                    ? RELAXATION_LENGTH * heating(survey, edge) / nodes->length[edge]
                    : INFINITY;
            survey->energies[ends[end]] = fmax(survey->energies[ends[end]],
                                               1.5 + fmin(steady, -survey->levels[ends[end]] / 2));
        }
    }
}

/* An edge's weight is its flow times the fall of ln(1 - level) along it. That is its share of the
 * resistance at a small bias. At a large one the first kT of the fall, where a barrier sets the
 * current, still counts for as much as each later factor e. */
static void weigh_edges(const Survey *survey) {
    const double least_bias = 1e-6; /* kT along an edge: a flow under it asks for no cells */
    const Nodes *nodes = survey->nodes;
    const Network *network = &survey->stage->continuity.network;
    const TerminalFlows terminals = network_terminal_flows(network);
    const double current = terminal_flows_largest(&terminals);
    double total = 0;
    stage_edge_flows(network, survey->stage->density, survey->flows);
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        const double one_way =
            network->forth[edge] * survey->stage->density[nodes_edge_start(nodes, edge)];
        const bool resolved = current > 0 && fabs(survey->flows[edge]) > least_bias * one_way;
        survey->flows[edge] = resolved ? fmax(fmin(survey->flows[edge] / current, 1), -1) : 0;
        survey->weights[edge] =
            fabs(survey->flows[edge] * (log1p(-survey->levels[nodes_edge_start(nodes, edge)]) -
                                        log1p(-survey->levels[nodes_edge_end(nodes, edge)])));
        total += survey->weights[edge];
    }
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        survey->weights[edge] /= fmax(total, least_bias);
}

/* The current goes as exp(-U) where those weights lie, until the carriers have fallen a few kT. By
 * reciprocity, a charge changes it by the potential that such weights would make as charges. */
static void weigh_charges(const Survey *survey) {
    const Nodes *nodes = survey->nodes;
    const Stage *stage = survey->stage;
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        if (nodes->side[edge] == 0)
            continue;
        const double half = survey->weights[edge] / (2 - mean(nodes, survey->levels, edge));
        survey->influence[nodes_edge_start(nodes, edge)] += half;
        survey->influence[nodes_edge_end(nodes, edge)] += half;
    }
    field_respond(&stage->field, stage->band_edge, stage->density, survey->influence);
}

static Status survey_stage(Arena *arena, const Stage *stage, const double *energies,
                           const Fineness *fineness, Survey *survey) {
    const Nodes *nodes = &stage->nodes;
    *survey = (Survey){.stage = stage, .nodes = nodes};
    ALLOCATE(arena, survey->levels, nodes->count);
    ALLOCATE(arena, survey->energies, nodes->count);
    ALLOCATE(arena, survey->influence, nodes->count);
    ALLOCATE(arena, survey->holes, nodes->count);
    ALLOCATE(arena, survey->flows, nodes->edge_count);
    ALLOCATE(arena, survey->weights, nodes->edge_count);
    double highest = -INFINITY;
    for (int32_t node = 0; node < nodes->count; node++)
        if (nodes_is_contact(nodes, node))
            highest = fmax(highest, stage_fermi_level(stage, node));
    for (int32_t node = 0; node < nodes->count; node++) {
        survey->energies[node] = energies ? fmax(energies[node], 1) : 1.5;
        if (nodes->volume[node] == 0)
            continue;
        survey->levels[node] = fmin(stage_fermi_level(stage, node) - highest, 0);
        survey->holes[node] =
            field_holes(&stage->field, node, stage->band_edge[node]) / nodes->volume[node];
    }
    if (!energies)
        estimate_energies(survey, fineness);
    weigh_edges(survey);
    weigh_charges(survey);
    return STATUS_OK;
}

static int32_t cell_of(const Nodes *nodes, int32_t edge) {
    return nodes_position(nodes, nodes_edge_start(nodes, edge), nodes_edge_axis(nodes, edge));
}

/* Poisson's equation wants the displacement to change little from one edge to the next. */
static void count_for_bend(const Survey *survey, int32_t axis, double bend, double *counts) {
    const Nodes *nodes = survey->nodes;
    const Field *field = &survey->stage->field;
    for (int32_t node = 0; node < nodes->count; node++) {
        const int32_t after = nodes_edge(nodes, axis, node);
        const int32_t edges[] = {after - nodes->lattice.offsets[axis], after};
        const bool there[] = {nodes_position(nodes, node, axis) > 0, nodes->lattice.joined[after]};
        double jump = 0;
        for (int32_t side = 0; side < 2; side++)
            if (there[side])
                jump += (side ? 1 : -1) * field->coupling[edges[side]] *
                        difference(nodes, survey->stage->band_edge, edges[side]);
        const double box = (there[0] ? nodes->length[edges[0]] : 0) + nodes->length[after];
        for (int32_t side = 0; side < 2 && !field_is_held(field, node); side++) {
            if (!there[side])
                continue;
            const int32_t edge = edges[side];
            const double second =
                2 * fabs(jump) / field->coupling[edge] * nodes->length[edge] / box;
            counts[cell_of(nodes, edge)] = fmax(counts[cell_of(nodes, edge)], sqrt(second) / bend);
        }
    }
}

/* The error of a cell's charge is screened by the carriers there, or spreads by the stiffness. */
static double charge_change(const Survey *survey, int32_t edge) {
    const Stage *stage = survey->stage;
    const Nodes *nodes = survey->nodes;
    const double stiffness =
        stage->field.coupling[edge] / (nodes->side[edge] * nodes->length[edge]);
    return (fabs(difference(nodes, stage->density, edge)) +
            fabs(difference(nodes, survey->holes, edge))) /
           (stiffness + mean(nodes, stage->density, edge) + mean(nodes, survey->holes, edge));
}

/* Root mean squares across the axis: of the charge's change by area, and of the heating by current.
 */
static void count_for_edges(const Survey *survey, int32_t axis, const Fineness *fineness,
                            double *counts) {
    const Nodes *nodes = survey->nodes;
    const int32_t rows = nodes->lattice.offsets[0];
    const int32_t across = axis == 0 ? rows : nodes->count / rows;
    for (int32_t cell = 0; cell < nodes->grid->axes[axis].cells; cell++) {
        double charge = 0, width = 0, heat = 0;
        for (int32_t i = 0; i < across; i++) {
            const int32_t edge =
                nodes_edge(nodes, axis, axis == 0 ? cell * rows + i : i * rows + cell);
            if (nodes->side[edge] == 0)
                continue;
            width += nodes->side[edge];
            charge += nodes->side[edge] * pow(charge_change(survey, edge), 2);
            heat += fabs(survey->flows[edge]) *
                    pow(heating(survey, edge) / mean(nodes, survey->energies, edge), 2);
        }
        if (width > 0)
            counts[cell] = fmax(counts[cell], sqrt(charge / width) / fineness->charge);
        if (fineness->heating > 0)
            counts[cell] = fmax(counts[cell], sqrt(heat) / fineness->heating);
    }
}

/* The squares of what changes across a tile along an axis: ln n, the band edge over the carriers'
 * temperature, and the logarithm of the current density that passes sideways. */
static double tile_square(const Survey *survey, int32_t tile, int32_t axis) {
    const Nodes *nodes = survey->nodes;
    double square = 0, sideways[2] = {0, 0}, along = 0;
    for (int32_t side = LOW; side <= HIGH; side++) {
        const int32_t edge = nodes_tile_edge(nodes, tile, axis, side);
        const double drop = difference(nodes, survey->stage->band_edge, edge);
        square += (pow(difference(nodes, survey->levels, edge) - drop, 2) +
                   pow(1.5 * drop / mean(nodes, survey->energies, edge), 2)) /
                  2;
        along += fabs(survey->flows[edge]) / nodes->side[edge] / 2;
        if (nodes->dimensions == 2) {
            const int32_t other = nodes_tile_edge(nodes, tile, 1 - axis, side);
            sideways[side] = survey->flows[other] / nodes->side[other];
        }
    }
    const double size = along + (fabs(sideways[0]) + fabs(sideways[1])) / 2;
    return fmin(square + (size > 0 ? pow((sideways[1] - sideways[0]) / size, 2) : 0),
                LARGEST_SQUARE);
}

/* The influence of a tile's carriers, as far as they are not just matching its dopants. */
static double tile_influence(const Survey *survey, int32_t tile) {
    const Grid *grid = survey->nodes->grid;
    double influence = 0, charged = 0;
    for (int32_t corner = 0; corner < 4; corner++) {
        const int32_t node = nodal_corner(grid, tile, corner);
        const double electrons = survey->stage->density[node], holes = survey->holes[node];
        const double doping = nodes_tile_doping(&grid->tiles[tile], corner, 1);
        influence += survey->influence[node] * (electrons + holes) / 4;
        charged =
            fmax(charged, fabs(electrons - holes - doping) / (electrons + holes + fabs(doping)));
    }
    return influence * charged * grid_area(grid, tile);
}

/* What summing their charge at the corners misses, along an axis: the squares of the changes in the
 * logarithms of the density and of the influence. */
static double tile_charge_square(const Survey *survey, int32_t tile, int32_t axis) {
    const Nodes *nodes = survey->nodes;
    double square = 0;
    for (int32_t side = LOW; side <= HIGH; side++) {
        const int32_t edge = nodes_tile_edge(nodes, tile, axis, side);
        const double change = difference(nodes, survey->influence, edge) /
                              fmax(mean(nodes, survey->influence, edge), DBL_MIN);
        square += (pow(difference(nodes, survey->stage->band_edge, edge), 2) + change * change) / 2;
    }
    return fmin(square, LARGEST_SQUARE);
}

/* A slice with the error E, cut into c, leaves E/c². The fewest cells for a total T have
 * c = E^(1/3) √(Σ E^(1/3)/T). */
static Status count_for_current(const Survey *survey, int32_t axis, double current,
                                double *counts) {
    SCOPED_ARENA(scratch);
    const Nodes *nodes = survey->nodes;
    const Grid *grid = nodes->grid;
    double *errors = NULL, total = 0;
    ALLOCATE(&scratch, errors, grid->axes[axis].cells);
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const int32_t tile = grid->tile_of[cell];
        double weight = 0;
        for (int32_t face = 0; face < 2 * nodes->dimensions; face++) {
            const int32_t edge = nodes_tile_edge(nodes, tile, face_axis(face), face_side(face));
            weight += survey->weights[edge] * grid_width(grid, tile, 1 - face_axis(face)) /
                      (2 * nodes->side[edge]);
        }
        errors[grid_position(grid, tile, axis)] +=
            weight * tile_square(survey, tile, axis) +
            tile_influence(survey, tile) * tile_charge_square(survey, tile, axis);
    }
    for (int32_t cell = 0; cell < grid->axes[axis].cells; cell++)
        total += cbrt(errors[cell]);
    for (int32_t cell = 0; cell < grid->axes[axis].cells; cell++)
        counts[cell] = fmax(counts[cell], cbrt(errors[cell]) * sqrt(total) / current);
    return STATUS_OK;
}

Status indicators_count(const Stage *stage, const double *energies, const Fineness *fineness,
                        double *const counts[2]) {
    SCOPED_ARENA(scratch);
    Survey survey;
    TRY(survey_stage(&scratch, stage, energies, fineness, &survey));
    for (int32_t axis = 0; axis < 2 && axis < stage->nodes.dimensions; axis++) {
        const Axis *faces = &stage->grid.axes[axis];
        for (int32_t cell = 0; cell < faces->cells; cell++)
            counts[axis][cell] = axis_width(faces, cell) / (fineness->cells * axis_end(faces));
        count_for_bend(&survey, axis, fineness->bend, counts[axis]);
        count_for_edges(&survey, axis, fineness, counts[axis]);
        TRY(count_for_current(&survey, axis, fineness->current, counts[axis]));
    }
    return STATUS_OK;
}

/* (Jacobian + iω M) · response = forcing, where M gives the change of a box's electrons,
 * volume · n · (δφ - δU). A terminal's current is its flow plus iω times its charge, which is that
 * on its metal and the holes that rest at it. */
#include "drift/admittance.h"

#include "drift/coupled.h"
#include "result/response.h"

#include <complex.h>

/* rad/ps: stands for no frequency. The imaginary part is then the derivative by ω, with all its
 * digits, for any layer that fills in less than the age of the universe. */
static const double SLOWEST = 1e-32;

typedef struct {
    const Stage *stage;
    ConservingLu lu;
    double complex (*response)[2];     /* [node]: δU and δφ */
    double angular;                    /* ω in rad/ps */
    double levels[CASE_MAX_TERMINALS]; /* the changes of the terminals' Fermi levels */
} Harmonic;

static void factor(const Harmonic *self) {
    const Stage *stage = self->stage;
    const Nodes *nodes = &stage->nodes;
    double complex *matrix = (double complex *)self->lu.own;
    for (int32_t i = 0; i < JACOBIAN_BLOCK * (nodes->count + 2 * nodes->edge_count); i++)
        matrix[i] = stage->jacobian.own[i];
    for (int32_t node = 0; node < nodes->count; node++) {
        const double complex storage =
            I * self->angular * nodes->volume[node] * stage->density[node];
        matrix[JACOBIAN_BLOCK * node + FLOW_BY_EDGE] -= storage;
        matrix[JACOBIAN_BLOCK * node + FLOW_BY_LEVEL] += storage;
    }
    conserving_lu_factor(&self->lu);
}

static double holes_in_quarter(const Stage *stage, int32_t cell, int32_t node) {
    return field_holes_in_cell(&stage->field, cell, stage->band_edge[node]) *
           grid_area(&stage->grid, stage->grid.tile_of[cell]) / 4;
}

static void solve(const Harmonic *self) {
    const Stage *stage = self->stage;
    const Grid *grid = &stage->grid;
    for (int32_t node = 0; node < stage->nodes.count; node++)
        self->response[node][0] = self->response[node][1] = 0;
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        for (int32_t corner = 0; corner < 4; corner++) {
            const int32_t node = nodal_corner(grid, grid->tile_of[cell], corner);
            self->response[node][0] += holes_in_quarter(stage, cell, node) *
                                       self->levels[field_hole_contact(&stage->field, cell)];
        }
    }
    for (int32_t node = 0; node < stage->nodes.count; node++)
        if (field_is_held(&stage->field, node))
            self->response[node][0] = self->levels[stage->nodes.terminals[node].terminal];
    conserving_lu_solve(&self->lu, (double *)self->response);
}

/* Holes in the boxes of a terminal's own nodes take the place of as much charge on its metal. */
static double complex hole_charge(const Harmonic *self, int32_t terminal) {
    const Stage *stage = self->stage;
    const Grid *grid = &stage->grid;
    double complex charge = 0;
    for (int32_t cell = 0; cell < grid->cell_count; cell++) {
        const int32_t contact = field_hole_contact(&stage->field, cell);
        for (int32_t corner = 0; corner < 4; corner++) {
            const int32_t node = nodal_corner(grid, grid->tile_of[cell], corner);
            charge +=
                ((contact == terminal) - (stage->nodes.terminals[node].terminal == terminal)) *
                holes_in_quarter(stage, cell, node) *
                (self->response[node][0] - self->levels[contact]);
        }
    }
    return charge;
}

/* The change of the holes that new pairs send to a terminal. */
static double complex hole_flow(const Harmonic *self, int32_t terminal) {
    const Stage *stage = self->stage;
    const Nodes *nodes = &stage->nodes;
    double complex flow = 0;
    for (int32_t cell = 0; stage->continuity.ionises && cell < stage->grid.cell_count; cell++) {
        const int32_t tile = stage->grid.tile_of[cell];
        if (grid_new_hole_contact(&stage->grid, cell, stage->field.voltages) != terminal)
            continue;
        for (int32_t face = 0; face < 2 * nodes->dimensions; face++) {
            const int32_t edge = nodes_tile_edge(nodes, tile, face_axis(face), face_side(face));
            const int32_t ends[] = {nodes_edge_start(nodes, edge), nodes_edge_end(nodes, edge)};
            const double share =
                grid_width(&stage->grid, tile, 1 - face_axis(face)) / (2 * nodes->side[edge]);
            const EdgeSlopes slopes = coupled_edge_slopes(stage, edge);
            for (int32_t i = 0; i < 4; i++)
                flow += share * slopes.pairs * slopes.flow[i / 2][i % 2] *
                        self->response[ends[i / 2]][i % 2];
        }
    }
    return flow;
}

/* Per volt on the swept terminal. All Fermi levels are taken from that of the terminal itself, so
 * that a small flow through it is no difference of large ones. */
static Port port_at(Harmonic *self, int32_t terminal) {
    const Stage *stage = self->stage;
    const Nodes *nodes = &stage->nodes;
    const int32_t swept = stage->course->problem->swept;
    for (int32_t other = 0; other < stage->grid.terminal_count; other++)
        self->levels[other] =
            ((terminal == swept) - (other == swept)) / stage->field.thermal_energy;
    solve(self);
    double complex flow = -hole_flow(self, terminal), charge = hole_charge(self, terminal);
    for (int32_t node = 0; node < nodes->count; node++) {
        if (nodes->terminals[node].terminal != terminal)
            continue;
        const double complex change = stage->density[node] * self->response[node][1];
        flow += stage->continuity.network.leaving[node] * change;
        charge += nodes->volume[node] * change;
    }
    for (int32_t edge = 0; edge < nodes->edge_count; edge++) {
        const int32_t ends[] = {nodes_edge_start(nodes, edge), nodes_edge_end(nodes, edge)};
        for (int32_t end = 0; nodes->lattice.joined[edge] && end < 2; end++)
            if (nodes->terminals[ends[end]].terminal == terminal)
                charge += stage->field.coupling[edge] * self->response[ends[1 - end]][0];
    }
    const double complex current = (flow + I * self->angular * charge) * CURRENT_PER_FLUX /
                                   grid_terminal_length(&stage->grid, terminal);
    return (Port){creal(current), cimag(current) / self->angular};
}

Status drift_admittance(const Stage *stage, const double *frequencies, size_t count,
                        NodalState *state) {
    SCOPED_ARENA(scratch);
    const Nodes *nodes = &stage->nodes;
    Harmonic self = {.stage = stage};
    TRY(conserving_lu_new(&scratch, LU_COMPLEX_PAIR, &nodes->lattice, &nodes->pattern, &self.lu));
    ALLOCATE(&scratch, self.response, nodes->count);
    coupled_load_jacobian(stage);
    for (size_t i = 0; i < count; i++) {
        self.angular = fmax(response_angular(frequencies[i]), SLOWEST);
        factor(&self);
        const Ports ports = {port_at(&self, stage->grid.measured), port_at(&self, state->swept)};
        if (!isfinite(ports.measured.conductance + ports.measured.capacitance +
                      ports.swept.conductance + ports.swept.capacitance))
            return FAILED("the small-signal response is past the range of numbers at %g GHz; leave "
                          "that frequency out",
                          frequencies[i]);
        TRY(response_add(stage->course->arena, state->voltages[state->swept], frequencies[i], ports,
                         &state->admittance, &state->cv));
    }
    return STATUS_OK;
}

/* A net flow is the difference of two thermal ones, so it is known only to a share of those. In a
 * steady line every face passes the same, and an emptier one may resolve what a contact cannot. */
#include "dg/view/flows.h"

#include "dg/kinetic/observables.h"
#include "parallel/ranks.h"

#include <float.h>
#include <math.h>

static double density_in(const State *state, int32_t cell) {
    return fmax(fabs(state->field.forces[cell].density), sqrt(DBL_MIN));
}

/* cm⁻³ whose round-off reaches the measured contact. A barrier keeps the rest of the device's from
 * a Schottky or body contact. */
static double density_at_contact(const State *state) {
    const Grid *grid = &state->grid;
    const CellRange owned = state->kinetics.partition.owned;
    const bool open = grid_supplies_electrons(grid, grid->measured);
    double densest = 0;
    for (int32_t cell = owned.first; cell < owned.end; cell++) {
        for (int32_t face = 0; face < 2 * grid->dimensions; face++) {
            const Boundary *side = grid_boundary(grid, cell, face_axis(face), face_side(face));
            if (side->terminal == grid->measured)
                densest = fmax(densest, side->electrons);
            if (side->terminal == grid->measured || open)
                densest = fmax(densest, density_in(state, cell));
        }
    }
    return ranks_max(densest);
}

/* Of a line's inner face, which is numbered as the cell after it. */
static double density_at_face(const State *state, int32_t face) {
    return fmax(density_in(state, face - 1), density_in(state, face));
}

static int32_t emptiest_face(const State *state) {
    int32_t emptiest = 1;
    for (int32_t face = 2; face < state->grid.cell_count; face++)
        if (density_at_face(state, face) < density_at_face(state, emptiest))
            emptiest = face;
    return emptiest;
}

/* cm⁻³ whose round-off reaches a face. With the resistance R = Σ width/n, a cell's error crosses it
 * in the share R(from the cell to the contact on its own side)/R(of the line): next to none from a
 * contact's layer, but much from an n layer between two barriers. */
static double density_reaching(const State *state, int32_t face) {
    const Grid *grid = &state->grid;
    double whole = 0, most = 0;
    for (int32_t side = LOW; side <= HIGH; side++) {
        double resistance = 0;
        for (int32_t i = 0; i < (side == LOW ? face : grid->cell_count - face); i++) {
            const int32_t cell = side == LOW ? i : grid->cell_count - 1 - i;
            resistance += grid_width(grid, cell, 0) / density_in(state, cell);
            most = fmax(most, density_in(state, cell) * resistance);
        }
        whole += resistance;
    }
    return fmax(most / whole, density_at_face(state, face));
}

static bool is_steady_line(const State *state) {
    return state->grid.dimensions == 1 && state->grid.cell_count > 1 && state->time == 0 &&
           ranks_count() == 1;
}

Flows flows_measure(const State *state) {
    /* A contact's own flow stands if round-off leaves it six digits. */
    const double resolved = 1e6;
    const Kinetics *kinetics = &state->kinetics;
    Flows flows = {.round_off = observe_round_off(kinetics, density_at_contact(state))};
    observe_terminal_flows(kinetics, &state->field, NULL, flows.through);
    if (operators_make_pairs(&state->operators))
        flows.pairs = observe_total_generation(kinetics, &state->field);
    if (!is_steady_line(state) ||
        fabs(flows.through[state->grid.measured]) >= resolved * flows.round_off)
        return flows;
    const int32_t face = emptiest_face(state);
    const double round_off = observe_round_off(kinetics, density_reaching(state, face));
    if (round_off < flows.round_off) {
        flows.round_off = round_off;
        observe_flows_by_face(kinetics, &state->field, face, flows.through);
    }
    return flows;
}

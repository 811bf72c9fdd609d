/* Each level's matrix. A tile gives it (area/4) Σ |w_x + w_y|² over its corners, where w_x and w_y
 * are those of the two edges that meet there. */
#include "base/simd.h"
#include "she/levels.h"

#include <omp.h>
#include <string.h>

typedef struct {
    const Levels *levels;
    int32_t level, population;
    double *diagonal, *links, *work; /* as block_cholesky_factor takes them */
} Assembly;

/* Where a node has no states of its own, nothing but its edges acts on the higher harmonics, and
 * those may leave one free. This share of the diagonal holds it. */
static const double FIRMNESS = 1e-8;

/* block += aᵀ b, where a and b are [odd][even] */
SPECIALISED void add_product(int32_t evens, int32_t odds, const double *restrict a,
                             const double *restrict b, double *restrict block) {
    UNROLLED (j, evens) {
        UNROLLED (quad, evens / QUAD) {
            Quad *target = (Quad *)(block + j * evens + quad * QUAD), sum = *target;
            UNROLLED (o, odds)
                sum += QUAD_AT(a + o * evens + quad * QUAD) * b[o * evens + j];
            *target = sum;
        }
        for (int32_t i = evens - evens % QUAD; i < evens; i++)
            UNROLLED (o, odds)
                block[j * evens + i] += a[o * evens + i] * b[o * evens + j];
    }
}

/* The factors of w on the harmonics at an edge's two ends. False, and zeros, if nothing flies. */
SPECIALISED bool edge_factors(int32_t evens, int32_t odds, const Assembly *assembly, int32_t edge,
                              double *restrict start, double *restrict end) {
    const Expansion *expansion = &assembly->levels->setting->expansion;
    const int32_t axis = nodes_edge_axis(assembly->levels->nodes, edge);
    static const double NONE[1 + MAX_ODD_DEGREES] = {0};
    const double *flies =
        levels_flight(assembly->levels, edge, assembly->level, assembly->population);
    const double *flight = flies ? flies : NONE;
    UNROLLED (o, odds) {
        const double root = flight[1 + expansion->odd_degree[o] / 2];
        for (int32_t i = o * evens; i < (o + 1) * evens; i++) {
            const double turning = flight[0] * expansion->turn[axis][i];
            start[i] = root * (turning - expansion->stream[axis][i]);
            end[i] = root * (turning + expansion->stream[axis][i]);
        }
    }
    return flies != NULL;
}

SPECIALISED void add_line(int32_t evens, const Assembly *assembly, Range span) {
    const int64_t area = evens * evens;
    for (int32_t node = span.first; node + 1 < span.end; node++) {
        double sides[2][MAX_ODD_DEGREES * MAX_ODD_DEGREES],
            weighted[2][MAX_ODD_DEGREES * MAX_ODD_DEGREES];
        if (!edge_factors(evens, evens, assembly, node, sides[0], sides[1]))
            continue;
        for (int32_t end = 0; end < 2; end++) {
            for (int32_t i = 0; i < area; i++)
                weighted[end][i] = assembly->levels->nodes->length[node] * sides[end][i];
            add_product(evens, evens, sides[end], weighted[end],
                        assembly->diagonal + (node + end) * area);
        }
        add_product(evens, evens, sides[1], weighted[0], assembly->links + node * area);
    }
}

/* With X_c and Y_c the factors of corner c in its own two edges, the block of the corners p and q
 * is (area/4) (X_pᵀ Y_q + Y_pᵀ X_q), plus (area/2) X_pᵀ X_q if they share an edge along x, and
 * likewise along y. */
SPECIALISED void add_tile(int32_t evens, int32_t odds, const Assembly *assembly, int32_t tile) {
    /* [later corner][earlier corner]: the slot of the link between them */
    static const int32_t SLOTS[4][4] = {{0}, {1}, {0, 3}, {2, 0, 1}};
    const Nodes *nodes = assembly->levels->nodes;
    const int32_t rows = nodes->lattice.offsets[0], size = odds * evens;
    const int32_t first = nodal_corner(nodes->grid, tile, 0);
    const int32_t corners[4] = {first, first + 1, first + rows, first + rows + 1};
    double x[4][MAX_ODDS * MAX_EVENS], y[4][MAX_ODDS * MAX_EVENS];
    bool flies = false;
    for (int32_t side = 0; side < 2; side++) {
        flies |= edge_factors(evens, odds, assembly, corners[side], x[side], x[side + 2]);
        flies |= edge_factors(evens, odds, assembly, nodes->count + corners[2 * side], y[2 * side],
                              y[2 * side + 1]);
    }
    const double quarter = nodes->length[first] * nodes->length[nodes->count + first] / 4;
    for (int32_t q = 0; flies && q < 4; q++) {
        double for_x[2][MAX_ODDS * MAX_EVENS],
            for_y[2][MAX_ODDS * MAX_EVENS]; /* [shares an edge] */
        for (int32_t i = 0; i < size; i++) {
            for_x[0][i] = quarter * y[q][i];
            for_y[0][i] = quarter * x[q][i];
            for_x[1][i] = for_x[0][i] + 2 * for_y[0][i];
            for_y[1][i] = for_y[0][i] + 2 * for_x[0][i];
        }
        for (int32_t p = q; p < 4; p++) {
            const int64_t link = (int64_t)SLOTS[p][q] * nodes->count + corners[q];
            double *block = p == q ? assembly->diagonal + (int64_t)corners[q] * evens * evens
                                   : assembly->links + link * evens * evens;
            add_product(evens, odds, x[p], for_x[p % 2 == q % 2], block);
            add_product(evens, odds, y[p], for_y[p / 2 == q / 2], block);
        }
    }
}

SPECIALISED void add_plane(int32_t evens, int32_t odds, const Assembly *assembly, Range span) {
    const Levels *levels = assembly->levels;
    const Grid *grid = levels->nodes->grid;
    const int32_t rows = levels->nodes->lattice.offsets[0];
    for (int32_t column = span.first / rows; column < span.end / rows - 1; column++) {
        for (int32_t row = 0; row + 1 < rows; row++) {
            const int32_t tile = column * (rows - 1) + row, node = column * rows + row;
            /* Every edge of the tile ends at one of these two corners. */
            if (grid->tiles[tile].cell >= 0 &&
                (range_holds(levels_at(levels, node), assembly->level) ||
                 range_holds(levels_at(levels, node + rows + 1), assembly->level)))
                add_tile(evens, odds, assembly, tile);
        }
    }
}

/* At order 1 the edges do not meet, and each is a conductance. */
static void add_conductances(const Assembly *assembly, const Elimination *pattern) {
    const Nodes *nodes = assembly->levels->nodes;
    for (int32_t k = 0; k < pattern->count; k++) {
        for (int32_t axis = 0; axis < nodes->dimensions; axis++) {
            const int32_t node = pattern->nodes[k], edge = nodes_edge(nodes, axis, node);
            const double *flight =
                levels_flight(assembly->levels, edge, assembly->level, assembly->population);
            if (!flight)
                continue;
            const double conductance = flight_conductance(nodes, edge, flight);
            assembly->diagonal[node] += conductance;
            assembly->diagonal[node + nodes->lattice.offsets[axis]] += conductance;
            assembly->links[edge] = -conductance;
        }
    }
}

static void add_node(const Assembly *assembly, int32_t node) {
    const Levels *levels = assembly->levels;
    const Setting *setting = levels->setting;
    const int32_t evens = levels->evens, p = assembly->population;
    const int64_t entry = levels_entry(levels, node, assembly->level);
    const int64_t slot = entry * levels->populations + p;
    const double start = levels_energy(levels, assembly->level) - setting->stage->band_edge[node];
    double *block = assembly->diagonal + (int64_t)node * evens * evens, relaxation = 0;
    block[0] += levels->loss[slot];
    for (int32_t axis = 0; setting->boundaries[node] && axis < 2; axis++)
        for (int32_t i = 0; i < evens * evens; i++)
            block[i] += levels->at_node[slot * NODE_COLUMNS + NODE_AREA + axis] *
                        setting->boundaries[node][axis * evens * evens + i];
    for (int32_t e = 1; e < evens; e++) {
        const int32_t degree = setting->expansion.even_degree[e];
        if (degree != setting->expansion.even_degree[e - 1])
            relaxation = box_relaxation(levels->table, &setting->node_rates, node,
                                        levels->in_box + entry * levels->table->box.columns, p,
                                        degree, start);
        double *own = &block[e * evens + e];
        /* The factorisation holds an unknown at zero if its pivot is negative. */
        *own = setting->mirrors[node] && setting->expansion.negated[e]
                   ? -1
                   : (1 + FIRMNESS) * *own + relaxation;
    }
}

FOR_EACH_INSTRUCTION_SET
static void add_flight(const Assembly *assembly, Range span) {
    const int32_t evens = assembly->levels->evens;
    if (assembly->levels->nodes->dimensions == 1)
        evens == 2   ? add_line(2, assembly, span)
        : evens == 3 ? add_line(3, assembly, span)
                     : add_line(4, assembly, span);
    else
        evens == 4   ? add_plane(4, 6, assembly, span)
        : evens == 9 ? add_plane(9, 12, assembly, span)
                     : add_plane(16, 20, assembly, span);
}

static void factor_system(const Assembly *assembly, const BlockCholesky *system) {
    const Levels *levels = assembly->levels;
    const int32_t rows = levels->nodes->lattice.offsets[0];
    const Range own = levels->spans[assembly->level];
    const Range span = {own.first / rows * rows, (own.end + rows - 1) / rows * rows};
    const int64_t area = levels->evens * levels->evens;
    const size_t bytes = (size_t)((span.end - span.first) * area) * sizeof(double);
    memset(assembly->diagonal + span.first * area, 0, bytes);
    for (int64_t slot = 0; slot < levels->setting->lattice.slots; slot++)
        memset(assembly->links + (slot * levels->nodes->count + span.first) * area, 0, bytes);
    if (levels->evens == 1)
        add_conductances(assembly, system->pattern);
    else
        add_flight(assembly, span);
    for (int32_t k = 0; k < system->pattern->count; k++)
        add_node(assembly, system->pattern->nodes[k]);
    block_cholesky_factor(system, assembly->diagonal, assembly->links, assembly->work);
}

Status levels_factor(const Levels *levels) {
    SCOPED_ARENA(scratch);
    const int64_t blocks = (int64_t)levels->nodes->count * levels->evens * levels->evens;
    const int64_t each = (2 + levels->setting->lattice.slots) * blocks;
    const int32_t systems = levels->count * levels->populations;
    double *memory = NULL;
    ALLOCATE(&scratch, memory, each * omp_get_max_threads());
#pragma omp parallel for schedule(dynamic)
    for (int32_t index = systems - 1; index >= 0; index--) {
        double *own = memory + each * omp_get_thread_num();
        const Assembly assembly = {levels,
                                   index / levels->populations,
                                   index % levels->populations,
                                   own,
                                   own + 2 * blocks,
                                   own + blocks};
        if (levels->systems[index].pattern->count > 0)
            factor_system(&assembly, &levels->systems[index]);
    }
    return STATUS_OK;
}

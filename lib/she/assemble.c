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
 * those may leave one free. This share of the diagonal holds it. It acts as a collision, so it is
 * little more than round-off. */
static const double FIRMNESS = 1e-14;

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
    const Levels *levels = assembly->levels;
    const double *flight = levels_bends(levels, assembly->level, assembly->population, axis) +
                           nodes_edge_start(levels->nodes, edge);
    UNROLLED (o, odds) {
        const double root = flight[(1 + expansion->odd_degree[o] / 2) * levels->plane];
        for (int32_t i = o * evens; i < (o + 1) * evens; i++) {
            const double turning = flight[0] * expansion->turn[axis][i];
            start[i] = root * (turning - expansion->stream[axis][i]);
            end[i] = root * (turning + expansion->stream[axis][i]);
        }
    }
    return flight[levels->plane] > 0;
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
    const double quarter = assembly->levels->setting->quarters[first];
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
                (range_holds(levels->ranges[node], assembly->level) ||
                 range_holds(levels->ranges[node + rows + 1], assembly->level)))
                add_tile(evens, odds, assembly, tile);
        }
    }
}

/* At order 1 the edges do not meet, and each is a conductance. */
SPECIALISED void add_conductances(const Assembly *assembly) {
    const Levels *levels = assembly->levels;
    const Nodes *nodes = levels->nodes;
    for (int32_t axis = 0; axis < nodes->dimensions; axis++) {
        const Range span = levels_edge_span(levels, assembly->level, axis);
        const double *roots = levels_roots(levels, assembly->level, assembly->population, axis, 1);
        const int32_t first = nodes_edge(nodes, axis, 0);
        double *restrict links = assembly->links + first, *restrict diagonal = assembly->diagonal;
        for (int32_t node = span.first; node < span.end; node++) {
            links[node] = -levels_edge_weight(nodes, first + node) * roots[node] * roots[node];
            diagonal[node] -= links[node];
        }
        diagonal += nodes->lattice.offsets[axis];
        for (int32_t node = span.first; node < span.end; node++)
            diagonal[node] -= links[node];
    }
}

static void add_boundary(const Assembly *assembly, int32_t node) {
    const Levels *levels = assembly->levels;
    const int64_t area = levels->evens * levels->evens;
    for (int32_t axis = 0; axis < 2; axis++) {
        const double crossing =
            levels_at_node(levels, assembly->level, assembly->population, NODE_AREA + axis)[node];
        for (int64_t i = 0; i < area; i++)
            assembly->diagonal[node * area + i] +=
                crossing * levels->setting->boundaries[node][axis * area + i];
    }
}

/* The even harmonics above degree 0 relax at the total rate. */
static void add_relaxation(const Assembly *assembly, int32_t node) {
    const Levels *levels = assembly->levels;
    const Setting *setting = levels->setting;
    const int32_t evens = levels->evens, p = assembly->population, level = assembly->level;
    const double place =
        box_place(levels->table, p, levels_energy(levels, level) - levels->integrated[node]);
    const double lattice = levels_in_box(levels, level, p, BOX_COLLISIONS)[node];
    const double states = levels_in_box(levels, level, p, BOX_STATES)[node];
    for (int32_t e = 1; e < evens; e++) {
        const double local =
            local_rate(&setting->node_rates, node, p, setting->expansion.even_degree[e], place);
        double *own = &assembly->diagonal[((int64_t)node * evens + e) * evens + e];
        /* The factorisation holds an unknown at zero if its pivot is negative. */
        *own = setting->mirrors[node] && setting->expansion.negated[e]
                   ? -1
                   : (1 + FIRMNESS) * *own + lattice + states * local;
    }
}

FOR_EACH_INSTRUCTION_SET
static void add_flight(const Assembly *assembly, Range span) {
    const int32_t evens = assembly->levels->evens;
    if (evens == 1)
        add_conductances(assembly);
    else if (assembly->levels->nodes->dimensions == 1)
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
    const Range span = levels->spans[assembly->level];
    const double *loss = levels_row(levels, levels->loss, assembly->population, assembly->level);
    const int64_t area = levels->evens * levels->evens;
    const size_t bytes = (size_t)((span.end - span.first) * area) * sizeof(double);
    memset(assembly->diagonal + span.first * area, 0, bytes);
    for (int64_t slot = 0; slot < levels->setting->lattice.slots; slot++)
        memset(assembly->links + (slot * levels->nodes->count + span.first) * area, 0, bytes);
    add_flight(assembly, span);
    for (int32_t node = span.first; node < span.end; node++) {
        assembly->diagonal[node * area] += loss[node];
        if (levels->setting->boundaries[node])
            add_boundary(assembly, node);
        if (levels->evens > 1 && range_holds(levels->ranges[node], assembly->level))
            add_relaxation(assembly, node);
    }
    block_cholesky_factor(system, assembly->diagonal, assembly->links, assembly->work);
}

Status levels_factor(const Levels *levels) {
    SCOPED_ARENA(scratch);
    const int64_t blocks = (int64_t)levels->nodes->count * levels->evens * levels->evens;
    const int64_t each = (2 + levels->setting->lattice.slots) * blocks;
    const int32_t systems = levels->count * levels->populations;
    double *memory = NULL;
    ALLOCATE(&scratch, memory, each * omp_get_max_threads());
#pragma omp parallel for schedule(dynamic) if (levels->threaded)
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

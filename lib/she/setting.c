/* The boundaries' conditions, and the lattice of the harmonics. */
#include "she/levels.h"

/* A wall that diffuses less than this share mirrors. */
static const double LEAST_ROUGHNESS = 1e-6;

static Status boundary_of(Arena *arena, const Setting *setting, int32_t node, int32_t axis,
                          double **matrix) {
    const int32_t area = setting->expansion.evens * setting->expansion.evens;
    if (!setting->boundaries[node])
        ALLOCATE(arena, setting->boundaries[node], 2 * area);
    *matrix = setting->boundaries[node] + axis * area;
    return STATUS_OK;
}

/* A wall mirrors the share p of what arrives, and sends the rest back in all directions. With
 * N = ⟨Y |Ω·n| Y⟩, the harmonics that the mirror negates then meet N (1 + p)/(1 - p), and the
 * others (N - N₀ N₀ᵀ/N₀₀) (1 - p)/(1 + p), which leaves f₀ alone. */
static void add_wall(const Expansion *expansion, int32_t axis, double specularity, double length,
                     double *matrix) {
    const int32_t evens = expansion->evens;
    const double *crossing = expansion->crossing[axis],
                 ratio = (1 - specularity) / (1 + specularity);
    for (int32_t i = 1; i < evens; i++)
        for (int32_t j = 1; j < evens; j++)
            matrix[i * evens + j] +=
                length * (expansion->negated[i] ? 1 / ratio : ratio) *
                (crossing[i * evens + j] - crossing[i] * crossing[j] / crossing[0]);
}

static Status add_walls(Arena *arena, Setting *setting, int32_t cell) {
    const Nodes *nodes = &setting->stage->nodes;
    const Grid *grid = nodes->grid;
    for (int32_t face = 0; face < 2 * grid->dimensions; face++) {
        const int32_t axis = face_axis(face), tile = grid->tile_of[cell];
        const Boundary *side = grid_boundary(grid, cell, axis, face_side(face));
        if (side->terminal >= 0 || grid_next_cell(grid, cell, axis, face_side(face)) >= 0)
            continue;
        const bool rough = side->specularity < 1 - LEAST_ROUGHNESS;
        if (rough)
            setting->walls[setting->wall_count++] =
                (Wall){nodes_tile_edge(nodes, tile, 1 - axis, face_side(face)), axis,
                       face_side(face) == LOW ? 1 : -1, 1 - side->specularity};
        for (int32_t end = 0; end < 2; end++) {
            const int32_t node = nodes_on_face(nodes, tile, face, end);
            double *matrix = NULL;
            setting->mirrors[node] |= !rough && !nodes_is_contact(nodes, node);
            if (!rough)
                continue;
            TRY(boundary_of(arena, setting, node, axis, &matrix));
            add_wall(&setting->expansion, axis, side->specularity,
                     grid_width(grid, tile, 1 - axis) / 2, matrix);
        }
    }
    return STATUS_OK;
}

/* Marshak's condition: the opening times N. */
static Status add_contact(Arena *arena, Setting *setting, int32_t node) {
    const Expansion *expansion = &setting->expansion;
    setting->contacts[setting->contact_count++] = node;
    for (int32_t axis = 0; axis < 2; axis++) {
        double *matrix = NULL;
        TRY(boundary_of(arena, setting, node, axis, &matrix));
        for (int32_t i = 0; i < expansion->evens * expansion->evens; i++)
            matrix[i] +=
                setting->stage->nodes.terminals[node].opening[axis] * expansion->crossing[axis][i];
    }
    return STATUS_OK;
}

/* Above order 1 in 2D, a tile's corners are joined across it too: by the links that lead up and
 * down from those at its low x. */
static Status join_nodes(Arena *arena, Setting *setting) {
    const Nodes *nodes = &setting->stage->nodes;
    const int32_t rows = nodes->lattice.offsets[0];
    const bool diagonal = nodes->dimensions == 2 && setting->expansion.order > 1;
    bool *joined = NULL;
    ALLOCATE(arena, joined, LATTICE_MAX_SLOTS * nodes->count);
    setting->lattice = (Lattice){
        nodes->count, diagonal ? 4 : nodes->dimensions, {rows, 1, rows + 1, rows - 1}, joined};
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        joined[edge] = nodes->side[edge] > 0;
    for (int32_t cell = 0; diagonal && cell < nodes->grid->cell_count; cell++) {
        const int32_t corner = nodal_corner(nodes->grid, nodes->grid->tile_of[cell], 0);
        joined[2 * nodes->count + corner] = joined[3 * nodes->count + corner + 1] = true;
    }
    return elimination_order(arena, &setting->lattice, &setting->order);
}

Status setting_new(Arena *arena, Stage *stage, const LevelTable *table, int32_t order,
                   Setting *setting) {
    const Nodes *nodes = &stage->nodes;
    *setting = (Setting){.stage = stage, .table = table};
    expansion_init(order, nodes->dimensions, &setting->expansion);
    TRY(local_rates_new(arena, table->carrier, nodes->edge_sites, nodes->edge_count, order,
                        &setting->edge_rates));
    if (order > 1)
        TRY(local_rates_new(arena, table->carrier, nodes->sites, nodes->count, order,
                            &setting->node_rates));
    ALLOCATE(arena, setting->boundaries, nodes->count);
    ALLOCATE(arena, setting->mirrors, nodes->count);
    ALLOCATE(arena, setting->reach, nodes->count);
    ALLOCATE(arena, setting->contacts, nodes->count);
    ALLOCATE(arena, setting->walls, nodes->edge_count);
    ALLOCATE(arena, setting->quarters, nodes->count);
    for (int32_t node = 0; node < nodes->count; node++) {
        setting->reach[node] = carrier_reach(table->carrier->populations);
        if (nodes_is_contact(nodes, node))
            TRY(add_contact(arena, setting, node));
    }
    for (int32_t cell = 0; cell < nodes->grid->cell_count; cell++) {
        const int32_t tile = nodes->grid->tile_of[cell];
        setting->quarters[nodal_corner(nodes->grid, tile, 0)] = grid_area(nodes->grid, tile) / 4;
        TRY(add_walls(arena, setting, cell));
    }
    return join_nodes(arena, setting);
}

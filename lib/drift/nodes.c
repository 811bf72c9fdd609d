#include "drift/nodes.h"

static void add_site(Site *sum, Site site, double weight) {
    sum->impurities += weight * site.impurities;
    sum->carriers += weight * site.carriers;
}

static void divide_site(Site *site, double weight) {
    if (weight > 0)
        *site =
            (Site){.impurities = site->impurities / weight, .carriers = site->carriers / weight};
}

/* In 1D each corner and each edge comes up twice, for half of the tile's unit height. */
static void add_tile(const Nodes *nodes, int32_t index, double thermal_energy, bool *joined) {
    const Grid *grid = nodes->grid;
    const Tile *tile = &grid->tiles[index];
    const Site site = tile->cell < 0 ? (Site){0}
                                     : site_of_doping(tile->impurities, tile->doping[0],
                                                      tile->permittivity, thermal_energy);
    const double quarter = tile->cell < 0 ? 0 : grid_area(grid, index) / 4;
    for (int32_t corner = 0; corner < 4; corner++) {
        const int32_t node = nodal_corner(grid, index, corner);
        nodes->volume[node] += quarter;
        nodes->dopants[node] += quarter * nodes_tile_doping(tile, corner, 0.5);
        add_site(&nodes->sites[node], site, quarter);
    }
    for (int32_t axis = 0; axis < nodes->dimensions; axis++) {
        for (int32_t side = LOW; side <= HIGH; side++) {
            const int32_t edge = nodes_tile_edge(nodes, index, axis, side);
            const double half = grid_width(grid, index, 1 - axis) / 2;
            joined[edge] = true;
            nodes->length[edge] = grid_width(grid, index, axis);
            nodes->dielectric[edge] += half * tile->permittivity;
            nodes->side[edge] += tile->cell < 0 ? 0 : half;
            add_site(&nodes->edge_sites[edge], site, half);
        }
    }
}

/* A node where two terminals meet belongs to the first that is added. The offset at a node is the
 * mean of its faces'. */
static void add_terminals(const Nodes *nodes, int32_t index, int32_t *faces) {
    const Tile *tile = &nodes->grid->tiles[index];
    for (int32_t face = 0; face < 2 * nodes->dimensions; face++) {
        const Boundary *side = &tile->sides[face_axis(face)][face_side(face)];
        for (int32_t end = 0; side->terminal >= 0 && end < 2; end++) {
            const int32_t node = nodes_on_face(nodes, index, face, end);
            NodeTerminal *own = &nodes->terminals[node];
            if (own->terminal < 0)
                *own = (NodeTerminal){.terminal = side->terminal, .kind = side->kind};
            if (own->terminal != side->terminal ||
                (tile->cell < 0 && nodes_is_contact(nodes, node)))
                continue;
            own->offset += (side->offset - own->offset) / ++faces[node];
            if (tile->cell >= 0)
                own->opening[face_axis(face)] +=
                    grid_width(nodes->grid, index, 1 - face_axis(face)) / 2;
        }
    }
}

static Status allocate(Arena *arena, Nodes *nodes) {
    ALLOCATE(arena, nodes->volume, nodes->count);
    ALLOCATE(arena, nodes->dopants, nodes->count);
    ALLOCATE(arena, nodes->sites, nodes->count);
    ALLOCATE(arena, nodes->terminals, nodes->count);
    ALLOCATE(arena, nodes->length, nodes->edge_count);
    ALLOCATE(arena, nodes->side, nodes->edge_count);
    ALLOCATE(arena, nodes->dielectric, nodes->edge_count);
    ALLOCATE(arena, nodes->edge_sites, nodes->edge_count);
    return STATUS_OK;
}

Status nodes_new(Arena *arena, const Grid *grid, double thermal_energy, Nodes *nodes) {
    SCOPED_ARENA(scratch);
    const int32_t count = nodal_count(grid);
    bool *joined = NULL;
    int32_t *faces = NULL, *order = NULL;
    *nodes = (Nodes){grid, grid->dimensions, count, .edge_count = grid->dimensions * count};
    TRY(allocate(arena, nodes));
    ALLOCATE(arena, joined, nodes->edge_count);
    ALLOCATE(&scratch, faces, count);
    nodes->lattice = (Lattice){count, grid->dimensions, {nodal_rows(grid), 1}, joined};
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        add_tile(nodes, tile, thermal_energy, joined);
    for (int32_t node = 0; node < count; node++) {
        divide_site(&nodes->sites[node], nodes->volume[node]);
        nodes->terminals[node].terminal = -1;
    }
    for (int32_t edge = 0; edge < nodes->edge_count; edge++)
        divide_site(&nodes->edge_sites[edge], nodes->side[edge]);
    for (int32_t cell = 0; cell < grid->cell_count; cell++)
        add_terminals(nodes, grid->tile_of[cell], faces);
    for (int32_t tile = 0; tile < grid->tile_count; tile++)
        if (grid->tiles[tile].cell < 0)
            add_terminals(nodes, tile, faces);
    TRY(elimination_order(arena, &nodes->lattice, &order));
    return elimination_analyse(arena, &nodes->lattice, order, count, &nodes->pattern);
}

Stencil nodes_locate(const Nodes *nodes, int32_t node, const Nodes *other) {
    int32_t cells[2] = {0, 0};
    double shares[2] = {0, 0}, total = 0;
    for (int32_t axis = 0; axis < 2 && axis < nodes->dimensions; axis++) {
        const Axis *faces = &other->grid->axes[axis];
        const double position = nodes->grid->axes[axis].faces[nodes_position(nodes, node, axis)];
        cells[axis] = axis_find_cell(faces, position);
        shares[axis] = (position - faces->faces[cells[axis]]) / axis_width(faces, cells[axis]);
    }
    Stencil stencil;
    for (int32_t corner = 0; corner < 4; corner++) {
        const int32_t source =
            nodal_corner(other->grid, cells[0] * other->grid->axes[1].cells + cells[1], corner);
        const double weight =
            (corner / 2 ? shares[0] : 1 - shares[0]) * (corner % 2 ? shares[1] : 1 - shares[1]);
        stencil.nodes[corner] = source;
        stencil.weights[corner] =
            nodes->volume[node] > 0 && other->volume[source] == 0 ? 0 : weight;
        total += stencil.weights[corner];
    }
    for (int32_t corner = 0; corner < 4; corner++)
        stencil.weights[corner] /= total;
    return stencil;
}

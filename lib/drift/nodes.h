/* The boxes and edges of a grid's nodes, which nodal_state.h describes. An edge is numbered
 * axis · count + node, and leads from that node to the next along the axis. */
#ifndef HOTBAND_DRIFT_NODES_H
#define HOTBAND_DRIFT_NODES_H

#include "drift/nodal_state.h"
#include "numeric/elimination.h"

typedef struct {
    int32_t terminal; /* -1: none */
    ContactKind kind;
    double offset;     /* V: the potential there, less the terminal's voltage */
    double opening[2]; /* [axis]: the length of contact that faces along it; 0 at a gate */
} NodeTerminal;

typedef struct {
    const Grid *grid;
    int32_t dimensions, count, edge_count;
    Lattice lattice; /* its links are the edges */
    Elimination pattern;

    /* [node] */
    double *volume;  /* of the semiconductor in its box */
    double *dopants; /* donors less acceptors in it */
    Site *sites;
    NodeTerminal *terminals;

    /* [edge] */
    double *length;
    double *side;       /* of the semiconductor between its two boxes */
    double *dielectric; /* the whole side, weighted by the relative permittivity */
    Site *edge_sites;
} Nodes;

/* The grid and *nodes must stay. kT is in eV. */
Status nodes_new(Arena *arena, const Grid *grid, double thermal_energy, Nodes *nodes);

static inline int32_t nodes_edge(const Nodes *nodes, int32_t axis, int32_t node) {
    return axis * nodes->count + node;
}

static inline int32_t nodes_edge_axis(const Nodes *nodes, int32_t edge) {
    return edge >= nodes->count;
}

static inline int32_t nodes_edge_start(const Nodes *nodes, int32_t edge) {
    return edge - nodes_edge_axis(nodes, edge) * nodes->count;
}

static inline int32_t nodes_edge_end(const Nodes *nodes, int32_t edge) {
    return nodes_edge_start(nodes, edge) + nodes->lattice.offsets[nodes_edge_axis(nodes, edge)];
}

/* The tile's edge along an axis, on its low or high side. In 1D the two are the same. */
static inline int32_t nodes_tile_edge(const Nodes *nodes, int32_t tile, int32_t axis,
                                      int32_t side) {
    return nodes_edge(nodes, axis, nodal_corner(nodes->grid, tile, axis == 0 ? side : 2 * side));
}

/* A tile's net doping, this share of the way from its middle to a corner. */
static inline double nodes_tile_doping(const Tile *tile, int32_t corner, double share) {
    return tile->doping[0] + share * ((corner / 2 ? 1 : -1) * tile->doping[1] +
                                      (corner % 2 ? 1 : -1) * tile->doping[2]);
}

/* The two ends of a face of a tile. */
static inline int32_t nodes_on_face(const Nodes *nodes, int32_t tile, int32_t face, int32_t end) {
    return nodal_corner(nodes->grid, tile,
                        face_axis(face) == 0 ? 2 * face_side(face) + end
                                             : 2 * end + face_side(face));
}

/* A node's index along an axis. */
static inline int32_t nodes_position(const Nodes *nodes, int32_t node, int32_t axis) {
    return axis == 0 ? node / nodes->lattice.offsets[0] : node % nodes->lattice.offsets[0];
}

static inline bool nodes_is_contact(const Nodes *nodes, int32_t node) {
    return nodes->terminals[node].opening[0] + nodes->terminals[node].opening[1] > 0;
}

/* A node as a combination of those of another mesh of the same device. Where it has semiconductor,
 * only nodes that have it too get any weight. */
typedef struct {
    int32_t nodes[4];
    double weights[4];
} Stencil;

Stencil nodes_locate(const Nodes *nodes, int32_t node, const Nodes *other);

static inline double stencil_apply(const Stencil *stencil, const double *values) {
    double sum = 0;
    for (int32_t corner = 0; corner < 4; corner++)
        sum += stencil->weights[corner] * values[stencil->nodes[corner]];
    return sum;
}

#endif

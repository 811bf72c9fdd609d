/* The Boltzmann equation on levels of total energy H = ε + U, over one stage's nodes. Flight keeps
 * H, so only collisions join the levels. On each, the even harmonics solve a symmetric, positive
 * problem: for every test function φ,
 *
 *     ∫ (L φ)(L f)/(g ν) + ∫ g ν φ f - ∫ φ · gain + ∮ |Ω·n| A φ (f - f_contact) = 0.
 *
 * A node has only the levels from just under its band edge up to its reach. Numbers are kept in
 * planes, each with a row for every level over the span of nodes that may have it, so that loops
 * run along the nodes in vectors. An edge keeps its numbers at its first node. Coefficients are 0
 * where a node lacks the level. */
#ifndef HOTBAND_SHE_LEVELS_H
#define HOTBAND_SHE_LEVELS_H

#include "drift/stage.h"
#include "numeric/block_cholesky.h"
#include "she/flight.h"

/* kT: a Maxwellian falls by 21 decades over it, which is as deep as the tail is solved for. */
#define THERMAL_TAIL 52.0

/* A cell's side on a wall that is not specular. */
typedef struct {
    int32_t edge;     /* that lies on it */
    int32_t normal;   /* the axis across it */
    int32_t inwards;  /* 1 or -1 along that */
    double roughness; /* the share that it does not mirror */
} Wall;

/* What stays while the band edge moves. */
typedef struct {
    Stage *stage;
    const LevelTable *table;
    Expansion expansion;
    LocalRates edge_rates, node_rates;
    /* [node]: NULL, or its boundary's matrix for each axis, to be multiplied by that axis's A */
    double **boundaries;
    bool *mirrors;     /* [node]: a specular wall holds the harmonics that it negates at zero */
    int32_t *contacts; /* the nodes on them */
    int32_t contact_count;
    Wall *walls;
    int32_t wall_count;
    Lattice lattice; /* that the harmonics couple on */
    int32_t *order;  /* of elimination */
    /* [node]: a quarter of the area of the cell whose lowest corner it is, or 0 */
    double *quarters;
    double *reach; /* [node]: the kinetic energy up to which it needs levels */
} Setting;

/* What a sweep takes from the other levels: `column` of the box at the upper level of the two,
 * times `factor`, times the occupation of `population`, `offset` levels up. */
typedef struct {
    int32_t population, offset, column, degree;
    double factor;
    double way_out; /* the factor on the flow back to that level */
} Inflow;

static inline int32_t inflow_upper(Inflow inflow, int32_t level) {
    return level + (inflow.offset > 0 ? inflow.offset : 0);
}

typedef struct {
    Inflow *items;
    int32_t count;
} Inflows;

typedef struct {
    int32_t first, end;
} Range;

typedef struct {
    Arena arena; /* holds all the arrays */
    const Setting *setting;
    const Nodes *nodes;
    const LevelTable *table;
    int32_t populations, evens, odds, degrees; /* the last counts the odd ones */
    bool directed;                             /* an exchange reaches beyond degree 0 */
    bool threaded; /* there is enough work in a pass over them to share it */

    double lowest; /* level j starts at lowest + j · width */
    int32_t count;
    Range *ranges;          /* [node]: its levels */
    double *laid_out;       /* [node]: the band edge that they were chosen for */
    Range *spans;           /* [level]: whole columns of nodes */
    int64_t *bases;         /* [level]: where node 0 would lie in a plane */
    int64_t plane;          /* the size of one */
    BlockCholesky *systems; /* [level][population] */
    Inflows isotropic[MAX_POPULATIONS], even[MAX_POPULATIONS], odd[MAX_POPULATIONS];

    /* From the band edge, by levels_integrate. All but the first are planes. */
    double *integrated; /* [node]: that band edge */
    double *at_node;    /* the table's `node`, at the node's own band edge */
    double *in_box;     /* its `box`, integrated over the box */
    double *loss;       /* [population]: the flow to other levels and populations, over f */
    int32_t *landings;  /* the level on which ionisation leaves its carriers; NULL without it */
    double *flights[2]; /* [population][bend, then the root of each odd degree] */
    /* If directed: the table's `edge`, and 1/√(g ν) as [population][odd degree]. */
    double *on_edge[2], *odd_scales[2];
    double *wall_rates[2]; /* [population]; NULL without a rough wall */

    /* The solution, in planes. If directed, f goes on with each axis's w. */
    double *f; /* [even][population] */
    int64_t solution_size;
    double *w[2], *lags[2]; /* [odd][population]; a lag is the part of w from other levels */
    double *drifts[2]; /* [population]: the flow along an edge that is not f₀'s own diffusion */
    double *offspring; /* the carriers that ionisation leaves, in all the lowest valleys */
} Levels;

Status setting_new(Arena *arena, Stage *stage, const LevelTable *table, int32_t order,
                   Setting *setting);

/* Lays levels out for the stage's band edge, with no solution. levels_free is due even if it
 * fails. */
Status levels_new(const Setting *setting, Levels *levels);

static inline void levels_free(Levels *levels) {
    arena_free(&levels->arena);
}

/* Whether the band edge is still near enough to the one that they were laid out for. */
bool levels_fit(const Levels *levels);

/* The highest total energy that a stage needs. */
double levels_top(const Stage *stage);

/* The coefficients, for the stage's band edge. */
Status levels_integrate(const Levels *levels);

/* Parts of that, for one level. `paths` are over the edges, and `work` has two numbers for each
 * node and population. */
void levels_integrate_edges(const Levels *levels, const FlightPath *paths, int32_t level,
                            double *work);
void levels_set_wall_rates(const Levels *levels, const FlightPath *paths, int32_t level);

/* Assembles and factors every level's matrix. */
Status levels_factor(const Levels *levels);

static inline bool range_holds(Range range, int32_t index) {
    return index >= range.first && index < range.end;
}

static inline Range range_shared(Range a, Range b) {
    return (Range){a.first > b.first ? a.first : b.first, a.end < b.end ? a.end : b.end};
}

/* The levels that both ends of an edge have. */
static inline Range levels_along(const Levels *levels, int32_t edge) {
    return levels->nodes->side[edge] == 0
               ? (Range){0, 0}
               : range_shared(levels->ranges[nodes_edge_start(levels->nodes, edge)],
                              levels->ranges[nodes_edge_end(levels->nodes, edge)]);
}

/* The nodes whose edges along an axis lie within a level's span. */
static inline Range levels_edge_span(const Levels *levels, int32_t level, int32_t axis) {
    return (Range){levels->spans[level].first,
                   levels->spans[level].end - levels->nodes->lattice.offsets[axis]};
}

/* The nodes that have both a level and the one `offset` above it in their spans. */
static inline Range levels_span_with(const Levels *levels, int32_t level, int32_t offset) {
    return range_holds((Range){0, levels->count}, level + offset)
               ? range_shared(levels->spans[level], levels->spans[level + offset])
               : (Range){0, 0};
}

/* Passes that sum over levels share the nodes among the threads in pieces. */
enum { PIECE_NODES = 256 };

static inline int32_t levels_pieces(const Levels *levels) {
    return (levels->nodes->count + PIECE_NODES - 1) / PIECE_NODES;
}

static inline Range levels_piece(const Levels *levels, int32_t piece) {
    const int64_t count = levels->nodes->count, pieces = levels_pieces(levels);
    return (Range){(int32_t)(count * piece / pieces), (int32_t)(count * (piece + 1) / pieces)};
}

/* A level's row of one of these planes, to be indexed by node. The others are short for this. */
static inline double *levels_row(const Levels *levels, double *planes, int32_t plane,
                                 int32_t level) {
    return planes + plane * levels->plane + levels->bases[level];
}

static inline double *levels_f(const Levels *levels, int32_t level, int32_t population,
                               int32_t even) {
    return levels_row(levels, levels->f, even * levels->populations + population, level);
}

static inline double *levels_at_node(const Levels *levels, int32_t level, int32_t population,
                                     int32_t column) {
    return levels_row(levels, levels->at_node, population * NODE_COLUMNS + column, level);
}

static inline double *levels_in_box(const Levels *levels, int32_t level, int32_t population,
                                    int32_t column) {
    return levels_row(levels, levels->in_box, population * BOX_COLUMNS + column, level);
}

static inline double *levels_bends(const Levels *levels, int32_t level, int32_t population,
                                   int32_t axis) {
    return levels_row(levels, levels->flights[axis], population * (1 + levels->degrees), level);
}

static inline double *levels_roots(const Levels *levels, int32_t level, int32_t population,
                                   int32_t axis, int32_t degree) {
    return levels_bends(levels, level, population, axis) + (1 + degree / 2) * levels->plane;
}

static inline double levels_energy(const Levels *levels, int32_t level) {
    return levels->lowest + level * levels->table->width;
}

/* The flow along an edge for each unit by which f₀ falls, over the square of its first root. */
static inline double levels_edge_weight(const Nodes *nodes, int32_t edge) {
    return nodes->side[edge] * nodes->length[edge] / 3;
}

/* The occupation that a node's contact sends in. */
static inline double levels_supply(const Levels *levels, int32_t node, int32_t level) {
    const double largest_exponent = 200; /* on levels so far under the band that they are empty */
    const double fermi =
        field_fermi_level(&levels->setting->stage->field, levels->nodes->terminals[node].terminal);
    return exp(fmin(fermi - levels_energy(levels, level), largest_exponent));
}

#endif

/* The Boltzmann equation on levels of total energy H = ε + U, over one stage's nodes. Flight keeps
 * H, so only collisions join the levels. On each, the even harmonics solve a symmetric, positive
 * problem: for every test function φ,
 *
 *     ∫ (L φ)(L f)/(g ν) + ∫ g ν φ f - ∫ φ · gain + ∮ |Ω·n| A φ (f - f_contact) = 0.
 *
 * A node has only the levels from just under its band edge up to its reach. Each is an entry, and
 * a node's entries follow each other. An edge keeps its numbers at the entries of its first node.
 */
#ifndef HOTBAND_SHE_LEVELS_H
#define HOTBAND_SHE_LEVELS_H

#include "drift/stage.h"
#include "numeric/block_cholesky.h"
#include "she/flight.h"

/* What stays while the band edge moves. */
typedef struct {
    Stage *stage;
    const LevelTable *table;
    Expansion expansion;
    LocalRates edge_rates, node_rates;
    /* [node]: NULL, or its boundary's matrix for each axis, to be multiplied by that axis's A */
    double **boundaries;
    bool *mirrors;   /* [node]: a specular wall holds the harmonics that it negates at zero */
    bool rough;      /* whether any wall is not specular */
    Lattice lattice; /* that the harmonics couple on */
    int32_t *order;  /* of elimination */
    double *reach;   /* [node]: the kinetic energy up to which it needs levels */
} Setting;

/* What a sweep takes from the other levels: `column` of the box at the upper level of the two,
 * times `factor`, times the occupation of `population`, `offset` levels up. */
typedef struct {
    int32_t population, offset, column, degree;
    double factor;
} Inflow;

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
    int32_t populations, evens, odds;
    bool directed; /* an exchange reaches beyond degree 0 */

    double lowest; /* level j starts at lowest + j · width */
    int32_t count;
    int32_t *first, *starts; /* as NodalSpectra's */
    int64_t entries;
    double *laid_out;       /* [node]: the band edge that they were chosen for */
    Range *spans;           /* [level]: the nodes that have it lie within this */
    BlockCholesky *systems; /* [level][population] */
    Inflows isotropic[MAX_POPULATIONS], even[MAX_POPULATIONS], odd[MAX_POPULATIONS];

    /* From the band edge, by levels_integrate. Each is [entry] and then as noted. */
    double *integrated; /* [node] alone: the band edge itself */
    double *at_node;    /* the table's `node`, at the node's own band edge */
    double *in_box;     /* its `box`, integrated over the box */
    double *loss;       /* [population]: the flow to other levels and populations, over f */
    Range *parents;     /* the entries whose ionisation leaves carriers here; NULL without it */
    double *flights[2]; /* [population][bend, then the root of each odd degree] */
    /* If directed: the table's `edge`, and 1/√(g ν) as [population][odd degree]. */
    double *on_edge[2], *odd_scales[2];
    double *wall_rates[2]; /* [population]; NULL unless order 1 meets a rough wall */

    /* The solution. If directed, it goes on with each axis's w, as [entry][population][odd]. */
    double *f; /* [entry][population][even] */
    int64_t solution_size;
    double *w[2];
    double *lags[2]; /* the part of w that came from other levels */
    /* [entry][population]: the flow along the edge that is not f₀'s own diffusion */
    double *drifts[2];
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
void levels_integrate(const Levels *levels);
void levels_add_wall_rates(const Levels *levels);

/* Assembles and factors every level's matrix. */
Status levels_factor(const Levels *levels);

static inline Range levels_at(const Levels *levels, int32_t node) {
    return (Range){levels->first[node],
                   levels->first[node] + levels->starts[node + 1] - levels->starts[node]};
}

/* Those that both ends have. */
static inline Range levels_along(const Levels *levels, int32_t edge) {
    if (levels->nodes->side[edge] == 0)
        return (Range){0, 0};
    const Range a = levels_at(levels, nodes_edge_start(levels->nodes, edge));
    const Range b = levels_at(levels, nodes_edge_end(levels->nodes, edge));
    return (Range){a.first > b.first ? a.first : b.first, a.end < b.end ? a.end : b.end};
}

static inline bool range_holds(Range range, int32_t index) {
    return index >= range.first && index < range.end;
}

static inline int64_t levels_entry(const Levels *levels, int32_t node, int32_t level) {
    return (int64_t)levels->starts[node] + level - levels->first[node];
}

/* The index of a level and population among a node's, in arrays that are [entry][population]. */
static inline int64_t levels_slot(const Levels *levels, int32_t node, int32_t level,
                                  int32_t population) {
    return levels_entry(levels, node, level) * levels->populations + population;
}

static inline double levels_energy(const Levels *levels, int32_t level) {
    return levels->lowest + level * levels->table->width;
}

/* An edge's bend and roots, or NULL where nothing flies along it. */
static inline const double *levels_flight(const Levels *levels, int32_t edge, int32_t level,
                                          int32_t population) {
    const int32_t node = nodes_edge_start(levels->nodes, edge);
    if (!range_holds(levels_at(levels, node), level))
        return NULL;
    const double *flight =
        levels->flights[nodes_edge_axis(levels->nodes, edge)] +
        levels_slot(levels, node, level, population) * (1 + levels->setting->expansion.odd_degrees);
    return flight[1] > 0 ? flight : NULL;
}

/* The flow along an edge for each unit by which f₀ falls. */
static inline double flight_conductance(const Nodes *nodes, int32_t edge, const double *flight) {
    return nodes->side[edge] * nodes->length[edge] / 3 * flight[1] * flight[1];
}

/* The occupation that a node's contact sends in. */
static inline double levels_supply(const Levels *levels, int32_t node, int32_t level) {
    const double largest_exponent = 200; /* on levels so far under the band that they are empty */
    const double fermi =
        field_fermi_level(&levels->setting->stage->field, levels->nodes->terminals[node].terminal);
    return exp(fmin(fermi - levels_energy(levels, level), largest_exponent));
}

#endif

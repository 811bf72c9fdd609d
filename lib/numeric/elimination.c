#include "numeric/elimination.h"

#include <amd.h>

typedef struct {
    int32_t node, link; /* the link as Elimination.links has it, for a column at `node` */
} Neighbour;

static int32_t list_neighbours(const Lattice *lattice, int32_t node,
                               Neighbour neighbours[2 * LATTICE_MAX_SLOTS]) {
    int32_t count = 0;
    for (int32_t slot = 0; slot < lattice->slots; slot++) {
        const int32_t offset = lattice->offsets[slot], link = slot * lattice->nodes + node;
        if (lattice->joined[link])
            neighbours[count++] = (Neighbour){node + offset, 2 * link + 1};
        if (node >= offset && lattice->joined[link - offset])
            neighbours[count++] = (Neighbour){node - offset, 2 * (link - offset)};
    }
    return count;
}

Status elimination_order(Arena *arena, const Lattice *lattice, int32_t **order) {
    SCOPED_ARENA(scratch);
    ALLOCATE(arena, *order, lattice->nodes);
    for (int32_t node = 0; node < lattice->nodes; node++)
        (*order)[node] = node;
    if (lattice->slots == 1)
        return STATUS_OK;
    int32_t *starts = NULL, *rows = NULL;
    ALLOCATE(&scratch, starts, lattice->nodes + 1);
    ALLOCATE(&scratch, rows, 2 * (int64_t)lattice->slots * lattice->nodes);
    for (int32_t node = 0; node < lattice->nodes; node++) {
        Neighbour neighbours[2 * LATTICE_MAX_SLOTS];
        const int32_t count = list_neighbours(lattice, node, neighbours);
        for (int32_t i = 0; i < count; i++)
            rows[starts[node] + i] = neighbours[i].node;
        starts[node + 1] = starts[node] + count;
    }
    if (amd_order(lattice->nodes, starts, rows, *order, NULL, NULL) < AMD_OK)
        return FAILED("out of memory ordering %d nodes; use a coarser mesh", lattice->nodes);
    return STATUS_OK;
}

typedef struct {
    const Lattice *lattice;
    Elimination *pattern;
    int32_t lowest, span; /* the nodes' numbers lie in this range */
    int32_t *ranks;       /* [node - lowest]: its column plus 1, or 0 if it is left out */
    int32_t *parents, *marks;
    int32_t *ends; /* [column]: one past its last block so far */
} Analysis;

/* Row k has a block in every column on the elimination tree's paths from its earlier neighbours up
 * to k. The first pass, without `tails`, only counts them. Returns how many there are. */
static int32_t trace_row(const Analysis *analysis, int32_t row, ColumnTail *tails) {
    const Elimination *pattern = analysis->pattern;
    Neighbour neighbours[2 * LATTICE_MAX_SLOTS];
    const int32_t count = list_neighbours(analysis->lattice, pattern->nodes[row], neighbours);
    int32_t found = 0;
    analysis->marks[row] = analysis->parents[row] = row;
    for (int32_t i = 0; i < count; i++) {
        const int32_t place = neighbours[i].node - analysis->lowest;
        const int32_t first =
            place >= 0 && place < analysis->span ? analysis->ranks[place] - 1 : -1;
        if (first < 0 || first > row)
            continue;
        for (int32_t k = first; analysis->marks[k] != row; k = analysis->parents[k], found++) {
            const int32_t block = analysis->ends[k]++;
            analysis->marks[k] = row;
            if (analysis->parents[k] == k)
                analysis->parents[k] = row;
            if (tails) {
                pattern->rows[block] = row;
                pattern->links[block] = NO_LINK;
                tails[found] = (ColumnTail){k, block};
            }
        }
        if (tails)
            pattern->links[analysis->ends[first] - 1] = neighbours[i].link;
    }
    return found;
}

static Status start_analysis(Arena *scratch, Analysis *analysis) {
    const Elimination *pattern = analysis->pattern;
    int32_t highest = 0;
    analysis->lowest = pattern->count > 0 ? pattern->nodes[0] : 0;
    for (int32_t k = 0; k < pattern->count; k++) {
        analysis->lowest =
            pattern->nodes[k] < analysis->lowest ? pattern->nodes[k] : analysis->lowest;
        highest = pattern->nodes[k] > highest ? pattern->nodes[k] : highest;
    }
    analysis->span = highest - analysis->lowest + 1;
    ALLOCATE(scratch, analysis->ranks, analysis->span + 3 * (int64_t)pattern->count);
    analysis->parents = analysis->ranks + analysis->span;
    analysis->marks = analysis->parents + pattern->count;
    analysis->ends = analysis->marks + pattern->count;
    for (int32_t k = 0; k < pattern->count; k++)
        analysis->ranks[pattern->nodes[k] - analysis->lowest] = k + 1;
    return STATUS_OK;
}

Status elimination_analyse(Arena *arena, const Lattice *lattice, const int32_t *nodes,
                           int32_t count, Elimination *elimination) {
    SCOPED_ARENA(scratch);
    Analysis analysis = {.lattice = lattice, .pattern = elimination};
    *elimination = (Elimination){.count = count, .nodes = nodes};
    TRY(start_analysis(&scratch, &analysis));
    ALLOCATE(arena, elimination->starts, 2 * ((int64_t)count + 1));
    elimination->row_starts = elimination->starts + count + 1;
    int64_t blocks = count;
    for (int32_t row = 0; row < count; row++)
        blocks += trace_row(&analysis, row, NULL);
    if (blocks > INT32_MAX)
        return FAILED("the factors of %d nodes are too large; use a coarser mesh", count);
    ALLOCATE(arena, elimination->rows, 2 * blocks);
    ALLOCATE(arena, elimination->tails, blocks - count);
    elimination->links = elimination->rows + blocks;
    for (int32_t k = 0; k < count; k++) {
        elimination->starts[k + 1] = elimination->starts[k] + 1 + analysis.ends[k];
        elimination->rows[elimination->starts[k]] = k;
        analysis.ends[k] = elimination->starts[k] + 1;
    }
    for (int32_t row = 0; row < count; row++) {
        const int32_t first = elimination->row_starts[row];
        elimination->row_starts[row + 1] =
            first + trace_row(&analysis, row, elimination->tails + first);
    }
    return STATUS_OK;
}

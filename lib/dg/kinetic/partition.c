#include "dg/kinetic/partition.h"

#include "parallel/ranks.h"

static int32_t column_of(const Grid *grid, int32_t cell) {
    return grid_position(grid, grid->tile_of[cell], 0);
}

/* The cells in the same column as this one. */
static CellRange column_around(const Grid *grid, int32_t cell) {
    CellRange range = {cell, cell};
    while (range.first > 0 && column_of(grid, range.first - 1) == column_of(grid, cell))
        range.first--;
    while (range.end < grid->cell_count && column_of(grid, range.end) == column_of(grid, cell))
        range.end++;
    return range;
}

static int32_t first_cell(const Grid *grid, int32_t rank) {
    const int32_t even_share = (int32_t)((int64_t)grid->cell_count * rank / ranks_count());
    return even_share == grid->cell_count ? even_share : column_around(grid, even_share).first;
}

CellRange partition_owned(const Grid *grid, int32_t rank) {
    return (CellRange){first_cell(grid, rank), first_cell(grid, rank + 1)};
}

Status partition_new(const Grid *grid, Partition *partition) {
    for (int32_t rank = 0; rank < ranks_count(); rank++)
        if (first_cell(grid, rank) == first_cell(grid, rank + 1))
            return INVALID("%d ranks are too many for %d cells along x; use fewer", ranks_count(),
                           grid->axes[0].cells);
    const CellRange owned = partition_owned(grid, ranks_self());
    *partition = (Partition){owned, owned, {{owned.first, owned.first}, {owned.end, owned.end}}};
    if (owned.first > 0) {
        partition->stored.first = column_around(grid, owned.first - 1).first;
        partition->border[LOW] = column_around(grid, owned.first);
    }
    if (owned.end < grid->cell_count) {
        partition->stored.end = column_around(grid, owned.end).end;
        partition->border[HIGH] = column_around(grid, owned.end - 1);
    }
    return STATUS_OK;
}

void partition_share(const Partition *partition, int64_t cell_size, double *values) {
    const CellRange halo[2] = {{partition->stored.first, partition->owned.first},
                               {partition->owned.end, partition->stored.end}};
    Slice outgoing[2], incoming[2];
    for (int32_t side = LOW; side <= HIGH; side++) {
        const CellRange border = partition->border[side];
        outgoing[side].values = values + (border.first - partition->stored.first) * cell_size;
        outgoing[side].count = (border.end - border.first) * cell_size;
        incoming[side].values = values + (halo[side].first - partition->stored.first) * cell_size;
        incoming[side].count = (halo[side].end - halo[side].first) * cell_size;
    }
    ranks_trade(outgoing, incoming);
}

/* Which cells this rank works on: whole columns of the grid, with a halo column on either side. */
#ifndef HOTBAND_DG_KINETIC_PARTITION_H
#define HOTBAND_DG_KINETIC_PARTITION_H

#include "device/grid.h"

typedef struct {
    int32_t first, end; /* cells; `end` is one past the last */
} CellRange;

typedef struct {
    CellRange owned, stored;
    CellRange border[2]; /* the owned columns that are the halos of the ranks before and after */
} Partition;

/* The cells of any rank. */
CellRange partition_owned(const Grid *grid, int32_t rank);

Status partition_new(const Grid *grid, Partition *partition);

/* Fills the halo of a vector that has `cell_size` numbers for each stored cell. */
void partition_share(const Partition *partition, int64_t cell_size, double *values);

#endif

/* The processes that share a run. The ordinary build has one; lib/parallel/mpi implements the same
 * functions on MPI. Every rank must make the same calls, apart from sends and receives. */
#ifndef HOTBAND_PARALLEL_RANKS_H
#define HOTBAND_PARALLEL_RANKS_H

#include "base/status.h"

#include <stdint.h>

typedef struct {
    double *values;
    int64_t count;
} Slice;

void ranks_start(void);

/* If only some ranks have failed, this ends them all. */
void ranks_finish(Status status);

int32_t ranks_count(void);
int32_t ranks_self(void);

/* In place, giving every rank the result. */
void ranks_sum(double *values, int64_t count);
double ranks_max(double value);

/* Trades with the ranks before (index 0) and after (1) this one. Empty slices are skipped. */
void ranks_trade(const Slice outgoing[2], const Slice incoming[2]);

/* Copies a slice from one rank to the same slice of rank 0. Those two call it. */
void ranks_collect(int32_t from, Slice slice);

#endif

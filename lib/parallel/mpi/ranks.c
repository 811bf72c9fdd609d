#include "parallel/ranks.h"

#include <mpi.h>
#include <stdbool.h>
#include <time.h>

/* For the closing barrier alone, which must not be matched with a collective of the run. */
static MPI_Comm closing;

void ranks_start(void) {
    int provided = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &closing);
}

static bool all_arrive_within(double seconds) {
    MPI_Request request;
    MPI_Ibarrier(closing, &request);
    const double deadline = MPI_Wtime() + seconds;
    int arrived = 0;
    while (!arrived && MPI_Wtime() < deadline) {
        MPI_Test(&request, &arrived, MPI_STATUS_IGNORE);
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
    return arrived;
}

void ranks_finish(Status status) {
    const double patience = 5, for_ever = 1e9; /* seconds */
    if (!all_arrive_within(status == STATUS_OK ? for_ever : patience))
        MPI_Abort(MPI_COMM_WORLD, (int)status);
    MPI_Finalize();
}

int32_t ranks_count(void) {
    int count = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return count;
}

int32_t ranks_self(void) {
    int self = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &self);
    return self;
}

void ranks_sum(double *values, int64_t count) {
    MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
}

double ranks_max(double value) {
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    return value;
}

void ranks_trade(const Slice outgoing[2], const Slice incoming[2]) {
    MPI_Request requests[4];
    for (int32_t side = 0; side < 2; side++) {
        const int other = ranks_self() + 2 * side - 1;
        MPI_Irecv(incoming[side].values, (int)incoming[side].count, MPI_DOUBLE,
                  incoming[side].count > 0 ? other : MPI_PROC_NULL, 0, MPI_COMM_WORLD,
                  &requests[side]);
        MPI_Isend(outgoing[side].values, (int)outgoing[side].count, MPI_DOUBLE,
                  outgoing[side].count > 0 ? other : MPI_PROC_NULL, 0, MPI_COMM_WORLD,
                  &requests[2 + side]);
    }
    MPI_Waitall(4, requests, MPI_STATUSES_IGNORE);
}

void ranks_collect(int32_t from, Slice slice) {
    if (ranks_self() == from) /* synchronous, so that rank 0 never buffers what is to come */
        MPI_Ssend(slice.values, (int)slice.count, MPI_DOUBLE, 0, 1, MPI_COMM_WORLD);
    else
        MPI_Recv(slice.values, (int)slice.count, MPI_DOUBLE, from, 1, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
}

/* One process: every result is already where it is wanted. */
#include "parallel/ranks.h"

void ranks_start(void) {
}

void ranks_finish(Status status) {
    (void)status;
}

int32_t ranks_count(void) {
    return 1;
}

int32_t ranks_self(void) {
    return 0;
}

void ranks_sum(double *values, int64_t count) { // NOLINT(readability-non-const-parameter)
    (void)values;
    (void)count;
}

double ranks_max(double value) {
    return value;
}

void ranks_trade(const Slice outgoing[2], const Slice incoming[2]) {
    (void)outgoing;
    (void)incoming;
}

void ranks_collect(int32_t from, Slice slice) {
    (void)from;
    (void)slice;
}

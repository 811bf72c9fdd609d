/* What threads are worth. */
#ifndef HOTBAND_PARALLEL_THREADS_H
#define HOTBAND_PARALLEL_THREADS_H

#include <math.h>
#include <stdint.h>

/* How many times as fast as one so many threads are taken to be: two have measured 1.6. */
static inline double threads_speed_up(int32_t threads) {
    return pow(threads, 0.7);
}

#endif

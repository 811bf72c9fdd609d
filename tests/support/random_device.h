/* Seeded random 1D devices, over the whole range that the steady solver is meant for. */
#ifndef HOTBAND_TESTS_SUPPORT_RANDOM_DEVICE_H
#define HOTBAND_TESTS_SUPPORT_RANDOM_DEVICE_H

#include <stdint.h>

typedef struct {
    char text[1024]; /* a case with no mesh */
    double bias;
} RandomDevice;

/* Three or five layers, alternately 1e17–1e20 cm⁻³ and 50–500 nm, and 1e14–1e17 cm⁻³ and
 * 10 nm–5 µm; 77–500 K; -3 to 3 V; either silicon and either kind of contact. Each quantity is at
 * one end of its range one time in five, and one bias in ten is 0. */
RandomDevice random_device(uint32_t seed);

#endif

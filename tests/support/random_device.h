/* Seeded devices for tests of robustness. A tenth of the draws lie on each end of a range. */
#ifndef HOTBAND_TESTS_SUPPORT_RANDOM_DEVICE_H
#define HOTBAND_TESTS_SUPPORT_RANDOM_DEVICE_H

#include <stdint.h>

typedef enum {
    /* Three or five layers, alternately 1e17–1e20 cm⁻³ and 50–500 nm, and 1e14–1e17 cm⁻³ and
     * 10 nm–5 µm; 77–500 K; up to ±3 V, and 0 one time in ten; either silicon and either kind of
     * contact. */
    DEVICES_DIODES,
    /* silicon-full with thermal contacts: one to six layers of 10 nm–2 µm and 1e15–1e19 cm⁻³, at
     * the contacts too, up to ±4 V, and a third of them at 77 K. */
    DEVICES_WIDE,
    /* Three or five layers, alternately 50–300 nm of 5e16–1e18 cm⁻³ and 50 nm–2 µm of
     * 1e14–3e16 cm⁻³; 77–500 K; up to ±3 V. Half are GaAs. The rest are silicon-full along 100 or
     * 110, with ten times the doping. */
    DEVICES_VALLEYS,
    /* Seeds 2n - 1 and 2n are one transistor, on and off, at 250–400 K with 0.05–1 V on its drain.
     * Four in five are n-MOSFETs: gates of 50 nm–1 µm, oxides of 1.5–6 nm, bodies of 1e17–3e18 cm⁻³
     * and implants of 1e19–1e20 cm⁻³ that reach 20–80 nm down, but under half the gate's length.
     * The rest are GaAs MESFETs: gates of 200 nm–1 µm, on 5e16–4e17 cm⁻³ that 0.6–1.3 V deplete. */
    DEVICES_TRANSISTORS,
    /* One to five layers of 20 nm–2 µm and 1e15–3e18 cm⁻³, n or p, with at least one p layer or
     * Schottky contact of 0.3–0.9 eV; either silicon, GaAs or GaN; 77–500 K; from 30 V in reverse
     * to 1 V. Seeds 2n - 1 and 2n are each other's mirror images. */
    DEVICES_JUNCTIONS,
    /* The transistors, with impact ionisation in the MOSFETs, whose drains go to 3.3 V and whose
     * gates go from off to 2.5 V above the threshold. */
    DEVICES_HOT_TRANSISTORS,
} DeviceSet;

/* NULL-terminated, in the enum's order. */
extern const char *const DEVICE_SET_NAMES[7];

typedef struct {
    char text[1024]; /* a case with no mesh */
    double bias;
} RandomDevice;

RandomDevice random_device(DeviceSet set, uint32_t seed);

#endif

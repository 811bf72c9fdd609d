#include "support/random_device.h"

#include "base/arena.h"
#include "base/constants.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

const char *const DEVICE_SET_NAMES[7] = {
    "diodes", "wide", "valleys", "transistors", "junctions", "hot-transistors", NULL};

static double between(const gsl_rng *random, double low, double high) {
    return low + (high - low) * fmin(fmax(1.25 * gsl_rng_uniform(random) - 0.125, 0), 1);
}

static double log_between(const gsl_rng *random, double low, double high) {
    return exp(between(random, log(low), log(high)));
}

static void add_layer(RandomDevice *device, double thickness, double doping) {
    const size_t length = strlen(device->text);
    snprintf(device->text + length, sizeof device->text - length, "layer = %.0f nm %.2e cm-3\n",
             thickness, doping);
}

static RandomDevice draw_diode(const gsl_rng *random) {
    RandomDevice device = {.bias = round(between(random, -300, 300)) / 100};
    if (gsl_rng_uniform_int(random, 10) == 0)
        device.bias = 0;
    const char *material = gsl_rng_uniform_int(random, 2) ? "silicon" : "silicon-full";
    const char *contacts = gsl_rng_uniform_int(random, 2) ? "thermal" : "neutral";
    snprintf(device.text, sizeof device.text,
             "[device]\nmaterial = %s\ncontacts = %s\ntemperature = %.0f K\n", material, contacts,
             between(random, 77, 500));
    const int32_t layers = gsl_rng_uniform_int(random, 2) ? 3 : 5;
    for (int32_t i = 0; i < layers; i++) {
        const double thickness =
            i % 2 ? log_between(random, 10, 5000) : log_between(random, 50, 500);
        add_layer(&device, thickness,
                  i % 2 ? log_between(random, 1e14, 1e17) : log_between(random, 1e17, 1e20));
    }
    return device;
}

static RandomDevice draw_wide(const gsl_rng *random) {
    RandomDevice device = {.bias = round(between(random, -400, 400)) / 100};
    snprintf(device.text, sizeof device.text,
             "[device]\nmaterial = silicon-full\ntemperature = %.0f K\n",
             gsl_rng_uniform_int(random, 4) == 0 ? 77 : between(random, 77, 500));
    for (unsigned long layers = 1 + gsl_rng_uniform_int(random, 6); layers > 0; layers--) {
        const double thickness = log_between(random, 10, 2000);
        add_layer(&device, thickness, log_between(random, 1e15, 1e19));
    }
    return device;
}

static RandomDevice draw_valleys(const gsl_rng *random) {
    static const char *const CRYSTALS[] = {"gaas", "gaas", "silicon-full\norientation = 100",
                                           "silicon-full\norientation = 110"};
    RandomDevice device = {.bias = round(between(random, -300, 300)) / 100};
    const unsigned long crystal = gsl_rng_uniform_int(random, COUNT_OF(CRYSTALS));
    const double scale = crystal < 2 ? 1 : 10;
    snprintf(device.text, sizeof device.text, "[device]\nmaterial = %s\ntemperature = %.0f K\n",
             CRYSTALS[crystal], between(random, 77, 500));
    const int32_t layers = gsl_rng_uniform_int(random, 2) ? 3 : 5;
    for (int32_t i = 0; i < layers; i++) {
        const double thickness = log_between(random, 50, i % 2 ? 2000 : 300);
        add_layer(&device, thickness,
                  scale *
                      (i % 2 ? log_between(random, 1e14, 3e16) : log_between(random, 5e16, 1e18)));
    }
    return device;
}

enum { MOST_LAYERS = 5 };

typedef struct {
    int32_t count;
    double thickness[MOST_LAYERS], doping[MOST_LAYERS]; /* nm, and donors less acceptors */
    double barriers[2];                                 /* eV at the two ends, or 0 */
} Stack;

/* Whether electrons that come from the right would have to leave a p layer or a metal. */
static bool blocks_negative_bias(const Stack *stack) {
    bool blocks = stack->barriers[1] > 0, n_to_the_left = false;
    for (int32_t i = 0; i < stack->count; i++) {
        blocks |= n_to_the_left && stack->doping[i] < 0;
        n_to_the_left |= stack->doping[i] > 0;
    }
    return blocks;
}

static Stack mirror(const Stack *stack) {
    Stack image = {stack->count, .barriers = {stack->barriers[1], stack->barriers[0]}};
    for (int32_t i = 0; i < stack->count; i++) {
        image.thickness[i] = stack->thickness[stack->count - 1 - i];
        image.doping[i] = stack->doping[stack->count - 1 - i];
    }
    return image;
}

static Stack draw_stack(const gsl_rng *random) {
    for (;;) {
        Stack stack = {.count = 1 + (int32_t)gsl_rng_uniform_int(random, MOST_LAYERS)};
        for (int32_t i = 0; i < stack.count; i++) {
            stack.thickness[i] = log_between(random, 20, 2000);
            stack.doping[i] = log_between(random, 1e15, 3e18);
            stack.doping[i] *= gsl_rng_uniform(random) < 0.4 ? -1 : 1;
        }
        for (int32_t end = 0; end < 2; end++)
            if (stack.doping[end * (stack.count - 1)] > 0 && gsl_rng_uniform(random) < 0.35)
                stack.barriers[end] = between(random, 0.3, 0.9);
        const Stack image = mirror(&stack);
        if (blocks_negative_bias(&stack))
            return stack;
        if (blocks_negative_bias(&image))
            return image;
    }
}

static RandomDevice draw_junction(const gsl_rng *random, bool mirrored) {
    static const char *const MATERIALS[] = {
        "silicon", "silicon-full", "silicon-full\nimpact_ionisation = on", "gaas", "gaas", "gan"};
    RandomDevice device = {.bias = gsl_rng_uniform_int(random, 3) ? -log_between(random, 0.1, 30)
                                                                  : between(random, 0.05, 1)};
    const char *material = MATERIALS[gsl_rng_uniform_int(random, COUNT_OF(MATERIALS))];
    size_t length = (size_t)snprintf(device.text, sizeof device.text,
                                     "[device]\nmaterial = %s\ntemperature = %.0f K\n", material,
                                     between(random, 77, 500));
    Stack stack = draw_stack(random);
    if (mirrored) {
        stack = mirror(&stack);
        device.bias = -device.bias;
    }
    for (int32_t i = 0; i < stack.count; i++)
        length += (size_t)snprintf(device.text + length, sizeof device.text - length,
                                   "layer = %.0f nm %.2e cm-3%s\n", stack.thickness[i],
                                   fabs(stack.doping[i]), stack.doping[i] < 0 ? " acceptors" : "");
    for (int32_t end = 0; end < 2; end++)
        if (stack.barriers[end] > 0)
            length += (size_t)snprintf(device.text + length, sizeof device.text - length,
                                       "[contact %s]\nbarrier = %.2f eV\n", end ? "right" : "left",
                                       stack.barriers[end]);
    return device;
}

/* Lengths are in nm. The gate is this many volts above a long channel's threshold. */
static void write_mosfet(const gsl_rng *random, double voltage, bool ionises,
                         RandomDevice *device) {
    const double temperature = between(random, 250, 400);
    const double gate = round(log_between(random, 50, 1000)), end = gate + 140;
    const double oxide = round(between(random, 15, 60)) / 10;
    const double body = log_between(random, 1e17, 3e18), peak = log_between(random, 1e19, 1e20);
    const double depth = fmin(between(random, 20, 80), gate / 2);
    const double straggle = depth / sqrt(2 * log(peak / body));
    const double specular = gsl_rng_uniform_int(random, 2) ? 1 : 0.9;
    /* The charge that 1 V depletes, over the oxide's capacitance. */
    const double threshold =
        sqrt(2e6 * ELEMENTARY_CHARGE * body * 11.7 / VACUUM_PERMITTIVITY) * 1e-9 * oxide / 3.9 +
        thermal_voltage_at(temperature) * log(body / peak);
    const double top = 250;
    snprintf(device->text, sizeof device->text,
             "[device]\nmaterial = silicon-full\ntemperature = %.0f K\nwalls = %g specular\n%s"
             "[parameters]\ntop = %g nm\nend = %g nm\npeak = %.2e cm-3\nstraggle = %.1f nm\n"
             "spread = %.1f nm\ngate_end = %g nm\noxide_end = %g nm\noxide_top = %g nm\n"
             "[region body]\nx = 0 nm to $end\ny = 0 nm to $top\nacceptors = %.2e cm-3\n"
             "[region oxide]\ntype = oxide\nx = 40 nm to $oxide_end\ny = $top to $oxide_top\n"
             "permittivity = 3.9\n"
             "[implant source]\ndonors = $peak\nx = 0 to 70 nm\ny = $top\nstraggle = $straggle\n"
             "lateral_straggle = $spread\n"
             "[implant drain]\ndonors = $peak\nx = $gate_end to $end\ny = $top\n"
             "straggle = $straggle\nlateral_straggle = $spread\n"
             "[contact source]\nx = 0 to 40 nm\ny = $top\n"
             "[contact drain]\nx = $oxide_end to $end\ny = $top\n[contact body]\ny = 0 nm\n"
             "[gate gate]\nx = 70 nm to $gate_end\ny = $oxide_top\nvoltage = %g V\n"
             "work_function_offset = %.2f eV\n",
             temperature, specular, ionises ? "impact_ionisation = on\n" : "", top, end, peak,
             straggle, 0.4 * straggle, gate + 70, gate + 100, top + oxide, body, voltage + 0.4,
             0.4 - threshold);
}

/* The gate is at 0.3 V, or 0.2 V beyond a long channel's pinch-off. */
static void write_mesfet(const gsl_rng *random, bool on, RandomDevice *device) {
    const double temperature = between(random, 250, 400), barrier = 0.7;
    const double gate = round(log_between(random, 200, 1000)), end = gate + 600;
    const double doping = log_between(random, 5e16, 4e17), depleting = between(random, 0.6, 1.3);
    const double top = round(1e9 * sqrt(2 * 12.9 * VACUUM_PERMITTIVITY * depleting /
                                        (1e6 * ELEMENTARY_CHARGE * doping)));
    snprintf(device->text, sizeof device->text,
             "[device]\nmaterial = gaas\ntemperature = %.0f K\n[parameters]\ntop = %g nm\n"
             "[region channel]\nx = 0 to %g nm\ny = 0 nm to $top\ndoping = %.2e cm-3\n"
             "[contact source]\nx = 0 to 150 nm\ny = $top\n"
             "[contact drain]\nx = %g to %g nm\ny = $top\n"
             "[contact gate]\nx = 300 to %g nm\ny = $top\nbarrier = %g eV\nvoltage = %.2f V\n",
             temperature, top, end, doping, end - 150, end, end - 300, barrier,
             on ? 0.3 : barrier - depleting - 0.2);
}

static RandomDevice draw_transistor(const gsl_rng *random, uint32_t seed) {
    RandomDevice device = {.bias = round(between(random, 5, 100)) / 100};
    const bool on = seed % 2 == 1;
    if ((seed + 1) / 2 % 5 == 0)
        write_mesfet(random, on, &device);
    else
        write_mosfet(random, on ? 0.6 : -0.4, false, &device);
    return device;
}

static RandomDevice draw_hot_transistor(const gsl_rng *random, uint32_t seed) {
    RandomDevice device = {.bias = round(between(random, 5, 330)) / 100};
    const double overdrive = between(random, -0.4, 2.5);
    if (seed % 5 == 0)
        write_mesfet(random, overdrive > 0.5, &device);
    else
        write_mosfet(random, overdrive, true, &device);
    return device;
}

RandomDevice random_device(DeviceSet set, uint32_t seed) {
    static RandomDevice (*const DRAW[])(const gsl_rng *) = {draw_diode, draw_wide, draw_valleys};
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    const bool paired = set == DEVICES_TRANSISTORS || set == DEVICES_JUNCTIONS;
    gsl_rng_set(random, paired ? (seed + 1) / 2 : seed);
    const RandomDevice device = set == DEVICES_TRANSISTORS ? draw_transistor(random, seed)
                                : set == DEVICES_JUNCTIONS ? draw_junction(random, seed % 2 == 0)
                                : set == DEVICES_HOT_TRANSISTORS ? draw_hot_transistor(random, seed)
                                                                 : DRAW[set](random);
    gsl_rng_free(random);
    return device;
}

#include "support/devices.h"

#include "dg/view/view.h"

#include "numeric/vector.h"

#include <math.h>
#include <string.h>

State *device_from(const char *case_text, RigOptions options) {
    State *state = NULL;
    assert_ok(rig_state(scratch_arena(), scratch_write("case.ini", case_text), options, &state));
    return state;
}

const char *uneven_diode(const char *settings) {
    return scratch_format(
        "[device]\nmaterial = silicon-full\ntemperature = 300 K\n%s\n"
        "layer = 43 nm 4e17 cm-3\nlayer = 60 nm 3e16 cm-3 permittivity 13\n"
        "layer = 47 nm 2e17 cm-3\n"
        "[mesh]\nx = 9 cells to 80 nm growth 0.9\nx = 8 cells to 150 nm\n"
        "r = 13 cells to 30 growth 1.15\nmu = 3 cells to 0.4\nmu = 2 cells to 1\n",
        settings);
}

const char *notched_transistor(const char *settings) {
    return scratch_format(
        "[device]\nmaterial = silicon-full\ntemperature = 300 K\n%s\n"
        "[region body]\nx = 0 nm to 60 nm\ny = 0 nm to 10 nm\ndoping = 1e17 cm-3\n"
        "[region left]\nx = 0 nm to 20 nm\ny = 10 nm to 20 nm\ndoping = 1e18 cm-3\n"
        "[region notch]\nx = 20 nm to 40 nm\ny = 10 nm to 20 nm\ntype = oxide\npermittivity = 3.9\n"
        "[region right]\nx = 40 nm to 60 nm\ny = 10 nm to 20 nm\ndoping = 5e17 cm-3\n"
        "[contact source]\nx = 0 nm\n[contact drain]\ny = 20 nm\nx = 40 nm to 60 nm\n"
        "[gate gate]\ny = 20 nm\nx = 25 nm to 35 nm\nvoltage = 0.3 V\n"
        "[mesh]\nx = 2 cells to 20 nm\nx = 4 cells to 40 nm\nx = 2 cells to 60 nm\n"
        "y = 2 cells to 10 nm growth 0.7\ny = 2 cells to 20 nm\n"
        "r = 9 cells to 25 growth 1.2\nmu = 3 cells to 1\nphi = 4 cells\n",
        settings);
}

const char *device_in(const char *material, const char *case_text) {
    return scratch_format("[device]\nmaterial = %s\n%s", material,
                          strstr(case_text, "temperature"));
}

double *device_vector(const State *state) {
    double *vector = NULL;
    assert_ok(vector_new(scratch_arena(), state->kinetics.size, &vector));
    return vector;
}

double device_distance(const State *state, const double *values, const double *expected) {
    double difference = 0, size = 0;
    for (int64_t i = 0; i < state->kinetics.size; i++) {
        assert_true(isfinite(values[i]) && isfinite(expected[i]));
        difference = fmax(difference, fabs(values[i] - expected[i]));
        size = fmax(size, fabs(expected[i]));
    }
    return difference / size;
}

const Solution *solution_of(const State *state) {
    const Solution *solution = NULL;
    assert_ok(view_new(scratch_arena(), state, &solution));
    return solution;
}

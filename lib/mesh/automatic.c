#include "mesh/automatic.h"

#include <math.h>

const char *const ACCURACY_NAMES[4] = {"draft", "normal", "fine", NULL};

double automatic_coarseness(Accuracy accuracy, const Case *device) {
    static const double BY_DIMENSIONS[2][3] = {{2.2, 1, 0.5}, {3, 2, 1.4}};
    return BY_DIMENSIONS[device->dimensions - 1][accuracy];
}

double automatic_voltage(MeshGoal goal, const Case *device) {
    double largest = fabs(goal.max_bias);
    for (int32_t terminal = 0; terminal < device->terminal_count; terminal++)
        largest = fmax(largest, fabs(device->edges[terminal].voltage));
    double level = 1; /* 1, 2, 3, 5, 8, 12, ... */
    while (level < largest * (1 - 1e-9))
        level = ceil(1.5 * level);
    return level;
}

/* The flux onto a line from its lower side is ½ A ⟨|Ω·n| f_even⟩ plus half the net flux across it.
 */
#include "she/measure.h"

/* A mesh that the user gave may have no face on the line. Then the nearest one stands for it. */
static int32_t nearest_face(const Axis *axis, double position) {
    const int32_t cell = axis_find_cell(axis, position);
    return cell + (position > axis_centre(axis, cell));
}

static bool lies_on(const Nodes *nodes, const Box *line, int32_t node) {
    for (int32_t axis = 0; axis < 2; axis++) {
        const Axis *faces = &nodes->grid->axes[axis];
        const int32_t index = nodes_position(nodes, node, axis);
        if (index < nearest_face(faces, line->low[axis]) ||
            index > nearest_face(faces, line->high[axis]))
            return false;
    }
    return nodes->volume[node] > 0;
}

/* On a surface the carriers come from the semiconductor, wherever that lies. */
static double sense_of_arrival(const Nodes *nodes, int32_t node, int32_t normal) {
    const int32_t before = nodes_edge(nodes, normal, node) - nodes->lattice.offsets[normal];
    return nodes_position(nodes, node, normal) > 0 && nodes->side[before] > 0 ? 1 : -1;
}

static void measure_point(const Levels *levels, int32_t normal, const NodalLinePoint *point) {
    const Range own = levels->ranges[point->node];
    const double *crossing = levels->setting->expansion.crossing[normal];
    const double sense = sense_of_arrival(levels->nodes, point->node, normal);
    for (int32_t level = own.first; level < own.end; level++) {
        for (int32_t p = 0; p < levels->populations; p++) {
            const double area = levels_at_node(levels, level, p, NODE_AREA + normal)[point->node];
            double both_ways = 0;
            for (int32_t e = 0; e < levels->evens; e++)
                both_ways += area * crossing[e] * levels_f(levels, level, p, e)[point->node];
            /* The net flux is the edges', and may exceed what crosses at the node itself. */
            const double net =
                fmax(fmin(she_flux_at(levels, point->node, normal, level, p), fabs(both_ways)),
                     -fabs(both_ways));
            point->flux[level - own.first] += (both_ways + sense * net) / 2;
        }
    }
}

Status she_measure_lines(const Levels *levels, NodalState *state) {
    const Nodes *nodes = levels->nodes;
    const Course *course = levels->setting->stage->course;
    const Case *device = course->problem->device;
    const Axis *axes = nodes->grid->axes;
    state->line_count = device->line_count;
    ALLOCATE(course->arena, state->line_names, device->line_count);
    ALLOCATE(course->arena, state->line_points,
             (int64_t)device->line_count * (axes[0].cells + axes[1].cells + 1));
    for (int32_t line = 0; line < device->line_count; line++) {
        const Box *box = &device->lines[line].line;
        state->line_names[line] = device->lines[line].name;
        for (int32_t node = 0; node < nodes->count; node++) {
            if (!lies_on(nodes, box, node))
                continue;
            NodalLinePoint *point = &state->line_points[state->line_point_count++];
            *point = (NodalLinePoint){line, node, NULL};
            ALLOCATE(course->arena, point->flux,
                     levels->ranges[node].end - levels->ranges[node].first);
            measure_point(levels, box->low[0] == box->high[0] ? 0 : 1, point);
        }
    }
    return STATUS_OK;
}

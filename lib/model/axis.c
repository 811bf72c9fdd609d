#include "model/axis.h"

#include "io/number.h"

#include <math.h>

const char *const AXIS_NAMES[AXIS_COUNT + 1] = {"x", "y", "r", "mu", "phi", NULL};
const int32_t AXIS_MAX_CELLS[AXIS_COUNT] = {100000, 100000, 20000, 1024, 256};

typedef struct {
    int32_t first, cells;
    double growth;
} Run;

static double tolerance(const Axis *axis) {
    return 1e-9 * (axis_end(axis) - axis->faces[0]);
}

static double run_face(double start, double end, Run run, int32_t face) {
    if (run.growth == 1)
        return start + (end - start) * face / run.cells;
    const double rate = log(run.growth);
    return start + (end - start) * (expm1(rate * face) / expm1(rate * run.cells));
}

void axis_fill_run(double *faces, int32_t cells, double end, double growth) {
    for (int32_t i = 1; i < cells; i++)
        faces[i] = run_face(faces[0], end, (Run){0, cells, growth}, i);
    faces[cells] = end;
}

Status axis_uniform(Arena *arena, double start, double end, int32_t cells, Axis *axis) {
    if (cells < 1 || !(start < end))
        return INVALID("an axis cannot have %d cells from %g to %g", cells, start, end);
    double *faces = NULL;
    ALLOCATE(arena, faces, (size_t)cells + 1);
    faces[0] = start;
    axis_fill_run(faces, cells, end, 1);
    *axis = (Axis){cells, faces};
    return STATUS_OK;
}

bool axis_equal(const Axis *a, const Axis *b) {
    if (a->cells != b->cells)
        return false;
    for (int32_t i = 0; a->cells > 0 && i <= a->cells; i++)
        if (!(fabs(a->faces[i] - b->faces[i]) <= tolerance(a)))
            return false;
    return true;
}

int32_t axis_find_cell(const Axis *axis, double position) {
    int32_t low = 0, high = axis->cells;
    while (high - low > 1) {
        const int32_t middle = low + (high - low) / 2;
        if (position < axis->faces[middle])
            high = middle;
        else
            low = middle;
    }
    return low;
}

int32_t axis_find_face(const Axis *axis, double position) {
    if (axis->cells == 0)
        return -1;
    const int32_t cell = axis_find_cell(axis, position);
    const int32_t face = cell + (position > axis_centre(axis, cell));
    return fabs(axis->faces[face] - position) <= tolerance(axis) ? face : -1;
}

static bool reproduces(const Axis *axis, Run run) {
    const double *faces = axis->faces + run.first;
    for (int32_t i = 1; i < run.cells; i++)
        if (!(fabs(run_face(faces[0], faces[run.cells], run, i) - faces[i]) <=
              1e-3 * tolerance(axis)))
            return false;
    return true;
}

static double width_ratio(const Axis *axis, int32_t cell) {
    return axis_width(axis, cell) / axis_width(axis, cell - 1);
}

static Run longest_run(const Axis *axis, int32_t first) {
    int32_t cells = 1;
    while (first + cells < axis->cells &&
           fabs(width_ratio(axis, first + cells) / width_ratio(axis, first + 1) - 1) < 1e-7)
        cells++;
    for (; cells > 1; cells /= 2) {
        const Run even = {first, cells, 1};
        if (reproduces(axis, even))
            return even;
        const double spread = axis_width(axis, first + cells - 1) / axis_width(axis, first);
        const Run growing = {first, cells, round(1e12 * pow(spread, 1.0 / (cells - 1))) / 1e12};
        /* Any two cells grow by some factor, but the second may belong to the next run. */
        if (cells > 2 && growing.growth >= 1 / AXIS_MAX_GROWTH &&
            growing.growth <= AXIS_MAX_GROWTH && reproduces(axis, growing))
            return growing;
    }
    return (Run){first, 1, 1};
}

void axis_write(FILE *stream, AxisName name, const Axis *axis) {
    if (name == AXIS_PHI && axis->cells > 0) {
        fprintf(stream, "phi = %d cells\n", axis->cells);
        return;
    }
    for (int32_t first = 0; first < axis->cells;) {
        const Run run = longest_run(axis, first);
        first += run.cells;
        fprintf(stream, "%s = %d cell%s to %s%s", AXIS_NAMES[name], run.cells,
                run.cells == 1 ? "" : "s", number_text(number_tidy(axis->faces[first])).digits,
                name <= AXIS_Y ? " um" : "");
        if (run.growth != 1)
            fprintf(stream, " growth %s", number_text(run.growth).digits);
        fputc('\n', stream);
    }
}

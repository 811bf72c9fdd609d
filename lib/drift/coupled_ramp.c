/* Reaching the voltages from thermal equilibrium. */
#include "drift/coupled.h"

/* kT: a point on the way need only be a good start for the next. */
static const double WAY_TOLERANCE = 0.3;

/* A start that needs more Newton steps than these is better replaced by a nearer one. */
enum { STEPS_ON_THE_WAY = 12, STEPS_AT_THE_END = 40 };

/* The last two solutions, of which the next is extrapolated. */
typedef struct {
    double shares[2];                         /* of the voltages; [0] is the later */
    double *band_edges[2], *log_densities[2]; /* [node] */
} Path;

static void keep(const Stage *stage, double share, Path *path) {
    *path = (Path){{share, path->shares[0]},
                   {path->band_edges[1], path->band_edges[0]},
                   {path->log_densities[1], path->log_densities[0]}};
    for (int32_t node = 0; node < stage->nodes.count; node++) {
        path->band_edges[0][node] = stage->band_edge[node];
        path->log_densities[0][node] =
            stage->nodes.volume[node] > 0 ? log(stage->density[node]) : 0;
    }
}

/* The quasi-Fermi level that is extrapolated only guides Poisson's equation, so it may call up no
 * more electrons than a few times those there are, or than a node of its own would feel. */
static void predict(Stage *stage, const Path *path, double share) {
    const NodalProblem *problem = stage->course->problem;
    const double span = path->shares[0] - path->shares[1];
    const double reach = span > 0 ? (share - path->shares[0]) / span : 0;
    double voltages[CASE_MAX_TERMINALS] = {0};
    for (int32_t node = 0; node < stage->nodes.count; node++) {
        const double band_edge = path->band_edges[0][node], now = path->log_densities[0][node];
        stage->band_edge[node] = band_edge + reach * (band_edge - path->band_edges[1][node]);
        if (stage->nodes.volume[node] == 0)
            continue;
        const double most =
            fmax(now + 1, log(stage->field.stiffness[node] / stage->nodes.volume[node]));
        stage->density[node] = fmax(
            exp(fmin(now + reach * (now - path->log_densities[1][node]), most)), LEAST_DENSITY);
    }
    for (int32_t terminal = 0; terminal < stage->grid.terminal_count; terminal++)
        voltages[terminal] = share * problem->voltages[terminal];
    field_set_voltages(&stage->field, voltages, stage->band_edge);
    field_screen(&stage->field, stage->band_edge, stage->density);
}

static Status give_up(const Stage *stage, double share) {
    return FAILED("no steady state of drift and diffusion after %d Newton steps, %.0f%% of the way "
                  "to the bias; try a bias nearer to zero, or see with SCHEME=balanced and UNTIL "
                  "whether the device oscillates, as a Gunn diode does",
                  stage->course->newton_steps, 100 * share);
}

Status coupled_ramp(Stage *stage, double tolerance) {
    SCOPED_ARENA(scratch);
    const double first_stride = 4, shortest_stride = 1e-3; /* kT */
    const NodalProblem *problem = stage->course->problem;
    Path path = {.shares = {0, 0}};
    for (int32_t i = 0; i < 2; i++) {
        ALLOCATE(&scratch, path.band_edges[i], stage->nodes.count);
        ALLOCATE(&scratch, path.log_densities[i], stage->nodes.count);
    }
    if (!field_rest(&stage->field, stage->band_edge, stage->density))
        return FAILED("Poisson's equation has no solution at rest on this mesh; check the doping");
    keep(stage, 0, &path);
    double whole = first_stride, stride = first_stride;
    for (int32_t terminal = 0; terminal < stage->grid.terminal_count; terminal++)
        whole = fmax(whole, fabs(problem->voltages[terminal]) / stage->field.thermal_energy);
    for (int32_t tries = 0; path.shares[0] < 1; tries++) {
        if (stride < shortest_stride || tries == problem->max_steps)
            return give_up(stage, path.shares[0]);
        const double share = fmin(path.shares[0] + stride / whole, 1);
        predict(stage, &path, share);
        const NewtonOutcome outcome = share < 1
                                          ? coupled_solve(stage, WAY_TOLERANCE, STEPS_ON_THE_WAY)
                                          : coupled_solve(stage, tolerance, STEPS_AT_THE_END);
        if (problem->verbose)
            fprintf(stderr, "%5.1f%% of the bias: %s in %d Newton steps\n", 100 * share,
                    outcome.converged ? "reached" : "missed", outcome.steps);
        /* A failure costs far more than a success, so it retreats further than it advances. */
        stride = (share - path.shares[0]) * whole *
                 (!outcome.converged                      ? 0.25
                  : outcome.steps <= STEPS_ON_THE_WAY / 3 ? 3
                                                          : 1.5);
        if (outcome.converged)
            keep(stage, share, &path);
    }
    return STATUS_OK;
}

Status coupled_solve_from(Stage *stage, const Stage *other, double tolerance) {
    stage_adopt(stage, other);
    const NewtonOutcome outcome = coupled_solve(stage, tolerance, STEPS_AT_THE_END);
    if (stage->course->problem->verbose)
        fprintf(stderr, "%d by %d cells: %s in %d Newton steps\n", stage->grid.axes[0].cells,
                stage->grid.axes[1].cells, outcome.converged ? "reached" : "missed", outcome.steps);
    return outcome.converged ? STATUS_OK : coupled_ramp(stage, tolerance);
}

#include "run/outcome.h"

#include "parallel/ranks.h"
#include "result/holes.h"
#include "result/ionisation.h"
#include "result/terminals.h"

static void warn_of_flows(const Solution *solution, const Flows *flows) {
    const Grid *grid = &solution->grid;
    if (terminals_current_is_lost(solution, flows))
        warning("the current of %s is below what round-off allows, %.2g A/cm2, so neither its size "
                "nor its sign means anything",
                grid->terminal_names[grid->measured], terminals_round_off(grid, flows));
    if (grid_has_holes(grid))
        holes_warn(solution, flows->through);
}

void outcome_print(const Outcome *outcome) {
    const double tail_limit = 0.005, negative_limit = 1e-3;
    const Solution *solution = outcome->solution;
    const Grid *grid = &solution->grid;
    const Health health = solution->operations->health(solution);
    const double current = grid->bulk ? 0 : terminals_current(solution);
    const Flows flows = grid->bulk ? (Flows){0} : solution->operations->flows(solution);
    const double multiplication = ionisation_multiplication(grid, &flows);
    if (ranks_self() != 0)
        return;
    char place[128];
    if (grid->bulk)
        snprintf(place, sizeof place, "%g kV/cm", solution->voltages[BULK_FIELD]);
    else
        snprintf(place, sizeof place, "%g V, %.6g A/cm2", solution->voltages[solution->swept],
                 current);
    fprintf(stderr, "step: %s: %s; negative share %.1e%s; scheme %s\n", place, outcome->work,
            health.negative, grid_has_holes(grid) ? "; holes are at rest and carry no current" : "",
            outcome->scheme);
    if (!grid->bulk)
        warn_of_flows(solution, &flows);
    if (health.tail > tail_limit)
        warning("%s cuts off the tail: %.2g%% of %s; %s", outcome->tail.cause, 100 * health.tail,
                outcome->tail.place, outcome->tail.remedy);
    /* In silicon holes ionise up to 0.4 times as often, so this many would add some 5% more. */
    if (multiplication > 1.15)
        warning(
            "the current is multiplied %.3g times. The holes leave at once here, but in a real "
            "device they would ionise too and change the field, so it is too low, and breakdown "
            "cannot be seen",
            multiplication);
    if (outcome->caution)
        warning("%s", outcome->caution);
    if (health.negative > negative_limit)
        warning("%.2g%% of the distribution is negative; %s", 100 * health.negative,
                outcome->negative_remedy);
}

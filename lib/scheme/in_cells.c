/* DG as a scheme. */
#include "scheme/tables.h"

#include "dg/run/solve.h"
#include "dg/state/state_file.h"
#include "dg/view/view.h"

static Status prepare(Arena *arena, const Case *device, const Band *band, Prepared *prepared) {
    Operators *operators = NULL;
    ALLOCATE(arena, operators, 1);
    TRY(operators_build(arena, device, band, operators));
    prepared->dg = operators;
    return STATUS_OK;
}

static Status fit(const Prepared *prepared, Case *device) {
    return operators_fit(prepared->dg, device);
}

static Status solve(Arena *arena, const Prepared *prepared, const Job *job, Outcome *outcome) {
    return dg_solve(arena, prepared->dg, job, outcome);
}

static Status store(const char *path, const Solution *solution) {
    return state_save(path, view_state(solution));
}

const SchemeOperations DG_OPERATIONS = {prepare, fit, solve, store};

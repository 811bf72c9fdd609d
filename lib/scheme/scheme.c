#include "scheme/tables.h"

#include "dg/state/state_file.h"
#include "dg/view/view.h"
#include "drift/nodal_file.h"

const SchemeOperations *scheme_operations(Scheme scheme) {
    static const SchemeOperations *const TABLES[SCHEME_COUNT] = {[SCHEME_BALANCED] = &DG_OPERATIONS,
                                                                 [SCHEME_PAPER] = &DG_OPERATIONS,
                                                                 [SCHEME_SHE] = &SHE_OPERATIONS,
                                                                 [SCHEME_DRIFT_DIFFUSION] =
                                                                     &DRIFT_DIFFUSION_OPERATIONS};
    return TABLES[scheme];
}

Status scheme_load_solution(Arena *arena, const char *path, const Solution **solution) {
    SCOPED_ARENA(scratch);
    ArtefactReader *reader = NULL;
    StateKind kind = STATE_OF_CELLS;
    State *state = NULL;
    TRY(solution_file_open(&scratch, path, &reader, &kind));
    if (kind == STATE_OF_NODES)
        return nodal_get(reader, arena, solution);
    TRY(state_get(reader, arena, &state));
    return view_new(arena, state, solution);
}

/* Operators of one scheme decide, as precompute's --scheme outranks the case's. Those that were
 * made with no scheme named leave the choice to the case and the run. */
static Status choose(const Prepared *prepared, const Job *job, SchemeNeeds needs, Scheme *scheme) {
    const char *path = job->request->operators_path;
    if (!prepared->electrons) {
        *scheme = prepared->dg->scheme;
        return STATUS_OK;
    }
    *scheme = prepared->mobility ? SCHEME_DRIFT_DIFFUSION : SCHEME_SHE;
    if (!prepared->dg && !prepared->why_no_dg)
        return STATUS_OK;
    *scheme = scheme_choose(&job->device, needs).scheme;
    if (*scheme == SCHEME_DRIFT_DIFFUSION)
        return INVALID(
            "%s: made with no scheme named, but %s names %s; run precompute on this case", path,
            job->device.path, SCHEME_NAMES[*scheme]);
    if (*scheme != SCHEME_SHE && !prepared->dg)
        return INVALID("%s serves only steady states without admittance, since DG's operators "
                       "could not be made: %s",
                       path, prepared->why_no_dg);
    return STATUS_OK;
}

Status scheme_for_job(const Prepared *prepared, Job *job, const SchemeOperations **operations) {
    const SchemeNeeds needs = {.transient = job->has_transient,
                               .admittance = job->request->admittance != NULL,
                               .bulk = job_is_bulk(job)};
    Scheme scheme = SCHEME_BALANCED;
    TRY(choose(prepared, job, needs, &scheme));
    TRY(scheme_check(&job->device, scheme, needs));
    *operations = scheme_operations(scheme);
    return status_in_context((*operations)->fit(prepared, &job->device),
                             job->request->operators_path);
}

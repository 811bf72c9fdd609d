#include "scheme/prepare.h"

#include "scheme/prepared.h"

/* A steady run must not fail for what only a transient would need. */
static Status add_dg(Arena *arena, const Case *device, const Band *band, Prepared *prepared) {
    Case balanced = *device;
    balanced.scheme = SCHEME_BALANCED;
    const Status status =
        scheme_operations(SCHEME_BALANCED)->prepare(arena, &balanced, band, prepared);
    return status == STATUS_INVALID
               ? arena_format(arena, &prepared->why_no_dg, "%s", status_message())
               : status;
}

Status prepare_operators(const char *path, const Case *device, const Band *band,
                         Preparation preparation) {
    SCOPED_ARENA(scratch);
    Prepared prepared = {.why_no_dg = preparation.why_no_dg};
    Case chosen = *device;
    chosen.scheme = preparation.scheme;
    TRY(scheme_operations(chosen.scheme)->prepare(&scratch, &chosen, band, &prepared));
    if (!prepared.dg && preparation.with_dg && !preparation.why_no_dg)
        TRY(add_dg(&scratch, device, band, &prepared));
    return prepared_save(path, &prepared);
}

#include "scheme/prepare.h"

#include "dg/operator/operators_file.h"

Status prepare_operators(const char *path, const Case *device, const Band *band,
                         Preparation preparation) {
    SCOPED_ARENA(scratch);
    Operators operators;
    Case for_dg = *device;
    for_dg.scheme = preparation.scheme == SCHEME_PAPER ? SCHEME_PAPER : SCHEME_BALANCED;
    TRY(operators_build(&scratch, &for_dg, band, &operators));
    return operators_save(path, &operators);
}

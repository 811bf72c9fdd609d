#include "scheme/prepare.h"

#include "dg/operator/operators.h"

void prepare_write_inputs(FILE *stream, const Case *device, const Band *band,
                          Preparation preparation) {
    Case for_dg = *device;
    for_dg.scheme = preparation.scheme == SCHEME_PAPER ? SCHEME_PAPER : SCHEME_BALANCED;
    operators_write_inputs(stream, &for_dg, band_valley_count(band) > 0);
}

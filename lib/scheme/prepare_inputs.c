/* Apart from the building, so that the pipeline can ask without loading BLAS and OpenMP. */
#include "scheme/prepare.h"

#include "dg/operator/operators.h"
#include "model/conditions.h"
#include "model/schemes.h"

void prepare_write_inputs(FILE *stream, const Case *device, const Band *band,
                          Preparation preparation) {
    const bool has_valleys = band_valley_count(band) > 0;
    const bool on_nodes = scheme_traits(preparation.scheme)->on_nodes;
    if (!on_nodes || (preparation.with_dg && !preparation.why_no_dg)) {
        Case for_dg = *device;
        for_dg.scheme = on_nodes ? SCHEME_BALANCED : preparation.scheme;
        operators_write_inputs(stream, &for_dg, has_valleys);
    } else {
        conditions_write(stream, device, has_valleys);
        fputs("\n[mesh]\n", stream);
    }
    if (on_nodes)
        fprintf(stream, "\n[carrier]\nscheme = %s\ndimensions = %d\n",
                SCHEME_NAMES[preparation.scheme], device->dimensions);
    if (on_nodes && preparation.why_no_dg)
        fprintf(stream, "# No DG: %s\n", preparation.why_no_dg);
}

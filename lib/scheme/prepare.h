/* Making a case's operators: all that a scheme needs which depends on no geometry or bias. */
#ifndef HOTBAND_SCHEME_PREPARE_H
#define HOTBAND_SCHEME_PREPARE_H

#include "band/band.h"
#include "model/case.h"

/* What the operators are to serve. */
typedef struct {
    Scheme scheme; /* that the case's steady runs take */
    /* The rest is for a scheme on nodes that was chosen and not named. DG then still serves the
     * transients and the admittance, on the case's mesh, unless no mesh could be made for it. */
    bool with_dg;
    const char *why_no_dg; /* or NULL */
} Preparation;

/* Builds the operators and saves them; a NULL path is stdout. For DG the case must have its
 * momentum axes. */
Status prepare_operators(const char *path, const Case *device, const Band *band,
                         Preparation preparation);

/* Canonical text of all that they depend on besides the band. It loads neither BLAS nor OpenMP. */
void prepare_write_inputs(FILE *stream, const Case *device, const Band *band,
                          Preparation preparation);

#endif

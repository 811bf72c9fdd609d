/* What a scheme on nodes is asked to solve. */
#ifndef HOTBAND_DRIFT_NODAL_PROBLEM_H
#define HOTBAND_DRIFT_NODAL_PROBLEM_H

#include "model/case.h"
#include "scattering/carrier.h"

typedef struct {
    /* Its `swept` is the measured contact, as grid_build takes it. Its `resolution` and its `lines`
     * count, and its `mesh` does not. */
    const Case *device;
    const Carrier *electrons;
    double voltages[CASE_MAX_TERMINALS];
    int32_t swept;
    double tolerance;  /* step's --tolerance, or NaN for the accuracy's own */
    int32_t max_steps; /* updates of the field on one mesh */
    bool verbose;      /* print each of them on stderr */
} NodalProblem;

#endif

/* Whether a small disturbance of a steady state dies away. */
#ifndef HOTBAND_DG_SOLVER_STABILITY_H
#define HOTBAND_DG_SOLVER_STABILITY_H

#include "dg/solver/newton.h"

/* A disturbance that goes as exp(growth · t) cos(2π frequency · t). */
typedef struct {
    double growth;    /* 1/ps; minus infinity if none was found */
    double frequency; /* cycles per ps */
} Mode;

/* Only electrons that move to upper valleys as the field rises slow down enough to amplify a
 * disturbance. */
bool stability_is_in_doubt(const Kinetics *kinetics);

/* The least damped mode at the solver's field. Changes its shift and preconditioner. */
Status stability_find_mode(Newton *newton, Mode *mode);

#endif

/* Runge–Kutta methods whose first stage is explicit, whose others share one diagonal coefficient,
 * and whose last stage is the result. */
#ifndef HOTBAND_DG_SOLVER_ESDIRK_H
#define HOTBAND_DG_SOLVER_ESDIRK_H

#include <stdint.h>

enum { MAX_STAGES = 6 };

typedef struct {
    int32_t stages, estimate_order; /* the estimated error goes as the step to this power */
    double diagonal, times[MAX_STAGES], weights[MAX_STAGES][MAX_STAGES]; /* below the diagonal */
    double companion[MAX_STAGES]; /* the weights of a result of another order */
} Esdirk;

extern const Esdirk TR_BDF2, FOURTH_ORDER;

#endif

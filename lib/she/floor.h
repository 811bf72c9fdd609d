/* Beside a beam the harmonics ring, and f₀ can come out negative. So it is kept above a share of
 *
 *     (gain + Σ k f₀') / (loss + Σ k),
 *
 * which is what diffusion alone, with the conductances k to the neighbours' f₀', would give it.
 * The balance that follows each sweep takes back the carriers that this adds. */
#ifndef HOTBAND_SHE_FLOOR_H
#define HOTBAND_SHE_FLOOR_H

#include "she/levels.h"

/* `gains` is the right side of f₀'s equation, by node. `work` has two numbers for each node. */
void floor_apply(const Levels *levels, int32_t level, int32_t population, const double *gains,
                 double *work);

#endif

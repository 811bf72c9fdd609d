#include "numeric/legendre.h"

#include <math.h>

/* (l + 1) Qₗ₊₁ = (2l + 1) z Qₗ - l Qₗ₋₁ loses a factor exp(2 l acosh z) of accuracy on the way up.
 * Where that passes a million, the ratios Qₗ/Qₗ₋₁ are found on the way down, which gains the same
 * factor: so they start from 0 at a degree from which it reaches exp(38), or all the digits. */
void legendre_second_kind(double excess, int32_t last, double *values) {
    const double z = 1 + excess, growth = 2 * acosh(z);
    values[0] = 0.5 * log1p(2 / excess);
    if (!(last * growth >= log(1e6))) {
        for (int32_t l = 0; l < last; l++)
            values[l + 1] =
                ((2 * l + 1) * z * values[l] - (l == 0 ? 1 : l * values[l - 1])) / (l + 1);
        return;
    }
    double ratio = 0;
    for (int32_t l = last + (int32_t)ceil(38 / growth); l > 0; l--) {
        ratio = l / ((2 * l + 1) * z - (l + 1) * ratio);
        if (l <= last)
            values[l] = ratio;
    }
    for (int32_t l = 1; l <= last; l++)
        values[l] *= values[l - 1];
}

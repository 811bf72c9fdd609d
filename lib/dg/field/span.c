#include "dg/field/span.h"

#include "base/quadrature.h"

#include <math.h>

Span span_new(double exponent) {
    const Quadrature rule = quadrature_gauss(SPAN_POINTS, -1, 1);
    Span span = {.exponent = exponent};
    double total = 0, variance = 0;
    for (int32_t i = 0; i < SPAN_POINTS; i++) {
        span.point[i] = rule.point[i];
        span.plain[i] = rule.weight[i] / 2;
        span.weighted[i] = span.plain[i] * exp(exponent * span.point[i] - fabs(exponent));
        total += span.weighted[i];
    }
    span.log_mean = log(total) + fabs(exponent);
    for (int32_t i = 0; i < SPAN_POINTS; i++) {
        span.weighted[i] /= total;
        span.centre += span.weighted[i] * span.point[i];
    }
    for (int32_t i = 0; i < SPAN_POINTS; i++)
        variance += span.weighted[i] * pow(span.point[i] - span.centre, 2);
    span.spread = sqrt(variance);
    return span;
}

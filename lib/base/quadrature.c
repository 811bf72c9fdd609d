#include "base/quadrature.h"

#include <gsl/gsl_integration.h>

Quadrature quadrature_gauss(int32_t count, double low, double high) {
    Quadrature rule = {.count = count};
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc((size_t)count);
    for (int32_t i = 0; i < count; i++)
        gsl_integration_glfixed_point(low, high, (size_t)i, &rule.point[i], &rule.weight[i], table);
    gsl_integration_glfixed_table_free(table);
    return rule;
}

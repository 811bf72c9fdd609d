#ifndef HOTBAND_TESTS_SUPPORT_RELATIVE_H
#define HOTBAND_TESTS_SUPPORT_RELATIVE_H

#include <math.h>

/* A cmocka assertion in double precision, which NaN fails. */
#define assert_within(value, expected, tolerance)                                                  \
    do {                                                                                           \
        const double within_value = (value), within_expected = (expected);                         \
        if (!(fabs(within_value - within_expected) <= (tolerance)))                                \
            fail_msg("%.15g is not within %g of %.15g", within_value, (double)(tolerance),         \
                     within_expected);                                                             \
    } while (0)

#define assert_relative(value, expected, share)                                                    \
    assert_within(value, expected, fabs((double)(expected)) * (share))

#endif

/* Numbers as text. printf and strtod work in long integers, and would take most of the time of a
 * quick point's tables. So a value is scaled to its digits in extended precision, and is left to
 * them only where the error of that could change the outcome. The text is always the same. */
#include "io/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>

/* 10^27 is the largest power that 64 bits of mantissa hold exactly. */
enum { LAST_EXACT_POWER = 27 };

static const long double POWERS[LAST_EXACT_POWER + 1] = {
    1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
    1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
    1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

/* A size rounded to `count` digits: about digits · 10^(exponent - count + 1). */
typedef struct {
    int64_t digits;
    int count, exponent;
    /* In units of the last digit: the size, how far the digits are from it, and a bound on the
     * error of both. */
    double scaled, distance, error;
} Decimal;

/* Returns size · 10^power, and counts the roundings. */
static long double scale(double size, int power, int *roundings) {
    long double scaled = size;
    for (*roundings = 0; power != 0; ++*roundings) {
        const int part = abs(power) < LAST_EXACT_POWER ? abs(power) : LAST_EXACT_POWER;
        scaled = power > 0 ? scaled * POWERS[part] : scaled / POWERS[part];
        power -= power > 0 ? part : -part;
    }
    return scaled;
}

/* Returns false if it cannot be sure of the digits. */
static bool round_to(double size, int count, Decimal *decimal) {
    int binary = 0, roundings = 0;
    if (LDBL_MANT_DIG < 64 || !isnormal(size))
        return false;
    frexp(size, &binary);
    int exponent = (int)floor((binary - 1) * (M_LN2 / M_LN10)); /* right, or too low by 1 */
    long double scaled = scale(size, count - 1 - exponent, &roundings);
    if (scaled >= POWERS[count])
        scaled = scale(size, count - 1 - ++exponent, &roundings);
    const int64_t digits = llrintl(scaled);
    *decimal = (Decimal){digits,
                         count,
                         exponent,
                         (double)scaled,
                         fabs((double)(scaled - (long double)digits)),
                         (double)(scaled * LDBL_EPSILON) * roundings};
    return decimal->distance < 0.5 - decimal->error - DBL_EPSILON && scaled >= POWERS[count - 1] &&
           (long double)digits < POWERS[count];
}

/* As %g lays them out. */
static NumberText lay_out(bool negative, Decimal decimal) {
    NumberText text = {{'-'}};
    char *end = text.digits + negative, digits[DBL_DECIMAL_DIG] = {0};
    int used = 0;
    for (int i = decimal.count; i-- > 0; decimal.digits /= 10) {
        digits[i] = (char)('0' + decimal.digits % 10);
        if (used == 0 && digits[i] != '0')
            used = i + 1;
    }
    const bool plain = decimal.exponent >= -4 && decimal.exponent < decimal.count;
    const int whole = plain ? decimal.exponent + 1 : 1; /* the digits before the point */
    for (int i = whole > 0 ? 0 : whole - 1; i < used || i < whole; i++) {
        if (i == whole)
            *end++ = '.';
        *end++ = (char)(i < 0 ? '0' : digits[i]);
    }
    if (plain)
        return text;
    const int power = abs(decimal.exponent);
    *end++ = 'e';
    *end++ = decimal.exponent < 0 ? '-' : '+';
    for (int place = power < 100 ? 10 : 100; place > 0; place /= 10)
        *end++ = (char)('0' + power / place % 10);
    return text;
}

NumberText number_text_to(double value, int digits) {
    Decimal decimal;
    NumberText text = {"0"};
    if (round_to(fabs(value), digits, &decimal))
        return lay_out(value < 0, decimal);
    if (value != 0)
        snprintf(text.digits, sizeof text.digits, "%.*g", digits, value);
    return text;
}

/* A text reads back as the value if it is within half the gap to the next double. The gap below a
 * power of two is half of that above, so those are left to strtod. */
static bool reads_back(double value, int digits) {
    Decimal decimal;
    int binary = 0;
    const double mantissa = frexp(fabs(value), &binary);
    if (mantissa != 0.5 && round_to(fabs(value), digits, &decimal)) {
        const double half_gap = decimal.scaled * (DBL_EPSILON / 4) / mantissa;
        if (fabs(decimal.distance - half_gap) > decimal.error + 4 * DBL_EPSILON * half_gap)
            return decimal.distance < half_gap;
    }
    return value == 0 || strtod(number_text_to(value, digits).digits, NULL) == value;
}

NumberText number_text(double value) {
    int digits = DBL_DIG;
    while (digits < DBL_DECIMAL_DIG && !reads_back(value, digits))
        digits++;
    return number_text_to(value, digits);
}

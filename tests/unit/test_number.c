/* Numbers as people write them, and as CSV gets them. */
#include "io/csv.h"
#include "io/number.h"
#include "support/scratch.h"

#include <float.h>
#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void reads_every_spelling(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double value;
    } SPELLINGS[] = {
        {"5e17", 5e17},    {" +5.E+17 ", 5e17},    {"1.0D+17", 1e17},   {"1d-3", 1e-3},
        {".5", 0.5},       {"0,5", 0.5},           {"0,125", 0.125},    {"1,25", 1.25},
        {"1,250e3", 1250}, {"1234,567", 1234.567}, {"1.250", 1.25},     {"−2.5e−3", -2.5e-3},
        {"–1", -1},        {"5×10¹⁷", 5e17},       {"2 x 10^-3", 2e-3}, {"2·10⁻¹²", 2e-12},
        {"007", 7},        {"1e-999", 0},
    };
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
        double value = NAN;
        assert_ok(number_parse(SPELLINGS[i].text, &value));
        if (value != SPELLINGS[i].value)
            fail_msg("'%s' gave %.17g", SPELLINGS[i].text, value);
    }
}

static void refuses_what_is_not_one_number(void **state) {
    (void)state;
    static const char *const TEXTS[] = {
        "",     "-",   ".",   "nan", "inf", "1e999", "0x10",
        "1e",   "1 2", "5 V", "--1", "1,",  "10^17", "1e99999999999999999999",
        "1e5.5"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        assert_refused(number_parse(TEXTS[i], &value), "not a finite number");
    assert_refused(number_parse("9,040", &value), "'9,040' is ambiguous|9040 or 9.0400");
    assert_refused(number_parse("1,234.5", &value), "thousands");
    assert_refused(number_parse("1.234,5", &value), "thousands");
}

static void assert_list(const char *text, const char *expected) {
    double *values = NULL;
    size_t count = 0;
    assert_ok(number_parse_list(scratch_arena(), text, &values, &count));
    FILE *stream = scratch_stream();
    csv_write_row(stream, values, count);
    assert_string_equal(scratch_stream_text(stream), scratch_format("%s\n", expected));
}

static void ranges_give_clean_decimals(void **state) {
    (void)state;
    assert_list("0:0.05:0.3", "0,0.05,0.1,0.15,0.2,0.25,0.3");
    assert_list("-0.3:0.1:0.1", "-0.3,-0.2,-0.1,0,0.1");
    assert_list("1:−0.4:0", "1,0.6,0.2");
    assert_list("1e-20:1e-20:3e-20", "1e-20,2e-20,3e-20");
    assert_list("0.1:0.1:0.3 7, 8\t2:1:2", "0.1,0.2,0.3,7,8,2");
    assert_list("1,10,30", "1,10,30");
    assert_list("0,0.5 -0", "0,0.5,0");
    assert_list("1:x10:1000 8:x0.5:2", "1,10,100,1000,8,4,2");
    assert_list("1e15,1e16 0:1:2,5", "1e+15,1e+16,0,1,2,5");
    assert_list("0,5 -1,5e2 0:0,25:0,5", "0.5,-150,0,0.25,0.5");
}

static void lists_keep_plain_spellings(void **state) {
    (void)state;
    static const char *const EXPECTED[] = {"1.0", "2", "-3", "0.5", "1e15", "1e16", "5e17"};
    NumberList list;
    assert_ok(number_read_list(scratch_arena(), "1.0, +2 −3 0,5 1e15:x10:1e16 5d17", &list));
    assert_int_equal(list.count, COUNT_OF(EXPECTED));
    for (size_t i = 0; i < list.count; i++)
        assert_string_equal(list.spellings[i].digits, EXPECTED[i]);
}

static void refuses_bad_lists(void **state) {
    (void)state;
    static const char *const LISTS[][2] = {
        {" , ", "empty"},         {"0:1", "START:STEP:END"}, {"0:0:1", "never lead"},
        {"0:-1:1", "never lead"}, {"0:1e-9:1", "100000"},    {"-1e308:1:1e308", "100000"},
        {"1,250", "ambiguous"},   {"0:x2:8", "never lead"},  {"-1:x2:8", "never lead"},
        {"1 two", "'two'"},
    };
    double *values = NULL;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(LISTS); i++)
        assert_refused(number_parse_list(scratch_arena(), LISTS[i][0], &values, &count),
                       LISTS[i][1]);
}

static void any_double_survives_its_text(void **state) {
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    for (int32_t i = 0; i < 20000; i++) {
        const uint64_t bits = (uint64_t)gsl_rng_get(random) << 32 | gsl_rng_get(random);
        double value = 0, back = 0;
        memcpy(&value, &bits, sizeof value);
        if (!isfinite(value))
            continue;
        assert_ok(number_parse(number_text(value).digits, &back));
        assert_true(back == value);
    }
    gsl_rng_free(random);
}

static void a_unit_does_not_change_the_double(void **state) {
    (void)state;
    for (int32_t nanometres = 1; nanometres < 3000; nanometres++)
        assert_true(number_scale(nanometres, 1e-3) == nanometres / 1000.0);
    assert_true(number_scale(5e24, 1e-6) == 5e18);
}

static void text_stays_text_in_csv(void **state) {
    (void)state;
    static const char *const FIELDS[][2] = {
        {"kane", "kane"},
        {"", ""},
        {"a,b", "\"a,b\""},
        {"5\" wafer", "\"5\"\" wafer\""},
        {"two\nlines", "\"two\nlines\""},
        {" x", "\" x\""},
        {"=1+1", "'=1+1"},
        {"@a,b", "\"'@a,b\""},
    };
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        FILE *stream = scratch_stream();
        csv_write_text(stream, FIELDS[i][0]);
        assert_string_equal(scratch_stream_text(stream), FIELDS[i][1]);
    }
}

static void assert_printed_alike(double value) {
    char expected[sizeof(NumberText)];
    snprintf(expected, sizeof expected, "%.7g", value + 0.0);
    assert_string_equal(number_text_to(value, 7).digits, expected);
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(expected, sizeof expected, "%.*g", digits, value + 0.0);
        if (strtod(expected, NULL) == value)
            break;
    }
    assert_string_equal(number_text(value).digits, expected);
}

static void texts_are_those_of_printf(void **unused) {
    (void)unused;
    const double edges[] = {0,    -0.0,   1,       0.5,  9999999.5, 1234567.5, 0.99999995,
                            1e23, 5e-324, 1.7e308, 1e-4, 1e15,      INFINITY,  9007199254740993.0};
    for (size_t i = 0; i < COUNT_OF(edges); i++)
        assert_printed_alike(edges[i]);
    for (int power = -300; power <= 300; power++) {
        assert_printed_alike(ldexp(1, power));
        for (int side = -1; side <= 1; side++)
            assert_printed_alike(pow(10, power) * (1 + side * DBL_EPSILON));
    }
    uint64_t bits = 1;
    for (int32_t i = 0; i < 30000; i++) {
        double any = 0;
        bits = bits * 6364136223846793005U + 1442695040888963407U;
        memcpy(&any, &bits, sizeof any);
        if (!isnan(any))
            assert_printed_alike(any);
        assert_printed_alike(ldexp((double)(bits >> 11), i % 160 - 140));
        assert_printed_alike(-(double)(bits >> 40) / pow(10, i % 12));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(texts_are_those_of_printf),
        scratch_test(reads_every_spelling),
        scratch_test(refuses_what_is_not_one_number),
        scratch_test(ranges_give_clean_decimals),
        scratch_test(refuses_bad_lists),
        scratch_test(any_double_survives_its_text),
        scratch_test(a_unit_does_not_change_the_double),
        scratch_test(text_stays_text_in_csv),
        scratch_test(lists_keep_plain_spellings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

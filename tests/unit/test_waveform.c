/* Drives from oscilloscopes and from SPICE. */
#include "support/scratch.h"
#include "waveform/waveform.h"

#include <math.h>

static Waveform bias;

static Status load(const char *name, const char *text, const char *columns) {
    const char *path = scratch_write(name, text);
    return waveform_parse(scratch_arena(), scratch_format("%s%s", path, columns), 9, &bias);
}

static void assert_volts(double time, double volts, const char *text) {
    if (fabs(waveform_value(&bias, time, time) - volts) > 1e-12)
        fail_msg("%g V at %g ps in:\n%s", waveform_value(&bias, time, time), time, text);
}

static void spice_sources_give_the_same_edge(void **state) {
    (void)state;
    static const char *const FILES[][2] = {
        {"d.csv", "* an edge\n0 0\n2p 0\n+1p 400m\n1n .4\n"},
        {"d.txt", "0,0 2000F,0 ; flat\n3PS,400MV\n1µ,0.4V\n"},
        {"d.txt", "2e-12\t0\n+1e-12\t0.4\n"},
        {"d.PWL", "0 0\n2e-12 0\n3e-12 0.4\n"},
        {"d.txt", "PWL(0 0 2e-12 0\n3e-12 0.4)\n"},
        {"d.cir", "A PWL test\nR1 a 0 1k\nVin a 0 DC 0 pwl (0 0 2p\n* edge\n+0 +1p 0.4)\n.end\n"},
        {"d.csv", "t_s,t_ps,bias_V,increment\n0,2,0,1\n0,3,0.4,1\n"},
        {"d.pwl", "PWL 1\nt_ps,bias_V\n+2,0\n+3,0.4\n"},
    };
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        assert_ok(load(FILES[i][0], FILES[i][1], ""));
        assert_volts(2, 0, FILES[i][1]);
        assert_volts(2.25, 0.1, FILES[i][1]);
        assert_volts(50, 0.4, FILES[i][1]);
    }
}

static void oscilloscopes_keep_their_clock(void **state) {
    (void)state;
    static const char *const FILES[][2] = {
        {"Model,mine\nRecord Length,2\n\nTIME,CH1\n-1e-12,0\n3e-12,0.4\n", ":t_s,bias_V"},
        {"Record Length,2,Points,-1e-12,0\n,,,3e-12,0.4\n", ":-,-,-,t_s,bias_V"},
        {"x-axis,1\nsecond,Volt\n-1.0E-12,+0.0E+00\n+3.0E-12,+400.0E-03\n", ""},
        {"Time,Channel A\n(ns),(mV)\n\n-0.001,0\n0.003,400\n", ""},
        {"Time(s),CH1(V),CH2(V)\n-1e-12,7,0\n3e-12,7,0.4\n", ":,-"},
        {"t (µs),CH1 (V),bias (V)\n-1e-6,7,0\n3e-6,7,0.4\n", ""},
        {"X,CH1,Start,Increment,\nSequence,Volt,-1e-12,2e-12,\n0,0,\n1,0.2,\n2,0.4,\n", ""},
    };
    for (size_t i = 0; i < COUNT_OF(FILES); i++) {
        assert_ok(load("d.csv", FILES[i][0], FILES[i][1]));
        assert_volts(0, 0.1, FILES[i][0]);
        assert_volts(3, 0.4, FILES[i][0]);
    }
}

static void doubtful_drives_are_refused(void **state) {
    (void)state;
    static const char *const FILES[][3] = {
        {"* my edge\n0 0\n5 1\n", "", "d:2|':t_UNIT,bias_UNIT'"},
        {"times,bias_V\n0,0\n5,1\n", "", "d:1|'times' has no unit"},
        {"t_s,CH1_V,CH2_V\n0,0,0\n", "", "d:1|'CH1_V' and 'CH2_V'"},
        {"X,CH1,Start,Increment\nSequence,Volt,0,1e-9\n0,0\n1,1\n", ":t_s,bias_V",
         "counts samples"},
        {"0 0\n2p 1\n1p 0\n", "", "d:3|1 ps comes after 2 ps"},
        {"0 0\n1p\n2p 1\n", "", "d:2|'1p' has no voltage"},
        {"0p 0\n1,5p 0,25\n", "", "d:2|'5p'|decimal point"},
        {"0 0\n1p 1mA\n", "", "d:2|'1mA'|volts"},
        {"V1 a 0 PWL(0 0 1p 1)\n+ r=0\n", "", "d:2|'r'|repeats"},
        {"V1 a 0 PWL REPEAT FOREVER (0 0 1p 1) ENDREPEAT\n", "", "d:1|'REPEAT'"},
        {"I1 a 0 PWL(0 0 1p 1)\n", "", "d:1|'I1' is no voltage source"},
        {"V1 a 0 PWL(0 0 1p 1)\nV2 b 0 PWL(0 0 1p 2)\n", "", "d:2|second PWL"},
    };
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        assert_refused(load("d", FILES[i][0], FILES[i][1]), FILES[i][2]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(spice_sources_give_the_same_edge),
        scratch_test(oscilloscopes_keep_their_clock),
        scratch_test(doubtful_drives_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

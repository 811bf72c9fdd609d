/* What a case says for the schemes on nodes, and which scheme it takes. */
#include "mesh/refine.h"
#include "model/schemes.h"
#include "support/scratch.h"

static Case device;

static const char DIODE[] = "[device]\nmaterial = silicon-full\ntemperature = 300 K\n"
                            "layer = 100 nm 1e18 cm-3\n";
static const char P_LAYER[] = "layer = 100 nm 1e17 cm-3 acceptors\n";

static Status load(const char *first, const char *second) {
    return case_load(scratch_arena(), scratch_write("c.ini", scratch_format("%s%s", first, second)),
                     &device);
}

static const char *shipped(const char *name) {
    return scratch_read(scratch_format("data/cases/%s.ini", name), NULL);
}

static Status load_mesh(const char *text) {
    return case_load_mesh(scratch_arena(), scratch_write("m.ini", text), &device);
}

static const char *text_of(void (*write)(FILE *, const Case *)) {
    FILE *stream = scratch_stream();
    write(stream, &device);
    return scratch_stream_text(stream);
}

static void assert_line(int32_t index, const char *name, Box box) {
    assert_string_equal(device.lines[index].name, name);
    for (int32_t d = 0; d < 2; d++)
        assert_true(device.lines[index].line.low[d] == box.low[d] &&
                    device.lines[index].line.high[d] == box.high[d]);
}

static void every_gate_has_the_surface_under_it(void **state) {
    (void)state;
    assert_ok(load(shipped("hc180"), ""));
    assert_true(device.line_count == 1 && device.gate_line_count == 1);
    assert_line(0, "gate", (Box){{0.17, 0.25}, {0.35, 0.25}});
    assert_ok(load(shipped("mesfet"), ""));
    assert_line(0, "gate", (Box){{0.35, 0.08}, {0.85, 0.08}});
    /* Across three regions, and only as far as there is semiconductor. */
    const char *wide = scratch_replace(shipped("mosfet"), "x = 50 nm to 100 nm\ny = 14", "y = 14");
    assert_ok(load(wide, ""));
    assert_line(0, "gate", (Box){{0, 0.012}, {0.15, 0.012}});
    assert_ok(load("[device]\nmaterial = silicon\ntemperature = 300 K\n"
                   "[region fin]\nx = 2 to 12 nm\ny = 0 to 40 nm\ndoping = 1e17 cm-3\n"
                   "[region oxide]\nx = 0 to 2 nm\ny = 0 to 60 nm\ntype = oxide\npermittivity = 4\n"
                   "[contact source]\nx = 2 to 12 nm\ny = 0\n[gate side]\nx = 0\ny = 10 to 50 nm\n",
                   "[gate beyond]\nx = 0\ny = 55 to 60 nm\n"));
    assert_int_equal(device.line_count, 1);
    assert_line(0, "side", (Box){{0.002, 0.01}, {0.002, 0.04}});
}

static void own_lines_follow_and_survive_their_text(void **state) {
    (void)state;
    const char *nmos = scratch_replace(shipped("nmos"), "bias = 1 V", "order = 5");
    assert_ok(load(nmos, "[line Down]\nx = 160 nm\ny = 60 to 120 nm\n"));
    assert_true(device.line_count == 2 && device.gate_line_count == 1);
    assert_line(1, "down", (Box){{0.16, 0.06}, {0.16, 0.12}});
    const char *text = text_of(case_write_device);
    assert_ok(load(text, ""));
    assert_true(device.line_count == 2 && device.resolution.order == 5);
    assert_string_equal(text_of(case_write_device), text);

    assert_refused(load(nmos, "[line up]\nx = 160 nm\n"), "[line up]|past y = 0.12 um");
    assert_refused(load(nmos, "[line gate]\ny = 60 nm\n"), "[line gate]|rename");
    assert_refused(load(nmos, "[line dot]\nx = 1 nm\ny = 1 nm\n"), "not a line");
    assert_refused(load(DIODE, "[line a]\nx = 1 nm\n"), "only a 2D device");
    assert_refused(load(DIODE, "order = 2\n"), "c.ini:5: order = 2");
    /* The shipped mesh is DG's, so she is free to put nodes on the line. */
    const char *off = "[line off]\nx = 51 nm\ny = 0 to 12 nm\n";
    assert_ok(load(shipped("mosfet"), off));
    assert_ok(scheme_check(&device, SCHEME_SHE, SCHEME_STEADY));
    assert_ok(load_mesh("[mesh]\nx = 30 cells\n"));
    assert_refused(scheme_check(&device, SCHEME_SHE, SCHEME_STEADY), "x = 0.051 um|line off");
}

static void assert_takes(Scheme scheme, SchemeNeeds needs, const char *reason) {
    const SchemeChoice choice = scheme_choose(&device, needs);
    assert_int_equal(choice.scheme, scheme);
    assert_holds(choice.reason ? choice.reason : "named", reason);
}

static void barriers_take_she_unless_only_dg_will_do(void **state) {
    (void)state;
    assert_ok(load(DIODE, "impact_ionisation = on\n"));
    assert_takes(SCHEME_BALANCED, SCHEME_STEADY, "no p material");
    assert_ok(load(DIODE, "[contact right]\nbarrier = 0.7 eV\n"));
    assert_takes(SCHEME_SHE, SCHEME_STEADY, "Schottky");
    assert_ok(
        load(scratch_replace(shipped("moscap"), "band = kane", "impact_ionisation = on"), ""));
    assert_takes(SCHEME_SHE, SCHEME_STEADY, "ionisation");
    assert_ok(load(DIODE, P_LAYER));
    assert_takes(SCHEME_SHE, SCHEME_STEADY, "p material");
    assert_takes(SCHEME_BALANCED, (SchemeNeeds){.transient = true}, "transient");
    assert_takes(SCHEME_BALANCED, (SchemeNeeds){.admittance = true}, "admittance");
    assert_takes(SCHEME_BALANCED, (SchemeNeeds){.full_band = true}, "full");
    assert_ok(load_mesh("[mesh]\nmu = 4 cells\n"));
    assert_takes(SCHEME_BALANCED, SCHEME_STEADY, "momentum mesh");
    device.resolution.order = 3;
    assert_takes(SCHEME_SHE, SCHEME_STEADY, "order");
    assert_ok(load(shipped("mosfet"), "[line top]\ny = 12 nm\n"));
    assert_takes(SCHEME_SHE, SCHEME_STEADY, "[line]");
    assert_ok(load(shipped("diode400"), ""));
    assert_takes(SCHEME_PAPER, SCHEME_STEADY, "neutral");
    assert_refused(scheme_check(&device, SCHEME_SHE, SCHEME_STEADY), "contacts = neutral|balanced");
    assert_ok(load(DIODE, "scheme = she\n"));
    assert_takes(SCHEME_SHE, (SchemeNeeds){.transient = true}, "named");
    assert_takes(SCHEME_BALANCED, (SchemeNeeds){.bulk = true}, "bulk");
    const SchemeNeeds admittance = {.admittance = true};
    assert_refused(scheme_check(&device, SCHEME_SHE, admittance), "SCHEME=drift-diffusion");
    assert_ok(scheme_check(&device, SCHEME_DRIFT_DIFFUSION, admittance));
}

static void a_mesh_beside_a_resolution_is_only_dgs(void **state) {
    (void)state;
    assert_ok(load(DIODE, P_LAYER));
    assert_ok(load_mesh("[mesh]\nx = 8 cells\nr = 4 cells to 20\n[resolution]\naccuracy = fine\n"));
    assert_takes(SCHEME_SHE, SCHEME_STEADY, "p material");
    assert_true(device.mesh[AXIS_X].cells == 8 && device.resolution.fixed[AXIS_X].cells == 0);
    assert_int_equal(resolution_order(&device.resolution), 5);
    assert_ok(refine_resolution(scratch_arena(), "x=2,r=3", true, &device));
    assert_string_equal(text_of(case_write_resolution),
                        "[resolution]\naccuracy = fine\nrefine_x = 2\nrefine_levels = 3\n");
    assert_refused(refine_resolution(scratch_arena(), "40", true, &device), "x by 80|0.1 to 64");

    assert_ok(load(DIODE, "[mesh]\nx = 8 cells\n"));
    assert_ok(refine_resolution(scratch_arena(), "2", false, &device));
    const char *text = text_of(case_write_resolution);
    assert_holds(text, "x = 16 cells to 0.1 um\nrefine_levels = 1\n");
    assert_ok(load(DIODE, text));
    assert_string_equal(text_of(case_write_resolution), text);
    assert_refused(load_mesh("[resolution]\nrefine_x = 2\n"), "m.ini:2|no automatic x");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(every_gate_has_the_surface_under_it),
        scratch_test(own_lines_follow_and_survive_their_text),
        scratch_test(barriers_take_she_unless_only_dg_will_do),
        scratch_test(a_mesh_beside_a_resolution_is_only_dgs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* A band from a table of k against energy. */
#include "band/band.h"

#include "base/constants.h"
#include "io/table.h"
#include "io/text.h"

#define BOHR_NM 0.0529177210903

static const Heading K_HEADINGS[] = {
    {"k_per_nm", 1},    {"k_per_angstrom", 10},      {"k_per_m", 1e-9},
    {"k_per_cm", 1e-7}, {"k_per_bohr", 1 / BOHR_NM}, {NULL, 0}};

static const Heading ENERGY_HEADINGS[] = {{"energy_eV", 1},
                                          {"energy_meV", 1e-3},
                                          {"energy_Ry", RYDBERG_EV},
                                          {"energy_rydberg", RYDBERG_EV},
                                          {"energy_Ha", 2 * RYDBERG_EV},
                                          {"energy_hartree", 2 * RYDBERG_EV},
                                          {"E_eV", 1},
                                          {"E_meV", 1e-3},
                                          {"E_Ry", RYDBERG_EV},
                                          {"E_Ha", 2 * RYDBERG_EV},
                                          {NULL, 0}};

/* Without a row at k = 0, energies counted from another zero would pass for a very steep start. */
static Status check_implied_floor(const double *k, const double *energy, size_t count) {
    if (k[0] == 0 || count < 2)
        return STATUS_OK;
    const double first = energy[0] / (k[0] * k[0]);
    const double second = (energy[1] - energy[0]) / (k[1] * k[1] - k[0] * k[0]);
    if (first < 5 * second)
        return STATUS_OK;
    return INVALID("the energy %g eV at k = %g /nm does not seem to count from the valley floor; "
                   "add a row with the floor's energy at k = 0",
                   energy[0], k[0]);
}

Status band_load(Arena *arena, const char *path, Band **band) {
    SCOPED_ARENA(scratch);
    Column columns[] = {{.headings = K_HEADINGS}, {.headings = ENERGY_HEADINGS}};
    Rows rows;
    TRY(table_read(&scratch, path, columns, COUNT_OF(columns), &rows));
    const double *k = columns[0].values, *energy = columns[1].values;
    size_t fault = 0;
    const Status status = band_check(k, energy, rows.count, &fault);
    TRY(text_blame(text_input_name(path), rows.lines[fault], status));
    TRY(text_blame(text_input_name(path), rows.lines[0],
                   check_implied_floor(k, energy, rows.count)));
    return band_new(arena, k, energy, rows.count, band);
}

#include "result/spectrum.h"

#include "io/number.h"

#include <math.h>

/* The table is long, and every digit would cost more time than the rest of a point's tables. */
Status spectrum_write(FILE *stream, const Solution *solution) {
    SCOPED_ARENA(scratch);
    const bool plane = solution->grid.dimensions == 2;
    Track track;
    Spectra *spectra = NULL;
    double *electrons = NULL;
    NumberText *energies = NULL;
    TRY(track_find(&scratch, solution, &track));
    TRY(solution->operations->spectra(&scratch, solution, &track, &spectra));
    ALLOCATE(&scratch, electrons, spectra->count);
    ALLOCATE(&scratch, energies, spectra->count);
    for (int32_t i = 0; i < spectra->count; i++)
        energies[i] = number_text(number_round(spectra->energies[i], 7));
    fprintf(stream, "x_um,energy_eV,electrons_per_eV_cm3%s,resolved\n", plane ? ",y_um" : "");
    for (int32_t step = 0; step < track.count; step++) {
        const int32_t cell = track.cells[step];
        const NumberText x = number_text(track_centre(&solution->grid, cell, 0));
        const NumberText y = number_text(track_centre(&solution->grid, cell, 1));
        double noise = 0;
        spectra->mean(spectra, cell, electrons);
        for (int32_t i = 0; i < spectra->count; i++)
            noise = fmax(noise, spectra->resolved.noise * electrons[i]);
        for (int32_t i = 0; i < spectra->count; i++)
            fprintf(stream, "%s,%s,%.7g%s%s,%d\n", x.digits, energies[i].digits, electrons[i] + 0.0,
                    plane ? "," : "", plane ? y.digits : "",
                    electrons[i] > noise &&
                        spectra->energies[i] <= spectra->resolved.ceilings[step]);
    }
    return STATUS_OK;
}

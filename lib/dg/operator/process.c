#include "dg/operator/process.h"

#include "io/csv.h"

#include <assert.h>

const ProcessKind *const PROCESS_KINDS[PROCESS_KIND_COUNT] = {
    &ACOUSTIC_PHONONS, &DEFORMATION_PHONONS, &POLAR_PHONONS, &IONISED_IMPURITIES,
    &IMPACT_IONISATION};

void rates_add(Rates *rates, const char *stem, int32_t number, double rate, double loss) {
    assert(rates->count < MAX_RATES);
    Rate *added = &rates->rates[rates->count++];
    *added = (Rate){.rate = rate, .loss = loss};
    snprintf(added->name, sizeof added->name, "%s%.0d", stem, number);
}

Status rates_list(const Medium *medium, int32_t population, double energy, Site site,
                  Rates *rates) {
    rates->count = 0;
    for (int32_t kind = 0; kind < PROCESS_KIND_COUNT; kind++)
        TRY(PROCESS_KINDS[kind]->list_rates(medium, population, energy, site, rates));
    return STATUS_OK;
}

bool processes_are_directed(const Material *material) {
    for (int32_t i = 0; i < PROCESS_KIND_COUNT; i++) {
        const ProcessKind *kind = PROCESS_KINDS[i];
        if (process_acts_in(kind, material) && kind->is_directed && kind->is_directed(material))
            return true;
    }
    return false;
}

static void write_row(FILE *stream, double energy, const Rates *rates, const char *population) {
    double total = 0;
    csv_write_number(stream, energy);
    for (int32_t i = 0; i <= rates->count; i++) {
        fputc(',', stream);
        csv_write_number(stream, i < rates->count ? rates->rates[i].rate : total);
        total += i < rates->count ? rates->rates[i].rate : 0;
    }
    fprintf(stream, "%s%s\n", *population ? "," : "", population);
}

Status rates_write(FILE *stream, const Medium *medium, double r_max, Site site) {
    const int32_t rows = 400;
    Rates rates;
    TRY(rates_list(medium, 0, 1, site, &rates));
    fputs("energy_eV", stream);
    for (int32_t i = 0; i < rates.count; i++)
        fprintf(stream, ",%s_per_ps", rates.rates[i].name);
    fprintf(stream, ",total_per_ps%s\n", *medium->valleys.sets[0].name ? ",population" : "");
    for (int32_t p = 0; p < medium->valleys.count; p++) {
        const Scales *scales = &medium->scales[p];
        const double top = band_energy(medium->bands[p], r_max * scales->r_unit);
        for (int32_t row = 1; row <= rows; row++) {
            const double electronvolts = top * row * row / (rows * rows);
            TRY(rates_list(medium, p, electronvolts / scales->thermal_energy, site, &rates));
            write_row(stream, electronvolts, &rates, medium->valleys.sets[p].name);
        }
    }
    return STATUS_OK;
}

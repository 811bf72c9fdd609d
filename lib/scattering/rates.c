#include "scattering/rates.h"

#include "io/csv.h"

#include <assert.h>

/* The carrier whose rates are listed. */
typedef struct {
    const Medium *medium;
    int32_t population;
    BandPoint point;
    Site site;
} Probe;

/* Its name is the kind's label, the way, and `number` unless that is 0. */
static void add_rate(Rates *rates, const ProcessKind *kind, const char *way, int32_t number,
                     double rate, double loss) {
    assert(rates->count < MAX_RATES);
    Rate *added = &rates->rates[rates->count++];
    *added = (Rate){.rate = rate, .loss = loss};
    snprintf(added->name, sizeof added->name, "%s%s%s%.0d", kind->label,
             *kind->label && *way ? "_" : "", way, number);
}

/* strength · moments[0] · √r/(dε/dr), where it lands in `to` after giving up `loss`. */
static double rate_into(const Probe *probe, const ProcessKind *kind, int32_t to, double strength,
                        double loss) {
    if (strength == 0)
        return 0;
    const Medium *medium = probe->medium;
    const double drop = medium->floors[probe->population] - medium->floors[to];
    const BandPoint ends[2] = {probe->point,
                               medium_point(medium, to, probe->point.energy + drop - loss)};
    double mean = kind->moments ? 0 : 1;
    if (kind->moments && ends[0].r > 0 && ends[1].r > 0)
        kind->moments(medium, to, ends, 0, &mean);
    return strength * mean * sqrt(ends[1].r) / ends[1].derivative;
}

static void list_mode(const Probe *probe, const ProcessKind *kind, int32_t mode, Rates *rates) {
    const int32_t own = probe->population, number = kind->mode_count ? mode + 1 : 0;
    double step = 0, down = 0, up = 0;
    for (int32_t other = 0; other < probe->medium->valleys.count; other++) {
        const Exchange out = process_exchange(kind, probe->medium, mode, own, other);
        const Exchange in = process_exchange(kind, probe->medium, mode, other, own);
        step = fmax(step, fmax(out.step, in.step));
        down += rate_into(probe, kind, other, out.down, out.step);
        up += rate_into(probe, kind, other, in.up, -in.step);
    }
    if (step > 0)
        add_rate(rates, kind, "absorption", number, up, -step);
    add_rate(rates, kind, step > 0 ? "emission" : "", number, down, step);
}

/* An impact's loss is left out, so that an automatic mesh keeps the tail that it thins. */
static Status list_kind(const Probe *probe, const ProcessKind *kind, Rates *rates) {
    SCOPED_ARENA(scratch);
    const Medium *medium = probe->medium;
    const int32_t p = probe->population;
    for (int32_t mode = 0; mode < process_mode_count(kind, medium->material); mode++)
        list_mode(probe, kind, mode, rates);
    Constants constants[PROCESS_MAX_CONSTANTS] = {{0}};
    if (kind->set_constants)
        TRY(kind->set_constants(&scratch, medium, constants));
    double rate = 0;
    if (kind->add_local_rates && probe->point.r > 0)
        kind->add_local_rates(constants, p, probe->site, 1, &probe->point, 1, &rate);
    const double total = probe->point.energy + medium->floors[p];
    if (kind->impact)
        rate += kind->impact(constants, total * medium->scales[p].thermal_energy).rate;
    if (kind->add_local_rates || kind->impact)
        add_rate(rates, kind, "", 0, rate, 0);
    return STATUS_OK;
}

Status rates_list(const Medium *medium, int32_t population, double energy, Site site,
                  Rates *rates) {
    const Probe probe = {medium, population, medium_point(medium, population, energy), site};
    rates->count = 0;
    for (int32_t i = 0; i < PROCESS_KIND_COUNT; i++) {
        const ProcessKind *kind = PROCESS_KINDS[i];
        if (process_acts_in(kind, medium->material))
            TRY(list_kind(&probe, kind, rates));
        else if (kind->always_listed)
            add_rate(rates, kind, "", 0, 0, 0);
    }
    return STATUS_OK;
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

#include "drift/mobility.h"

#include "io/records.h"

#include <float.h>

static const double FIRST_FIELD = 1e-3 /* V/µm */, FIELDS_A_DECADE = 5, FIRST_DOPING = 1e14;

static const char *const RECORDS[BULK_QUANTITIES] = {"log_mobility", "log_energy",
                                                     "log_ionisation"};

double mobility_table_force(const MobilityTable *table, int32_t field) {
    return FIRST_FIELD * pow(10, field / FIELDS_A_DECADE) / table->thermal_energy;
}

double mobility_table_doping(int32_t doping) {
    return doping == 0 ? 0 : FIRST_DOPING * pow(10, doping - 1);
}

static double between_rows(const LocalMobility *local, double own, double next) {
    return own + local->share * (next - own);
}

LocalMobility mobility_at_site(const MobilityTable *table, Site site, double diffusivity) {
    const double ratio = site.impurities / FIRST_DOPING;
    const double place = fmin(ratio < 1 ? ratio : 1 + log10(ratio), MOBILITY_DOPINGS - 1);
    LocalMobility local = {.row = (int32_t)fmin(place, MOBILITY_DOPINGS - 2)};
    local.share = place - local.row;
    local.diffusivity = diffusivity * exp(between_rows(&local, table->corrections[local.row],
                                                       table->corrections[local.row + 1]));
    local.log_excess =
        log(local.diffusivity) - between_rows(&local, table->logs[BULK_MOBILITY][local.row][0],
                                              table->logs[BULK_MOBILITY][local.row + 1][0]);
    return local;
}

/* Below the table nothing changes. Beyond it the velocity stays, and so do the others. */
static double knot(const MobilityTable *table, const LocalMobility *local, BulkQuantity quantity,
                   int32_t field) {
    const int32_t last = MOBILITY_FIELDS - 1, inside = field < 0 ? 0 : field > last ? last : field;
    const double(*rows)[MOBILITY_FIELDS] = table->logs[quantity] + local->row;
    const double beyond = quantity == BULK_MOBILITY && field > last ? field - last : 0;
    return between_rows(local, rows[0][inside], rows[1][inside]) -
           beyond * M_LN10 / FIELDS_A_DECADE;
}

/* Catmull and Rom's cubic, whose slope is continuous, as Newton's method needs. A mobility that
 * differs from the table's by a factor is that of a force which differs by it too, so that the
 * saturated velocity stays. */
BulkValue mobility_look_up(const MobilityTable *table, const LocalMobility *local,
                           BulkQuantity quantity, double force) {
    const double per_log = FIELDS_A_DECADE / M_LN10;
    const double excess = quantity == BULK_MOBILITY ? local->log_excess : 0;
    const double place = fmax(
        per_log * (log(fmax(force, DBL_MIN) * table->thermal_energy / FIRST_FIELD) + excess), -1);
    const int32_t below = (int32_t)floor(fmin(place, 1e4));
    double y[4];
    for (int32_t i = 0; i < 4; i++)
        y[i] = knot(table, local, quantity, below + i - 1);
    const double t = place - below, linear = (y[2] - y[0]) / 2;
    const double square = y[0] - 2.5 * y[1] + 2 * y[2] - y[3] / 2;
    const double cube = 1.5 * (y[1] - y[2]) + (y[3] - y[0]) / 2;
    return (BulkValue){exp(excess + y[1] + t * (linear + t * (square + t * cube))),
                       per_log * (linear + t * (2 * square + 3 * t * cube))};
}

Status mobility_put(ArtefactWriter *writer, const MobilityTable *table) {
    record_put_real(writer, "thermal_energy_eV", table->thermal_energy);
    for (int32_t quantity = 0; quantity < BULK_QUANTITIES; quantity++)
        for (int32_t doping = 0; doping < MOBILITY_DOPINGS; doping++)
            artefact_put_reals(writer, RECORDS[quantity], table->logs[quantity][doping],
                               MOBILITY_FIELDS);
    artefact_put_reals(writer, "log_correction", table->corrections, MOBILITY_DOPINGS);
    return STATUS_OK;
}

Status mobility_get(ArtefactReader *reader, Arena *arena, const MobilityTable **table) {
    MobilityTable *read = NULL;
    ALLOCATE(arena, read, 1);
    *table = read;
    TRY(record_get_real(reader, "thermal_energy_eV", DBL_MIN, &read->thermal_energy));
    for (int32_t quantity = 0; quantity < BULK_QUANTITIES; quantity++)
        for (int32_t doping = 0; doping < MOBILITY_DOPINGS; doping++)
            TRY(artefact_get_reals(reader, RECORDS[quantity], read->logs[quantity][doping],
                                   MOBILITY_FIELDS));
    return artefact_get_reals(reader, "log_correction", read->corrections, MOBILITY_DOPINGS);
}

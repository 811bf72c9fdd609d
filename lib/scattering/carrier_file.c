/* A Carrier's records. All that is read is checked, so that no scheme need check it again. */
#include "scattering/carrier.h"

#include "io/records.h"
#include "scattering/carrier_local.h"

#include <float.h>
#include <string.h>

enum { MOMENT_COUNT = (CARRIER_MAX_DEGREE + 1) * CARRIER_SAMPLES };

/* More than any material has: each mode may join every two populations. */
enum {
    MOST_CHANNELS = (MATERIAL_MAX_PHONONS + PROCESS_KIND_COUNT) * MAX_POPULATIONS * MAX_POPULATIONS
};

static const char *const SPEED_RECORDS[2] = {"speed_x_um_per_ps", "speed_y_um_per_ps"};

static void put_population(ArtefactWriter *writer, const CarrierPopulation *population) {
    artefact_put_text(writer, "population", population->name);
    record_put_integer(writer, "valleys", population->valleys);
    record_put_integer(writer, "family", population->family);
    record_put_real(writer, "floor_kT", population->floor);
    record_put_real(writer, "root_step", population->root_step);
    artefact_put_reals(writer, "states_per_kT_cm3", population->states, CARRIER_SAMPLES);
    for (int32_t axis = 0; axis < 2; axis++)
        artefact_put_reals(writer, SPEED_RECORDS[axis], population->speed[axis], CARRIER_SAMPLES);
    artefact_put_reals(writer, "radius_per_nm", population->radius, CARRIER_SAMPLES);
    record_put_integer(writer, "ionises", population->ionisation != NULL);
    if (population->ionisation) {
        artefact_put_reals(writer, "ionisation_per_ps", population->ionisation, CARRIER_SAMPLES);
        artefact_put_reals(writer, "offspring_kT", population->offspring, CARRIER_SAMPLES);
    }
}

static void put_channel(ArtefactWriter *writer, const CarrierChannel *channel) {
    record_put_integer(writer, "channel_from", channel->from);
    record_put_integer(writer, "channel_to", channel->to);
    record_put_real(writer, "channel_step_kT", channel->step);
    record_put_real(writer, "channel_strength", channel->strength);
    record_put_integer(writer, "channel_directed", channel->moments != NULL);
    if (channel->moments)
        artefact_put_reals(writer, "channel_moments", channel->moments, MOMENT_COUNT);
}

Status carrier_put(ArtefactWriter *writer, const Carrier *carrier) {
    const CarrierLocal *local = carrier->local;
    record_put_real(writer, "carrier_thermal_energy_eV", carrier->thermal_energy);
    record_put_integer(writer, "carrier_population_count", carrier->population_count);
    for (int32_t p = 0; p < carrier->population_count; p++) {
        put_population(writer, &carrier->populations[p]);
        record_put_real(writer, "unit_radius_per_nm", local->unit_radius[p]);
    }
    record_put_integer(writer, "channel_count", carrier->channel_count);
    for (int32_t i = 0; i < carrier->channel_count; i++)
        put_channel(writer, &carrier->channels[i]);
    record_put_integer(writer, "local_directed", local->directed);
    record_put_integer(writer, "local_process_count", local->process_count);
    for (int32_t i = 0; i < local->process_count; i++)
        process_put(writer, &local->processes[i]);
    return STATUS_OK;
}

/* No sample is negative, and those above the floor are at least `least`. */
static Status get_table(ArtefactReader *reader, Arena *arena, const char *name, double least,
                        const double **table) {
    double *values = NULL;
    ALLOCATE(arena, values, CARRIER_SAMPLES);
    TRY(artefact_get_reals(reader, name, values, CARRIER_SAMPLES));
    for (int32_t i = 0; i < CARRIER_SAMPLES; i++)
        if (values[i] < (i > 0 ? least : 0))
            return IMPOSSIBLE_RECORD(name);
    *table = values;
    return STATUS_OK;
}

static Status get_population(ArtefactReader *reader, Arena *arena, CarrierPopulation *population) {
    TRY(artefact_get_text(reader, arena, "population", &population->name));
    const size_t length = strlen(population->name);
    if (length >= POPULATION_NAME_SIZE || strspn(population->name, VALLEY_NAME_LETTERS) != length)
        return IMPOSSIBLE_RECORD("population");
    TRY(record_get_integer(reader, "valleys", 1, INT32_MAX, &population->valleys));
    TRY(record_get_integer(reader, "family", 0, MATERIAL_MAX_FAMILIES - 1, &population->family));
    TRY(record_get_real(reader, "floor_kT", 0, &population->floor));
    TRY(record_get_real(reader, "root_step", DBL_MIN, &population->root_step));
    TRY(get_table(reader, arena, "states_per_kT_cm3", DBL_MIN, &population->states));
    for (int32_t axis = 0; axis < 2; axis++)
        TRY(get_table(reader, arena, SPEED_RECORDS[axis], 0, &population->speed[axis]));
    TRY(get_table(reader, arena, "radius_per_nm", DBL_MIN, &population->radius));
    int32_t ionises = 0;
    TRY(record_get_integer(reader, "ionises", 0, 1, &ionises));
    if (!ionises)
        return STATUS_OK;
    TRY(get_table(reader, arena, "ionisation_per_ps", 0, &population->ionisation));
    return get_table(reader, arena, "offspring_kT", 0, &population->offspring);
}

/* No mean of Pₗ exceeds that of P₀ = 1, but for round-off. */
static bool moments_are_possible(const double *moments) {
    for (int32_t i = 0; i < MOMENT_COUNT; i++)
        if (fabs(moments[i]) > moments[i % CARRIER_SAMPLES] * (1 + 1e-6))
            return false;
    return true;
}

static Status get_channel(ArtefactReader *reader, Arena *arena, int32_t populations,
                          CarrierChannel *channel) {
    int32_t directed = 0;
    TRY(record_get_integer(reader, "channel_from", 0, populations - 1, &channel->from));
    TRY(record_get_integer(reader, "channel_to", 0, populations - 1, &channel->to));
    TRY(record_get_real(reader, "channel_step_kT", 0, &channel->step));
    TRY(record_get_real(reader, "channel_strength", 0, &channel->strength));
    TRY(record_get_integer(reader, "channel_directed", 0, channel->from == channel->to, &directed));
    if (!directed)
        return STATUS_OK;
    double *moments = NULL;
    ALLOCATE(arena, moments, MOMENT_COUNT);
    TRY(artefact_get_reals(reader, "channel_moments", moments, MOMENT_COUNT));
    channel->moments = moments;
    return moments_are_possible(moments) ? STATUS_OK : IMPOSSIBLE_RECORD("channel_moments");
}

static Status get_local(ArtefactReader *reader, Arena *arena, int32_t populations,
                        CarrierLocal *local) {
    int32_t directed = 0;
    TRY(record_get_integer(reader, "local_directed", 0, 1, &directed));
    local->directed = directed;
    TRY(record_get_integer(reader, "local_process_count", 0, PROCESS_KIND_COUNT,
                           &local->process_count));
    for (int32_t i = 0; i < local->process_count; i++) {
        TRY(process_get(reader, arena, populations, &local->processes[i]));
        if (!local->processes[i].kind->add_local_rates)
            return IMPOSSIBLE_RECORD("process");
    }
    return STATUS_OK;
}

Status carrier_get(ArtefactReader *reader, Arena *arena, Carrier *carrier) {
    CarrierLocal *local = NULL;
    CarrierPopulation *populations = NULL;
    CarrierChannel *channels = NULL;
    ALLOCATE(arena, local, 1);
    *carrier = (Carrier){.local = local};
    TRY(record_get_real(reader, "carrier_thermal_energy_eV", DBL_MIN, &carrier->thermal_energy));
    TRY(record_get_integer(reader, "carrier_population_count", 1, MAX_POPULATIONS,
                           &carrier->population_count));
    ALLOCATE(arena, populations, carrier->population_count);
    carrier->populations = populations;
    for (int32_t p = 0; p < carrier->population_count; p++) {
        TRY(get_population(reader, arena, &populations[p]));
        TRY(record_get_real(reader, "unit_radius_per_nm", DBL_MIN, &local->unit_radius[p]));
        if (!populations[p].ionisation != !populations[0].ionisation)
            return IMPOSSIBLE_RECORD("ionises");
    }
    if (populations[0].floor != 0)
        return IMPOSSIBLE_RECORD("floor_kT");
    TRY(record_get_integer(reader, "channel_count", 0, MOST_CHANNELS, &carrier->channel_count));
    ALLOCATE(arena, channels, carrier->channel_count);
    carrier->channels = channels;
    for (int32_t i = 0; i < carrier->channel_count; i++)
        TRY(get_channel(reader, arena, carrier->population_count, &channels[i]));
    return get_local(reader, arena, carrier->population_count, local);
}

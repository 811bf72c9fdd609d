#include "scattering/carrier.h"

#include "base/quadrature.h"
#include "scattering/carrier_local.h"

#include <assert.h>
#include <string.h>

/* eV: no device that the model suits takes an electron further. */
static const double HIGHEST_ENERGY = 16;

/* A sphere holds k³/3π² states, so with k₁ at r = 1 those per kT are k₁³/2π² · √r/(dε/dr) in each
 * valley. This is the first factor, for all valleys and per cm³. */
static double states_scale(const Carrier *carrier, int32_t p) {
    const double nm3_per_cm3 = 1e21, k = carrier->local->unit_radius[p];
    return carrier->populations[p].valleys * nm3_per_cm3 * k * k * k / (2 * M_PI * M_PI);
}

static double sample_energy(const CarrierPopulation *population, int32_t i) {
    return pow(i * population->root_step, 2);
}

static Status tabulate_band(Arena *arena, const Medium *medium, const Carrier *carrier, int32_t p,
                            CarrierPopulation *population) {
    const ValleySet *set = &medium->valleys.sets[p];
    const Band *band = medium->bands[p];
    const double top = fmin(band_energy(band, band_end(band)), HIGHEST_ENERGY);
    double *states = NULL, *radius = NULL, *speed[2] = {NULL};
    ALLOCATE(arena, states, CARRIER_SAMPLES);
    ALLOCATE(arena, radius, CARRIER_SAMPLES);
    for (int32_t axis = 0; axis < 2; axis++)
        ALLOCATE(arena, speed[axis], CARRIER_SAMPLES);
    *population = (CarrierPopulation){
        .valleys = set->valleys,
        .family = set->family,
        .floor = medium->floors[p],
        .root_step = sqrt(top / carrier->thermal_energy) / (CARRIER_SAMPLES - 1),
        .states = states,
        .speed = {speed[0], speed[1]},
        .radius = radius,
    };
    for (int32_t i = 0; i < CARRIER_SAMPLES; i++) {
        const BandPoint point = medium_point(medium, p, sample_energy(population, i));
        states[i] = states_scale(carrier, p) * sqrt(point.r) / point.derivative;
        radius[i] = carrier->local->unit_radius[p] * sqrt(point.r);
        for (int32_t axis = 0; axis < 2; axis++)
            speed[axis][i] = medium_speed(medium, p, axis, point);
    }
    return arena_format(arena, &population->name, "%s", set->name);
}

/* Should several processes make pairs, their offspring take the mean energy. */
static Status tabulate_impacts(Arena *arena, const Process *processes, int32_t count,
                               double thermal_energy, CarrierPopulation *population) {
    double *rate = NULL, *offspring = NULL;
    for (const Process *process = processes; process < processes + count; process++) {
        if (!process->kind->impact)
            continue;
        if (!rate) {
            ALLOCATE(arena, rate, CARRIER_SAMPLES);
            ALLOCATE(arena, offspring, CARRIER_SAMPLES);
        }
        for (int32_t i = 0; i < CARRIER_SAMPLES; i++) {
            const double total = population->floor + sample_energy(population, i);
            const Impact impact = process->kind->impact(process->constants, total * thermal_energy);
            rate[i] += impact.rate;
            offspring[i] += (rate[i] > 0 ? impact.rate / rate[i] : 1) *
                            (impact.offspring / thermal_energy - offspring[i]);
        }
    }
    population->ionisation = rate;
    population->offspring = offspring;
    return STATUS_OK;
}

/* Where the start would lie beyond the band's table, the last sample's moments go on. */
static Status tabulate_moments(Arena *arena, const Medium *medium, const ProcessKind *kind,
                               const CarrierPopulation *population, CarrierChannel *channel) {
    double *table = NULL, moments[CARRIER_MAX_DEGREE + 1] = {0};
    ALLOCATE(arena, table, (CARRIER_MAX_DEGREE + 1) * CARRIER_SAMPLES);
    for (int32_t i = 0; i < CARRIER_SAMPLES; i++) {
        const double final = sample_energy(population, i);
        const BandPoint ends[2] = {medium_point(medium, channel->from, final + channel->step),
                                   medium_point(medium, channel->to, final)};
        if (ends[0].r > 0 || i == 0)
            kind->moments(medium, channel->to, ends, CARRIER_MAX_DEGREE, moments);
        for (int32_t l = 0; l <= CARRIER_MAX_DEGREE; l++)
            table[l * CARRIER_SAMPLES + i] = moments[l];
    }
    channel->moments = table;
    return STATUS_OK;
}

/* Counts a kind's channels into the carrier's, and with `channels` lists them too. */
static Status list_channels(Arena *arena, const Medium *medium, const ProcessKind *kind,
                            CarrierChannel *channels, Carrier *carrier) {
    const int32_t count = carrier->population_count;
    for (int32_t mode = 0; mode < process_mode_count(kind, medium->material); mode++) {
        for (int32_t pair = 0; pair < count * count; pair++) {
            const int32_t from = pair / count, to = pair % count;
            const Exchange exchange = process_exchange(kind, medium, mode, from, to);
            const CarrierPopulation *final = &carrier->populations[to];
            /* A band that is not as high as the step leaves a shape nowhere to be taken. */
            if (exchange.down == 0 || (kind->moments && exchange.step >= carrier_reach(final)))
                continue;
            const int32_t index = carrier->channel_count++;
            if (!channels)
                continue;
            channels[index] = (CarrierChannel){from, to, exchange.step,
                                               exchange.down / states_scale(carrier, to), NULL};
            if (kind->moments)
                TRY(tabulate_moments(arena, medium, kind, final, &channels[index]));
        }
    }
    return STATUS_OK;
}

static void keep_local(const Medium *medium, const Process *processes, int32_t count,
                       CarrierLocal *local) {
    const double m_per_nm = 1e-9;
    for (int32_t p = 0; p < medium->valleys.count; p++)
        local->unit_radius[p] = scales_wave_number(&medium->scales[p]) * m_per_nm;
    for (const Process *process = processes; process < processes + count; process++) {
        const ProcessKind *kind = process->kind;
        if (kind->add_local_rates)
            local->processes[local->process_count++] = *process;
        local->directed |=
            kind->local_rates_are_directed && kind->local_rates_are_directed(medium->material);
    }
}

Status carrier_build(Arena *arena, const Medium *medium, Carrier *carrier) {
    Process processes[PROCESS_KIND_COUNT];
    int32_t count = 0;
    CarrierLocal *local = NULL;
    CarrierPopulation *populations = NULL;
    CarrierChannel *channels = NULL;
    TRY(processes_of(arena, medium, processes, &count));
    ALLOCATE(arena, local, 1);
    ALLOCATE(arena, populations, medium->valleys.count);
    keep_local(medium, processes, count, local);
    *carrier = (Carrier){.thermal_energy = medium->scales[0].thermal_energy,
                         .populations = populations,
                         .population_count = medium->valleys.count,
                         .local = local};
    for (int32_t p = 0; p < carrier->population_count; p++) {
        TRY(tabulate_band(arena, medium, carrier, p, &populations[p]));
        TRY(tabulate_impacts(arena, processes, count, carrier->thermal_energy, &populations[p]));
    }
    for (int32_t i = 0; i < count; i++)
        TRY(list_channels(arena, medium, processes[i].kind, NULL, carrier));
    ALLOCATE(arena, channels, carrier->channel_count);
    carrier->channels = channels;
    carrier->channel_count = 0;
    for (int32_t i = 0; i < count; i++)
        TRY(list_channels(arena, medium, processes[i].kind, channels, carrier));
    return STATUS_OK;
}

/* In s = √ε, between each two samples, where g is linear. */
double carrier_effective_states(const Carrier *carrier) {
    const Quadrature rule = quadrature_gauss(4, 0, 1);
    double sum = 0;
    for (int32_t p = 0; p < carrier->population_count; p++) {
        const CarrierPopulation *population = &carrier->populations[p];
        for (int32_t i = 0; i + 1 < CARRIER_SAMPLES; i++) {
            for (int32_t n = 0; n < rule.count; n++) {
                const double s = (i + rule.point[n]) * population->root_step;
                sum += rule.weight[n] * population->root_step * 2 * s *
                       carrier_sample(population, population->states, s * s) *
                       exp(-population->floor - s * s);
            }
        }
    }
    return sum;
}

bool carrier_has_local_rates(const Carrier *carrier) {
    return carrier->local->process_count > 0;
}

bool carrier_local_rates_are_directed(const Carrier *carrier) {
    return carrier->local->directed;
}

/* The band's point follows from the tables of k and g, with no search. */
static BandPoint point_at(const Carrier *carrier, int32_t p, double energy) {
    const CarrierPopulation *population = &carrier->populations[p];
    const double root =
        carrier_sample(population, population->radius, energy) / carrier->local->unit_radius[p];
    const double states = carrier_sample(population, population->states, energy);
    return (BandPoint){root * root, energy, states_scale(carrier, p) * root / states};
}

void carrier_local_rates(const Carrier *carrier, int32_t population, Site site, int32_t count,
                         const double *energies, int32_t last, double *rates) {
    enum { BATCH = 64 }; /* of energies, so that the work fits on the stack */
    const CarrierLocal *local = carrier->local;
    assert(last >= 1 && last <= PROCESS_MAX_DEGREE);
    for (int32_t first = 0; first < count; first += BATCH) {
        const int32_t size = count - first < BATCH ? count - first : BATCH;
        BandPoint points[BATCH];
        double sums[PROCESS_MAX_DEGREE * BATCH];
        memset(sums, 0, (size_t)last * (size_t)size * sizeof *sums);
        for (int32_t i = 0; i < size; i++)
            points[i] = point_at(carrier, population, energies[first + i]);
        for (int32_t i = 0; i < local->process_count; i++)
            local->processes[i].kind->add_local_rates(local->processes[i].constants, population,
                                                      site, size, points, last, sums);
        for (int64_t l = 0; l < last; l++)
            memcpy(rates + l * count + first, sums + l * size, (size_t)size * sizeof *sums);
    }
}

#include "dg/operator/integrate.h"

#include "dg/operator/inelastic.h"

_Static_assert(HARMONICS_MAX_DEGREE + 1 <= PROCESS_MAX_DEGREE,
               "collisions_add_directed takes one moment past the degree");

/* One channel of a process. */
typedef struct {
    const ProcessKind *kind;
    const Medium *medium;
    const CollisionsBuilder *builder;
    Exchange exchange;
} Integrand;

static BandPoint point_at(const CollisionsBuilder *builder, Level level) {
    const Shell *shell = &builder->populations[level.population].shells[level.shell];
    return (BandPoint){level.r, shell_energy(shell, level.r), shell_derivative(shell, level.r)};
}

/* `rate` is the transition's if the kernel's shape were 1. */
static Status add_transition(const Integrand *integrand, Level from, Level to, double rate) {
    const CollisionsBuilder *builder = integrand->builder;
    if (!integrand->kind->moments)
        return collisions_add_isotropic(builder, from, to, rate);
    const int32_t last = builder->populations[from.population].degree + 1;
    const BandPoint ends[2] = {point_at(builder, from), point_at(builder, to)};
    double moments[PROCESS_MAX_DEGREE + 1];
    integrand->kind->moments(integrand->medium, from.population, ends, last, moments);
    for (int32_t l = 0; l <= last; l++)
        moments[l] *= rate;
    return collisions_add_directed(builder, from, to, moments);
}

/* A channel that ends where it starts. */
static Status add_in_place(const Integrand *integrand) {
    const CollisionsBuilder *builder = integrand->builder;
    const int32_t p = integrand->exchange.from;
    for (int32_t k = 0; k < builder->shells; k++) {
        const Shell *shell = &builder->populations[p].shells[k];
        const Quadrature rule = shell_quadrature(shell->low, shell->high);
        for (int32_t i = 0; i < rule.count; i++) {
            const Level level = {p, k, rule.point[i]};
            const double rate =
                integrand->exchange.down * sqrt(level.r) / shell_derivative(shell, level.r);
            TRY(add_transition(integrand, level, level, rule.weight[i] * rate));
        }
    }
    return STATUS_OK;
}

/* Any other, with its reverse. A pair's first level is where the way down ends. */
static Status add_between(const Integrand *integrand) {
    SCOPED_ARENA(scratch);
    const Exchange exchange = integrand->exchange;
    const double *floors = integrand->medium->floors;
    LevelPairs list;
    TRY(level_pairs(&scratch, integrand->builder, exchange.to, exchange.from,
                    exchange.step + floors[exchange.to] - floors[exchange.from], &list));
    for (const LevelPair *pair = list.pairs; pair < list.pairs + list.count; pair++) {
        /* A shape may be singular on a sliver that round-off has closed. */
        if (integrand->kind->moments && !(pair->first.r > 0 && pair->second.r > pair->first.r))
            continue;
        TRY(add_transition(integrand, pair->first, pair->second,
                           pair->measure * exchange.up * sqrt(pair->second.r)));
        TRY(add_transition(integrand, pair->second, pair->first,
                           pair->measure * exchange.down * sqrt(pair->first.r)));
    }
    return STATUS_OK;
}

Status integrate_channels(const ProcessKind *kind, const Medium *medium,
                          const CollisionsBuilder *builder) {
    for (int32_t mode = 0; mode < process_mode_count(kind, medium->material); mode++) {
        for (int32_t to = 0; to < builder->population_count; to++) {
            for (int32_t from = 0; from < builder->population_count; from++) {
                const Integrand integrand = {kind, medium, builder,
                                             process_exchange(kind, medium, mode, from, to)};
                const bool in_place = from == to && integrand.exchange.step == 0;
                if (integrand.exchange.down > 0)
                    TRY(in_place ? add_in_place(&integrand) : add_between(&integrand));
            }
        }
    }
    return STATUS_OK;
}

/* rates[(l - 1) · stride] relaxes degree l. Elastic scattering is unchanged by a constant added to
 * all its moments, so the huge rate of collisions that barely turn an electron never enters. */
static Status add_relaxation(const CollisionsBuilder *builder, Level level, double weight,
                             const double *rates, int64_t stride) {
    const int32_t last = builder->populations[level.population].degree + 1;
    const double highest = rates[(last - 1) * stride];
    double moments[PROCESS_MAX_DEGREE + 1] = {weight * highest};
    bool directed = false;
    for (int32_t l = 1; l < last; l++) {
        moments[l] = weight * (highest - rates[(l - 1) * stride]);
        directed |= moments[l] != 0;
    }
    if (directed)
        return collisions_add_directed(builder, level, level, moments);
    return highest > 0 ? collisions_add_isotropic(builder, level, level, moments[0]) : STATUS_OK;
}

static Status add_local_rates(const Process *process, Site site, const CollisionsBuilder *builder,
                              int32_t p, int32_t k, const Quadrature *rule) {
    BandPoint points[QUADRATURE_MAX_POINTS];
    double rates[PROCESS_MAX_DEGREE * QUADRATURE_MAX_POINTS] = {0};
    for (int32_t i = 0; i < rule->count; i++)
        points[i] = point_at(builder, (Level){p, k, rule->point[i]});
    process->kind->add_local_rates(process->constants, p, site, rule->count, points,
                                   builder->populations[p].degree + 1, rates);
    for (int32_t i = 0; i < rule->count; i++)
        TRY(add_relaxation(builder, (Level){p, k, rule->point[i]}, rule->weight[i], rates + i,
                           rule->count));
    return STATUS_OK;
}

static Level level_at(const CollisionsBuilder *builder, int32_t population, double energy) {
    const Shell *shells = builder->populations[population].shells;
    int32_t k = 0;
    while (k + 1 < builder->shells && shell_energy(&shells[k], shells[k].high) < energy)
        k++;
    return (Level){population, k, shell_radius(&shells[k], energy)};
}

static Status add_impacts(const Process *process, Site site, const CollisionsBuilder *builder,
                          Level from, double weight) {
    const Population *populations = builder->populations, *own = &populations[from.population];
    const double thermal = own->scales.thermal_energy;
    const Impact impact = process->kind->impact(
        process->constants, thermal * (own->floor + point_at(builder, from).energy));
    double valleys = 0;
    for (int32_t p = 0; p < builder->population_count; p++)
        valleys += populations[p].floor == 0 ? populations[p].valleys : 0;
    for (int32_t p = 0; impact.rate > 0 && p < builder->population_count; p++)
        if (populations[p].floor == 0)
            TRY(collisions_add_ionisation(
                builder, from, level_at(builder, p, impact.offspring / thermal),
                weight * impact.rate * populations[p].valleys / valleys, site.bulk ? 1 : 2));
    return STATUS_OK;
}

Status integrate_local(const Process *process, Site site, const CollisionsBuilder *builder) {
    const ProcessKind *kind = process->kind;
    if (!kind->add_local_rates && !kind->impact)
        return STATUS_OK;
    for (int32_t p = 0; p < builder->population_count; p++) {
        for (int32_t k = 0; k < builder->shells; k++) {
            const Shell *shell = &builder->populations[p].shells[k];
            const Quadrature rule = shell_quadrature(shell->low, shell->high);
            if (kind->add_local_rates)
                TRY(add_local_rates(process, site, builder, p, k, &rule));
            for (int32_t i = 0; kind->impact && i < rule.count; i++)
                TRY(add_impacts(process, site, builder, (Level){p, k, rule.point[i]},
                                rule.weight[i]));
        }
    }
    return STATUS_OK;
}

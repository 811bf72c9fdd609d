#include "dg/operator/collisions.h"

#include <assert.h>

static int32_t route_count(const CollisionsBuilder *builder) {
    return (HARMONICS_MAX_DEGREE + 1) * builder->population_count * builder->population_count;
}

static Route route_at(const CollisionsBuilder *builder, int32_t index) {
    const int32_t count = builder->population_count;
    return (Route){index / (count * count), index / count % count, index % count};
}

Status collisions_start(Arena *arena, Arena *scratch, const Population *populations,
                        int32_t population_count, int32_t shells, CollisionsBuilder *builder) {
    *builder =
        (CollisionsBuilder){arena, populations, population_count, shells, .scratch = scratch};
    ALLOCATE(scratch, builder->diagonals, route_count(builder));
    ALLOCATE(arena, builder->loss, population_count);
    ALLOCATE(arena, builder->pairs, population_count);
    for (int32_t p = 0; p < population_count; p++) {
        TRY(radial_factor_new(arena, radial_stride(shells), 0, &builder->loss[p]));
        TRY(radial_factor_new(arena, radial_stride(shells), 0, &builder->pairs[p]));
    }
    return STATUS_OK;
}

Status collisions_diagonal(const CollisionsBuilder *builder, Route route, int32_t offset,
                           const RadialFactor **diagonal) {
    const int32_t count = builder->population_count;
    assert(route.degree <= builder->populations[route.to].degree);
    assert(route.degree == 0 || route.to == route.from);
    assert(offset > -builder->shells && offset < builder->shells);
    RadialFactor **diagonals =
        &builder->diagonals[(route.degree * count + route.to) * count + route.from];
    if (!*diagonals)
        ALLOCATE(builder->scratch, *diagonals, 2 * builder->shells);
    RadialFactor *factor = &(*diagonals)[offset + builder->shells];
    if (!factor->entry[0][0])
        TRY(radial_factor_new(builder->arena, radial_stride(builder->shells), offset, factor));
    *diagonal = factor;
    return STATUS_OK;
}

static const Shell *shell_of(const CollisionsBuilder *builder, Level level) {
    return &builder->populations[level.population].shells[level.shell];
}

/* loss[i][j] += rate · w bᵢ bⱼ at the source */
static void add_loss(const CollisionsBuilder *builder, Level from, double rate) {
    const Shell *source = shell_of(builder, from);
    const double basis = shell_basis(source, from.r);
    radial_factor_add(&builder->loss[from.population], from.shell,
                      rate * shell_weight(source, from.r), basis, basis);
}

/* gain[i][j] += rate · (bᵢ at the target) · (w bⱼ at the source), for each degree up to `last` */
static Status add_gains(const CollisionsBuilder *builder, Level from, Level to, int32_t last,
                        const double *rates) {
    const Shell *source = shell_of(builder, from);
    const double weight = shell_weight(source, from.r), trial = shell_basis(source, from.r);
    const double test = shell_basis(shell_of(builder, to), to.r);
    for (int32_t degree = 0; degree <= last; degree++) {
        const RadialFactor *gain = NULL;
        TRY(collisions_diagonal(builder, (Route){degree, to.population, from.population},
                                from.shell - to.shell, &gain));
        radial_factor_add(gain, to.shell, rates[degree] * weight, test, trial);
    }
    return STATUS_OK;
}

Status collisions_add_isotropic(const CollisionsBuilder *builder, Level from, Level to,
                                double rate) {
    add_loss(builder, from, rate);
    return add_gains(builder, from, to, 0, &rate);
}

Status collisions_add_ionisation(const CollisionsBuilder *builder, Level from, Level to,
                                 double rate, double electrons) {
    const Shell *source = shell_of(builder, from);
    const double arriving = electrons * rate;
    radial_factor_add(&builder->pairs[from.population], from.shell,
                      rate * shell_weight(source, from.r), 0, shell_basis(source, from.r));
    add_loss(builder, from, rate);
    return add_gains(builder, from, to, 0, &arriving);
}

/* A kernel that peaks forwards would need many degrees. As in the extended transport approximation
 * of neutronics, the first moment that is dropped, F, counts as no collision at all:
 *
 *     loss = moments[0] - F,    gain of degree l = moments[l] to the target, less F to the source.
 *
 * That is exact for the degrees that are kept, and damps the others as it should the first of them.
 */
Status collisions_add_directed(const CollisionsBuilder *builder, Level from, Level to,
                               const double *moments) {
    const int32_t degree = builder->populations[from.population].degree;
    double unscattered[HARMONICS_MAX_DEGREE + 1];
    for (int32_t l = 0; l <= degree; l++)
        unscattered[l] = -moments[degree + 1];
    add_loss(builder, from, moments[0] - moments[degree + 1]);
    TRY(add_gains(builder, from, to, degree, moments));
    return add_gains(builder, from, from, degree, unscattered);
}

static void add_factor(int32_t shells, const RadialFactor *factor, const RadialFactor *sum) {
    for (int64_t i = 0; i < 4 * radial_stride(shells); i++)
        sum->entry[0][0][i] += factor->entry[0][0][i];
}

Status collisions_add_table(const CollisionsBuilder *builder, const Collisions *table) {
    for (int32_t p = 0; p < builder->population_count; p++)
        add_factor(builder->shells, &table->loss[p], &builder->loss[p]);
    for (int32_t i = 0; i < table->gain_count; i++) {
        const Gain *gain = &table->gains[i];
        const RadialFactor *sum = NULL;
        TRY(collisions_diagonal(builder, gain->route, gain->factor.offset, &sum));
        add_factor(builder->shells, &gain->factor, sum);
    }
    return STATUS_OK;
}

static bool is_zero(const RadialFactor *factor, int32_t k) {
    return factor->entry[0][0][k] == 0 && factor->entry[0][1][k] == 0 &&
           factor->entry[1][0][k] == 0 && factor->entry[1][1][k] == 0;
}

/* Only shells whose source lies on the mesh count. */
static Gain trim(const CollisionsBuilder *builder, Route route, const RadialFactor *factor) {
    const int32_t offset = factor->offset;
    Gain gain = {route, *factor, offset < 0 ? -offset : 0,
                 builder->shells - (offset > 0 ? offset : 0)};
    while (gain.first < gain.end && is_zero(factor, gain.first))
        gain.first++;
    while (gain.first < gain.end && is_zero(factor, gain.end - 1))
        gain.end--;
    return gain;
}

/* Counts the gains, and with `table` lists them. */
static int32_t list_gains(const CollisionsBuilder *builder, const Collisions *table) {
    int32_t count = 0;
    for (int32_t index = 0; index < route_count(builder); index++) {
        const RadialFactor *diagonals = builder->diagonals[index];
        for (int32_t i = 0; diagonals && i < 2 * builder->shells; i++) {
            if (!diagonals[i].entry[0][0])
                continue;
            const Gain gain = trim(builder, route_at(builder, index), &diagonals[i]);
            if (table && gain.first < gain.end)
                table->gains[count] = gain;
            count += gain.first < gain.end;
        }
        if (table)
            table->starts[index / builder->population_count + 1] = count;
    }
    return count;
}

Status collisions_finish(const CollisionsBuilder *builder, Collisions *table) {
    *table = (Collisions){.loss = builder->loss,
                          .pairs = builder->pairs,
                          .gain_count = list_gains(builder, NULL),
                          .populations = builder->population_count};
    ALLOCATE(builder->arena, table->gains, table->gain_count);
    ALLOCATE(builder->arena, table->starts, route_count(builder) / builder->population_count + 1);
    list_gains(builder, table);
    return STATUS_OK;
}

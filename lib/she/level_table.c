#include "she/level_table.h"

#include "base/simd.h"
#include "scattering/carrier_rates.h"
#include "she/local_rates.h"
#include "she/slices.h"

/* kT. Rows this close leave 0.05% between them, and parts this wide under 1% of the mobility. */
static const double ROW_STEP = 0.08, WIDEST_PART = 0.65;

/* kT: stands for the main phonon of a carrier that has none. */
static const double STEP_WITHOUT_PHONONS = 2;

static double main_step(const Carrier *carrier) {
    const double step = carrier_main_step(carrier);
    return step > 0 ? step : STEP_WITHOUT_PHONONS;
}

double level_width(const Carrier *carrier, int32_t ladders) {
    return main_step(carrier) / ladders;
}

int32_t level_ladders(const Carrier *carrier, double widest) {
    const double most = 16; /* a lattice so cold that it needs more is outside the model */
    return (int32_t)fmin(ceil(main_step(carrier) / widest), most);
}

TablePlace level_table_place(const LevelTable *table, double start) {
    const double step = table->width / table->divisions, place = start / step + table->divisions;
    const double row = floor(place), share = place - row, rise = exp(share * step);
    return (TablePlace){(int64_t)row, share, {(1 - share) * rise, share * rise * exp(-step)}};
}

void slices_add_window(const Slices *slices, const LevelTable *table, const double *integrals,
                       int32_t first, int32_t end, double scale, double *column, int64_t stride) {
    double sum = 0; /* of the row above, from which each row's follows */
    const int32_t length = end - first;
    for (int32_t row = table->rows - 1; row >= 0 && length > 0; row--) {
        const int32_t slice = row - table->divisions + first;
        const bool afresh = (table->rows - 1 - row) % length == 0 || slice < 0 ||
                            integrals[slice] <= 0.5 * integrals[slice + length];
        if (afresh) {
            sum = 0;
            for (int32_t i = slice < 0 ? -slice : 0; i < length; i++)
                sum += slices->decays[i] * integrals[slice + i];
        } else {
            sum = integrals[slice] + slices->decays[1] * sum -
                  slices->decays[length] * integrals[slice + length];
        }
        column[row * stride] += scale * slices->decays[first] * sum;
    }
}

/* What is integrated over a population's slices. The last two are under g a_x². */
enum {
    OF_STATES,
    OF_ENERGY,
    OF_COLLISIONS,
    OF_PAIRS,
    OF_AREA,
    OF_SQUARE = OF_AREA + 2,
    OF_TIME = OF_SQUARE + 2,
    OF_POWER,
    INTEGRANDS
};

/* Impurities' relaxation time goes about as this power of the energy, so a part of a level takes
 * their rate at the energy that has the mean of it. */
static const double IMPURITY_POWER = 1.25;

static void integrate_slice(const Carrier *carrier, int32_t p, const Slices *slices, int32_t slice,
                            double *const integrals[INTEGRANDS]) {
    const double least_rate = 1e-12; /* 1/ps: a flight of a second */
    const CarrierPopulation *own = &carrier->populations[p];
    const SliceRule rule = slice_rule(slices, slice, own->floor);
    if (rule.weights[0] == 0)
        return;
    const double middle = (rule.above[0] + rule.above[1]) / 2;
    const double rate = fmax(carrier_lattice_rate(carrier, p, 0, middle), least_rate);
    for (int32_t i = 0; i < 2; i++) {
        const double energy = rule.above[i];
        const double states = rule.weights[i] * carrier_sample(own, own->states, energy);
        integrals[OF_STATES][slice] += states;
        integrals[OF_ENERGY][slice] += states * energy;
        if (own->ionisation)
            integrals[OF_PAIRS][slice] += states * carrier_sample(own, own->ionisation, energy);
        for (int32_t axis = 0; axis < 2; axis++) {
            const double speed = carrier_sample(own, own->speed[axis], energy);
            integrals[OF_AREA + axis][slice] += states * speed;
            integrals[OF_SQUARE + axis][slice] += states * speed * speed;
        }
    }
    integrals[OF_COLLISIONS][slice] = integrals[OF_STATES][slice] * rate;
    integrals[OF_TIME][slice] = integrals[OF_SQUARE][slice] / rate;
    integrals[OF_POWER][slice] = integrals[OF_SQUARE][slice] * middle * sqrt(sqrt(middle));
}

/* Rows without states take the means of the first that has some. */
static void take_means(const LevelTable *table, int32_t p) {
    double rate = 1, place = 0;
    for (int64_t row = table->rows - 1; row >= 0; row--) {
        double *own = table->part.values + row * table->part.columns + p * PART_COLUMNS;
        if (own[PART_SQUARE] > 0) {
            rate = own[PART_SQUARE] / own[PART_RATE];
            place = local_rates_place(pow(own[PART_PLACE] / own[PART_SQUARE], 1 / IMPURITY_POWER));
        }
        own[PART_RATE] = rate;
        own[PART_PLACE] = place;
    }
}

static Status tabulate_population(const Slices *slices, const LevelTable *table, int32_t p) {
    SCOPED_ARENA(scratch);
    const struct {
        const Columns *columns;
        int32_t column, integrand;
    } sums[] = {
        {&table->node, p * NODE_COLUMNS + NODE_STATES, OF_STATES},
        {&table->node, p * NODE_COLUMNS + NODE_ENERGY, OF_ENERGY},
        {&table->node, p * NODE_COLUMNS + NODE_AREA, OF_AREA},
        {&table->node, p * NODE_COLUMNS + NODE_AREA + 1, OF_AREA + 1},
        {&table->box, p * BOX_COLUMNS + BOX_STATES, OF_STATES},
        {&table->box, p * BOX_COLUMNS + BOX_COLLISIONS, OF_COLLISIONS},
        {&table->box, p * BOX_COLUMNS + BOX_PAIRS, OF_PAIRS},
        {&table->part, p * PART_COLUMNS + PART_SQUARE, OF_SQUARE},
        {&table->part, p * PART_COLUMNS + PART_SQUARE + 1, OF_SQUARE + 1},
        {&table->part, p * PART_COLUMNS + PART_AREA, OF_AREA},
        {&table->part, p * PART_COLUMNS + PART_AREA + 1, OF_AREA + 1},
        {&table->part, p * PART_COLUMNS + PART_RATE, OF_TIME},
        {&table->part, p * PART_COLUMNS + PART_PLACE, OF_POWER},
    };
    double *integrals[INTEGRANDS];
    for (int32_t i = 0; i < INTEGRANDS; i++)
        ALLOCATE(&scratch, integrals[i], slices->count);
    for (int32_t slice = 0; slice < slices->count; slice++)
        integrate_slice(table->carrier, p, slices, slice, integrals);
    for (size_t i = 0; i < COUNT_OF(sums); i++)
        slices_add_window(slices, table, integrals[sums[i].integrand], 0,
                          table->divisions / (sums[i].columns == &table->part ? table->parts : 1),
                          1, sums[i].columns->values + sums[i].column, sums[i].columns->columns);
    take_means(table, p);
    return STATUS_OK;
}

Status level_table_build(Arena *arena, const Carrier *carrier, int32_t order, int32_t ladders,
                         double reach, LevelTable *table) {
    SCOPED_ARENA(scratch);
    const double width = level_width(carrier, ladders), most_rows_a_part = 8;
    const int32_t most_parts = (int32_t)COUNT_OF(table->part_factors);
    *table = (LevelTable){carrier, carrier->population_count, width, ladders,
                          .parts = (int32_t)fmin(ceil(width / WIDEST_PART), most_parts)};
    table->divisions =
        table->parts * (int32_t)fmin(ceil(width / table->parts / ROW_STEP), most_rows_a_part);
    table->rows = ((int32_t)ceil(reach / width) + 3) * table->divisions;
    for (int32_t part = 0; part < table->parts; part++)
        table->part_factors[part] = exp(-part * width / table->parts);
    Slices slices = {width / table->divisions, .count = table->rows + 1};
    ALLOCATE(&scratch, slices.decays, table->divisions + 1);
    for (int32_t i = 0; i <= table->divisions; i++)
        slices.decays[i] = exp(-i * slices.step);
    table->node.columns = table->populations * NODE_COLUMNS;
    table->part.columns = table->populations * PART_COLUMNS;
    ALLOCATE(arena, table->node.values, (int64_t)table->rows * table->node.columns + QUAD);
    ALLOCATE(arena, table->part.values, (int64_t)table->rows * table->part.columns);
    TRY(exchanges_tabulate(arena, &slices, order, table));
    for (int32_t p = 0; p < table->populations; p++)
        TRY(tabulate_population(&slices, table, p));
    return STATUS_OK;
}

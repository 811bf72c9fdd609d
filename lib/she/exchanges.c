/* The flows between levels. A channel's step w = (m + x) W takes the lowest share x of a level down
 * by m + 1 levels, and the rest by m. */
#include "base/simd.h"
#include "scattering/carrier_rates.h"
#include "she/slices.h"

typedef struct {
    Exchange exchange;
    double *column; /* [row] */
} Draft;

typedef struct {
    Arena *scratch;
    const Slices *slices;
    const LevelTable *table;
    Draft *drafts;
    int32_t count;
    double *integrals; /* [slice]: of the channel in hand */
} Collector;

/* g_from · moment · g_to, against the energy of the upper end. */
static void integrate_channel(const Collector *collector, const CarrierChannel *channel,
                              int32_t degree) {
    const Carrier *carrier = collector->table->carrier;
    const CarrierPopulation *from = &carrier->populations[channel->from];
    const CarrierPopulation *to = &carrier->populations[channel->to];
    const double threshold = fmax(from->floor, to->floor + channel->step);
    for (int32_t slice = 0; slice < collector->slices->count; slice++) {
        const SliceRule rule = slice_rule(collector->slices, slice, threshold);
        double sum = 0;
        for (int32_t i = 0; i < 2 && rule.weights[i] > 0; i++) {
            const double final = threshold + rule.above[i] - channel->step - to->floor;
            sum += rule.weights[i] *
                   carrier_sample(from, from->states, threshold + rule.above[i] - from->floor) *
                   carrier_moment(carrier, channel, degree, final) *
                   carrier_sample(to, to->states, final);
        }
        collector->integrals[slice] = sum;
    }
}

/* An exchange within one level of one population does nothing at degree 0. */
static Status add_window(Collector *collector, Exchange exchange, int32_t first, int32_t end,
                         double scale) {
    if (first == end || scale == 0 ||
        (exchange.drop == 0 && exchange.from == exchange.to && exchange.degree == 0))
        return STATUS_OK;
    Draft *draft = collector->drafts;
    while (draft < collector->drafts + collector->count &&
           (draft->exchange.from != exchange.from || draft->exchange.to != exchange.to ||
            draft->exchange.drop != exchange.drop || draft->exchange.degree != exchange.degree))
        draft++;
    if (draft == collector->drafts + collector->count) {
        collector->count++;
        draft->exchange = exchange;
        draft->exchange.reverse = exp(-exchange.drop * collector->table->width);
        ALLOCATE(collector->scratch, draft->column, collector->table->rows);
    }
    slices_add_window(collector->slices, collector->table, collector->integrals, first, end, scale,
                      draft->column, 1);
    return STATUS_OK;
}

/* What a step takes from hot carriers, for each emission: that less the absorptions. */
static double net_loss(double step) {
    return -step * expm1(-step);
}

/* The weight exp(-t) favours the lower part of a level, and so the longer drop, which would cool
 * hot carriers too fast. So only as much of that part takes it as gives them the true loss. */
static Status add_channel(Collector *collector, const CarrierChannel *channel, int32_t degree,
                          double strength) {
    const LevelTable *table = collector->table;
    const int32_t slices = (int32_t)floor(channel->step / collector->slices->step + 1e-6);
    const int32_t drop = slices / table->divisions, lower = slices % table->divisions;
    const double losses[] = {net_loss(drop * table->width), net_loss((drop + 1) * table->width)};
    const double wanted = (net_loss(channel->step) - losses[0]) / (losses[1] - losses[0]);
    const double weight = expm1(-lower * collector->slices->step) / expm1(-table->width);
    const double longer = lower > 0 ? fmin(wanted / weight, 1) : 0;
    const Exchange near = {channel->from, channel->to, drop, .degree = degree};
    const Exchange far = {channel->from, channel->to, drop + 1, .degree = degree};
    TRY(add_window(collector, far, 0, lower, strength * longer));
    TRY(add_window(collector, near, 0, lower, strength * (1 - longer)));
    return add_window(collector, near, lower, table->divisions, strength);
}

/* Channels between like populations differ only by a factor. */
static bool have_one_shape(const Carrier *carrier, const CarrierChannel *a,
                           const CarrierChannel *b) {
    const CarrierPopulation *all = carrier->populations;
    return !a->moments && !b->moments && a->step == b->step &&
           all[a->from].family == all[b->from].family && all[a->to].family == all[b->to].family;
}

static double states_product(const Carrier *carrier, const CarrierChannel *channel) {
    const int32_t any = CARRIER_SAMPLES / 4;
    return carrier->populations[channel->from].states[any] *
           carrier->populations[channel->to].states[any];
}

/* An elastic channel is listed both ways, and each exchange has both. */
static Status collect(Collector *collector, int32_t order) {
    const Carrier *carrier = collector->table->carrier;
    const CarrierChannel *shape = NULL;
    for (int32_t i = 0; i < carrier->channel_count; i++) {
        const CarrierChannel *channel = &carrier->channels[i];
        for (int32_t degree = 0; degree <= (channel->moments ? order : 0); degree++) {
            if (!shape || !have_one_shape(carrier, shape, channel)) {
                shape = channel;
                integrate_channel(collector, shape, degree);
            }
            TRY(add_channel(collector, channel, degree,
                            (channel->step > 0 ? 1 : 0.5) * channel->strength *
                                states_product(carrier, channel) / states_product(carrier, shape)));
        }
    }
    return STATUS_OK;
}

static bool columns_agree(const double *a, const double *b, int32_t rows) {
    for (int32_t row = rows - 1; row >= 0; row--)
        if (fabs(a[row] - b[row]) > 1e-9 * fabs(a[row]))
            return false;
    return true;
}

/* Gives the exchanges of one parity their columns, after `columns` others. Equal ones share one. */
static Status fill_columns(Arena *arena, const Collector *collector, int32_t parity,
                           Columns *columns) {
    const int32_t rows = collector->table->rows;
    Draft *const end = collector->drafts + collector->count;
    for (Draft *draft = collector->drafts; draft < end; draft++) {
        if (draft->exchange.degree % 2 != parity)
            continue;
        const Draft *same = collector->drafts;
        while (same < draft && (same->exchange.degree % 2 != parity ||
                                !columns_agree(same->column, draft->column, rows)))
            same++;
        draft->exchange.column = same < draft ? same->exchange.column : columns->columns++;
        draft->column = same->column;
    }
    ALLOCATE(arena, columns->values, (int64_t)rows * columns->columns + QUAD);
    for (const Draft *draft = collector->drafts; draft < end; draft++)
        for (int64_t row = 0; draft->exchange.degree % 2 == parity && row < rows; row++)
            columns->values[row * columns->columns + draft->exchange.column] = draft->column[row];
    return STATUS_OK;
}

Status exchanges_tabulate(Arena *arena, const Slices *slices, int32_t order, LevelTable *table) {
    SCOPED_ARENA(scratch);
    Collector collector = {&scratch, slices, table, .count = 0};
    ALLOCATE(&scratch, collector.drafts, 2 * (order + 1) * table->carrier->channel_count);
    ALLOCATE(&scratch, collector.integrals, slices->count);
    TRY(collect(&collector, order));
    table->box.columns = table->populations * BOX_COLUMNS;
    TRY(fill_columns(arena, &collector, 0, &table->box));
    TRY(fill_columns(arena, &collector, 1, &table->edge));
    ALLOCATE(arena, table->isotropic.items, collector.count);
    ALLOCATE(arena, table->even.items, collector.count);
    ALLOCATE(arena, table->odd.items, collector.count);
    for (int32_t i = 0; i < collector.count; i++) {
        const Exchange exchange = collector.drafts[i].exchange;
        Exchanges *list = exchange.degree == 0  ? &table->isotropic
                          : exchange.degree % 2 ? &table->odd
                                                : &table->even;
        list->items[list->count++] = exchange;
    }
    return STATUS_OK;
}

/* Uniform material in a uniform field, by the same levels. On nodes between which the band edge
 * falls by just one level, every node has the same spectrum against kinetic energy, and an edge
 * joins its level k to k + 1. The even harmonics and the edges' w are solved for at once, as one
 * banded system. */
#include "drift/maxwellian.h"
#include "numeric/blas.h"
#include "scattering/carrier_rates.h"
#include "she/flight.h"
#include "she/she.h"

#include <lapacke.h>
#include <string.h>

/* With no closure, order 3 is within 5% of DG's velocities. */
enum { ORDER = 3, HARMONICS = 2, UNKNOWNS = 2 * HARMONICS };

/* Levels are as narrow as lets this many reach the end of the tail. */
enum { USUAL_LEVELS = 160, MOST_WIDTHS = 3 };

typedef struct {
    const LevelTable *table;
    const LocalRates *local;
    const Expansion *expansion;
    int32_t site, count;
    double length;                        /* µm, of an edge */
    double *nodes, *boxes, *edges;        /* [level][the table's columns] */
    double (*flights)[1 + 2 * HARMONICS]; /* [level][population]: bend, roots, 1/√(g ν) */
    lapack_int size, band, *pivots;
    double *matrix, *solution;
} Uniform;

/* Level 0 is half full at the node, and level -1 is empty in all its box. */
static TablePlace place_at(const Uniform *self, double band_edge) {
    return level_table_place(self->table, -self->table->width / 2 - band_edge);
}

static void integrate(const Uniform *self) {
    const LevelTable *table = self->table;
    const double width = table->width, outer = (1 - BOX_NODE_WEIGHT) / 2 * self->length;
    const TablePlace own = place_at(self, 0),
                     sides[] = {place_at(self, width / 3), place_at(self, -width / 3)};
    const FlightPath path = {table, self->local, self->site, 0,
                             place_at(self, flight_barrier(0, -width))};
    for (int64_t k = 0; k < self->count; k++) {
        double *box = self->boxes + k * table->box.columns;
        level_table_add(table, &table->node, own, (int32_t)k, 1,
                        self->nodes + k * table->node.columns);
        level_table_add(table, &table->box, own, (int32_t)k, BOX_NODE_WEIGHT * self->length, box);
        level_table_add(table, &table->box, sides[0], (int32_t)k, outer, box);
        level_table_add(table, &table->box, sides[1], (int32_t)k, outer, box);
    }
    /* The edge k leads from level k - 1 at its start to level k at its end. */
    for (int32_t k = 0; k < self->count; k++) {
        level_table_add(table, &table->edge, path.place, k - 1, 1,
                        self->edges + k * table->edge.columns);
        FlightSums all[MAX_POPULATIONS];
        flight_sums(&path, k - 1, HARMONICS, all);
        for (int32_t p = 0; k > 0 && p < table->populations; p++) {
            const FlightSums sums = all[p];
            const double *area =
                self->nodes + k * table->node.columns + p * NODE_COLUMNS + NODE_AREA;
            double *flight = self->flights[k * table->populations + p];
            flight[0] = flight_bend(area[-table->node.columns], area[0]);
            for (int32_t i = 0; sums.square > 0 && i < HARMONICS; i++) {
                flight[1 + i] = sqrt(sums.diffusion[i]) / self->length;
                flight[1 + HARMONICS + i] = sqrt(sums.diffusion[i]) / sums.area;
            }
        }
    }
}

/* A harmonic of this degree: f for an even one, and w for an odd one. */
static lapack_int unknown(const Uniform *self, int32_t level, int32_t p, int32_t degree) {
    return (level * self->table->populations + p) * UNKNOWNS + degree;
}

/* In LAPACK's layout of a band with room for its fill. */
static double *entry(const Uniform *self, lapack_int row, lapack_int column) {
    return &self->matrix[(int64_t)column * (3 * self->band + 1) + 2 * self->band + row - column];
}

static void add_level(const Uniform *self, int32_t k, int32_t p) {
    const LevelTable *table = self->table;
    const double *box = self->boxes + k * table->box.columns;
    const double *flight = self->flights[k * table->populations + p];
    *entry(self, unknown(self, k, p, 0), unknown(self, k, p, 0)) +=
        box[p * BOX_COLUMNS + BOX_PAIRS];
    *entry(self, unknown(self, k, p, 2), unknown(self, k, p, 2)) +=
        box[p * BOX_COLUMNS + BOX_COLLISIONS] +
        box[p * BOX_COLUMNS + BOX_STATES] *
            local_rate(self->local, self->site, p, 2,
                       box_place(table, p, (k - 0.5) * table->width));
    for (int32_t o = 0; o < HARMONICS; o++) {
        const lapack_int w = unknown(self, k, p, 2 * o + 1);
        *entry(self, w, w) += 1;
        for (int32_t i = 0; k > 0 && i < 2 * HARMONICS; i++) {
            const int32_t e = i / 2, end = i % 2;
            const lapack_int f = unknown(self, k - 1 + end, p, 2 * e);
            const double factor =
                flight[1 + o] * (flight[0] * self->expansion->turn[0][o * HARMONICS + e] +
                                 (end ? 1 : -1) * self->expansion->stream[0][o * HARMONICS + e]);
            *entry(self, w, f) -= factor;
            *entry(self, f, w) += self->length * factor;
        }
    }
}

static void add_exchanges(const Uniform *self, const Exchanges *exchanges) {
    const LevelTable *table = self->table;
    for (const Exchange *own = exchanges->items; own < exchanges->items + exchanges->count; own++) {
        for (int32_t k = own->drop; k < self->count; k++) {
            const lapack_int upper = unknown(self, k, own->from, own->degree);
            const lapack_int lower = unknown(self, k - own->drop, own->to, own->degree);
            const int32_t scale = 1 + HARMONICS + own->degree / 2;
            const double flow = own->degree % 2 == 0
                                    ? self->boxes[k * table->box.columns + own->column]
                                    : self->edges[k * table->edge.columns + own->column] *
                                          self->flights[upper / UNKNOWNS][scale] *
                                          self->flights[lower / UNKNOWNS][scale];
            *entry(self, lower, upper) -= flow;
            *entry(self, upper, lower) -= own->reverse * flow;
            *entry(self, upper, upper) += own->degree == 0 ? flow : 0;
            *entry(self, lower, lower) += own->degree == 0 ? own->reverse * flow : 0;
        }
    }
}

/* One carrier is fed in on a low level. There the ionised ones return, and a leak that is too slow
 * to matter takes the rest, so the solution is the spectrum up to a factor. */
static bool solve(const Uniform *self) {
    const double leak = 1e-9; /* 1/ps */
    const LevelTable *table = self->table;
    for (int32_t k = 0; k < self->count; k++) {
        for (int32_t p = 0; p < table->populations; p++) {
            add_level(self, k, p);
            *entry(self, unknown(self, k, p, 0), unknown(self, k, p, 0)) +=
                leak * self->boxes[k * table->box.columns + p * BOX_COLUMNS + BOX_STATES];
        }
    }
    add_exchanges(self, &table->isotropic);
    add_exchanges(self, &table->even);
    add_exchanges(self, &table->odd);
    for (lapack_int i = 0; i < self->size; i++)
        if (*entry(self, i, i) == 0)
            *entry(self, i, i) = 1;
    const CarrierPopulation *lowest = table->carrier->populations;
    const double typical = 2 / table->carrier->thermal_energy; /* of a carrier that ionises */
    const double fed = lowest->offspring ? carrier_sample(lowest, lowest->offspring, typical) : 1;
    self->solution[unknown(self, (int32_t)fmin(fed / table->width + 1, self->count / 4.0), 0, 0)] =
        1;
    SCOPED_BLAS;
    const lapack_int rows = 3 * self->band + 1, one = 1;
    lapack_int info = 0;
    LAPACK_dgbsv(&self->size, &self->band, &self->band, &one, self->matrix, &rows, self->pivots,
                 self->solution, &self->size, &info);
    return info == 0;
}

static void measure(const Uniform *self, double force, double values[BULK_QUANTITIES]) {
    const double least_ionisation = 1e-12; /* 1/µm: round-off is not far below */
    const LevelTable *table = self->table;
    double density = 0, energy = 0, flux = 0, pairs = 0;
    for (int32_t k = 0; k < self->count; k++) {
        for (int32_t p = 0; p < table->populations; p++) {
            const double *node = self->nodes + k * table->node.columns + p * NODE_COLUMNS;
            const double *own = self->solution + unknown(self, k, p, 0);
            density += node[NODE_STATES] * own[0];
            energy += node[NODE_ENERGY] * own[0];
            pairs += self->boxes[k * table->box.columns + p * BOX_COLUMNS + BOX_PAIRS] * own[0];
            flux -= self->length * self->flights[k * table->populations + p][1] * own[1] / sqrt(3);
        }
    }
    values[BULK_MOBILITY] = flux / (density * force);
    values[BULK_ENERGY] = energy / density;
    values[BULK_IONISATION] = fmax(pairs / (flux * self->length), least_ionisation);
}

static int32_t longest_drop(const LevelTable *table) {
    int32_t drop = 1;
    for (int32_t i = 0; i < table->isotropic.count; i++)
        drop = table->isotropic.items[i].drop > drop ? table->isotropic.items[i].drop : drop;
    return drop;
}

static Status solve_uniform(Uniform self, double force, double reach,
                            double values[BULK_QUANTITIES]) {
    SCOPED_ARENA(scratch);
    const LevelTable *table = self.table;
    self.count = (int32_t)ceil(reach / table->width);
    self.length = table->width / force;
    self.size = unknown(&self, self.count, 0, 0);
    self.band = unknown(&self, longest_drop(table) + 1, 0, 0);
    ALLOCATE(&scratch, self.nodes, self.count * table->node.columns);
    ALLOCATE(&scratch, self.boxes, self.count * table->box.columns);
    ALLOCATE(&scratch, self.edges, self.count * table->edge.columns);
    ALLOCATE(&scratch, self.flights, self.count * table->populations);
    ALLOCATE(&scratch, self.matrix, (int64_t)self.size * (3 * self.band + 1));
    ALLOCATE(&scratch, self.solution, self.size);
    ALLOCATE(&scratch, self.pivots, self.size);
    integrate(&self);
    if (solve(&self))
        measure(&self, force, values);
    for (int32_t quantity = 0; quantity < BULK_QUANTITIES; quantity++)
        if (!(values[quantity] > 0 && isfinite(values[quantity])))
            return FAILED(
                "uniform material has no steady drift at %.3g kV/cm; check the material's "
                "phonons",
                10 * force * table->carrier->thermal_energy);
    return STATUS_OK;
}

/* The tail is followed to so many times the mean energy at the field before, which is over half of
 * the present one, and past the valleys that may soon fill. */
static Status tabulate_doping(Uniform uniform, const LevelTable tables[MOST_WIDTHS],
                              MobilityTable *table) {
    const double tail = 30, valleys = 1 / table->thermal_energy;
    const Carrier *carrier = tables[0].carrier;
    double energy = 0;
    for (int32_t field = 0; field < MOBILITY_FIELDS; field++) {
        const double reach = fmin(tail * fmax(energy, 1.5) + (energy > 1.8 ? valleys : 0),
                                  carrier_reach(carrier->populations));
        double values[BULK_QUANTITIES] = {0};
        uniform.table = tables;
        while (uniform.table + 1 < tables + MOST_WIDTHS &&
               reach > USUAL_LEVELS * uniform.table->width)
            uniform.table++;
        TRY(solve_uniform(uniform, mobility_table_force(table, field), reach, values));
        for (int32_t quantity = 0; quantity < BULK_QUANTITIES; quantity++)
            table->logs[quantity][uniform.site][field] = log(values[quantity]);
        energy = values[BULK_ENERGY];
    }
    return STATUS_OK;
}

Status she_tabulate_mobility(Arena *arena, const Carrier *carrier, int32_t dimensions,
                             const MobilityTable **table) {
    SCOPED_ARENA(scratch);
    const double widths[MOST_WIDTHS] = {0.65, 1.4, 2.5}; /* kT */
    const int32_t dopings = carrier_has_local_rates(carrier) ? MOBILITY_DOPINGS : 1;
    LevelTable tables[MOST_WIDTHS];
    Site sites[MOBILITY_DOPINGS];
    LocalRates local;
    Expansion expansion;
    Maxwellian maxwellian;
    MobilityTable *made = NULL;
    ALLOCATE(arena, made, 1);
    *table = made;
    made->thermal_energy = carrier->thermal_energy;
    for (int32_t i = 0; i < MOST_WIDTHS; i++) {
        const int32_t ladders = level_ladders(carrier, widths[i]);
        const double reach =
            i + 1 < MOST_WIDTHS ? USUAL_LEVELS * level_width(carrier, ladders) : INFINITY;
        TRY(level_table_build(&scratch, carrier, ORDER, ladders,
                              fmin(reach, carrier_reach(carrier->populations)), &tables[i]));
    }
    for (int32_t row = 0; row < MOBILITY_DOPINGS; row++)
        sites[row] = (Site){mobility_table_doping(row), mobility_table_doping(row), true};
    TRY(local_rates_new(&scratch, carrier, sites, MOBILITY_DOPINGS, ORDER, &local));
    expansion_init(ORDER, 1, &expansion);
    maxwellian_init(carrier, dimensions, &maxwellian);
    for (int32_t row = 0; row < MOBILITY_DOPINGS; row++) {
        if (row < dopings)
            TRY(tabulate_doping((Uniform){.local = &local, .expansion = &expansion, .site = row},
                                tables, made));
        for (int32_t quantity = 0; row >= dopings && quantity < BULK_QUANTITIES; quantity++)
            memcpy(made->logs[quantity][row], made->logs[quantity][0], sizeof made->logs[0][0]);
        made->corrections[row] = made->logs[BULK_MOBILITY][row][0] -
                                 log(maxwellian_diffusivity(&maxwellian, sites[row]));
    }
    return STATUS_OK;
}

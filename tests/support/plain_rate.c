#include "support/plain_rate.h"

#include "dg/kinetic/rate.h"

#include <string.h>

/* One entry of a term's matrix at one shell, given that shell's block of its radial factor. */
static double term_entry(const Term *term, int32_t components, const double radial[2][2],
                         int32_t test, int32_t trial) {
    const bool test_slope = test == components - 1, trial_slope = trial == components - 1;
    return term->weight[test_slope ? 0 : test][trial_slope ? 0 : trial] *
           radial[test_slope][trial_slope];
}

/* rate += scale · (the term's matrix at shell k) · (its source at the shell that k draws on) */
static void add_term(const Kinetics *kinetics, const Term *term, double scale, int32_t k,
                     double *rate) {
    const int32_t from = k + term->factor->offset;
    if (from < 0 || from >= kinetics->operators->r.cells)
        return;
    double *const(*entry)[2] = term->factor->entry;
    const double radial[2][2] = {{entry[0][0][k], entry[0][1][k]},
                                 {entry[1][0][k], entry[1][1][k]}};
    for (int32_t q = 0; q < kinetics->components; q++)
        for (int32_t p = 0; p < kinetics->components; p++)
            rate[q * kinetics->stride + k] += scale *
                                              term_entry(term, kinetics->components, radial, q, p) *
                                              term->source[p * kinetics->stride + from];
}

static void add_row(const Kinetics *kinetics, const Term *term, double scale, double *rate) {
    for (int32_t k = 0; k < kinetics->operators->r.cells; k++)
        add_term(kinetics, term, scale, k, rate);
}

/* A harmonic's part in each of a row's components, and the component that it pairs with. */
static double pairing(int32_t dimensions, const HarmonicPiece *piece, int32_t q, int32_t *partner) {
    const bool in_angle = q >= component_in_angle(dimensions, 0) && q < component_in_r(dimensions);
    *partner = in_angle ? COMPONENT_MEAN : q;
    if (in_angle)
        return piece->linear[1 + q - component_in_angle(dimensions, 0)];
    return q == COMPONENT_MEAN ? piece->linear[0] : piece->constant;
}

/* Adds a population's moment to `moment`, or the moment's harmonic to that population's rows. */
static void exchange(const Kinetics *kinetics, int32_t population, int32_t harmonic,
                     const double *rows, double *moment, double *rates) {
    const int64_t stride = kinetics->stride;
    for (int32_t index = 0; index < kinetics->operators->ray_count; index++) {
        const Ray *ray = &kinetics->operators->rays[index];
        for (int32_t q = 0; ray->population_index == population && q < kinetics->components; q++) {
            int32_t partner = 0;
            const double part =
                pairing(kinetics->dimensions, &ray->harmonics[harmonic], q, &partner);
            const int64_t at = index * kinetics->row_size + q * stride;
            for (int64_t k = 0; k < stride; k++) {
                if (rows)
                    moment[partner * stride + k] += ray->angle->weight * part * rows[at + k];
                else if (rates)
                    rates[at + k] += part * moment[partner * stride + k];
            }
        }
    }
}

static void add_gains(const Kinetics *kinetics, const Collisions *table, const double *rows,
                      double *rates) {
    double moment[kinetics->row_size], gained[kinetics->row_size];
    Term term = {.source = moment};
    for (int32_t q = 0; q < spatial_components(kinetics->dimensions); q++)
        term.weight[q][q] = 1;
    for (const Gain *gain = table->gains; gain < table->gains + table->gain_count; gain++) {
        const Harmonics *harmonics = &kinetics->operators->populations[gain->route.to].harmonics;
        for (int32_t h = 0; h < harmonics->count; h++) {
            if (harmonics->degrees[h] != gain->route.degree)
                continue;
            memset(moment, 0, sizeof moment);
            memset(gained, 0, sizeof gained);
            exchange(kinetics, gain->route.from, h, rows, moment, NULL);
            term.factor = &gain->factor;
            add_row(kinetics, &term, 1, gained);
            exchange(kinetics, gain->route.to, h, NULL, gained, rates);
        }
    }
}

void plain_rate(const Kinetics *kinetics, const MeanField *field, double *rate) {
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        const CellCollisions *collisions = &kinetics->collisions[cell];
        const int64_t first = kinetics_row(kinetics, cell, 0);
        memset(rate + first, 0, (size_t)kinetics->cell_size * sizeof *rate);
        for (size_t t = 0; t < COUNT_OF(collisions->tables); t++)
            add_gains(kinetics, collisions->tables[t], field->values + first, rate + first);
        for (int32_t ray = 0; ray < kinetics->operators->ray_count; ray++) {
            const int64_t offset = kinetics_row(kinetics, cell, ray);
            Term loss = {.factor =
                             &collisions->loss[kinetics->operators->rays[ray].population_index],
                         .source = field->values + offset};
            for (int32_t q = 0; q < kinetics->components - 1; q++)
                loss.weight[q][q] = 1;
            add_row(kinetics, &loss, -1, rate + offset);
            Row row;
            row_start(&row, cell, ray);
            rate_terms(kinetics, field, NULL, &row);
            for (int32_t t = 0; t < row.count; t++)
                add_row(kinetics, &row.terms[t], 1, rate + offset);
        }
    }
}

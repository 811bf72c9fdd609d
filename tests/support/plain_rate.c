#include "support/plain_rate.h"

#include "kinetic/rate.h"

#include <string.h>

/* rate += scale · (the term's matrix at shell k) · (its source at the shell that k draws on) */
static void add_term(const Kinetics *kinetics, const Term *term, double scale, int32_t k,
                     double *rate) {
    const int32_t from = k + term->factor->shift;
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

/* Every direction gains the same: the gain matrices times the average over directions. */
static void find_gain(const Kinetics *kinetics, const double *values, int32_t cell, double *average,
                      double *gain) {
    const Operators *operators = kinetics->operators;
    Term term = {.source = average};
    for (int32_t q = 0; q <= kinetics->dimensions; q++)
        term.weight[q][q] = 1;
    for (int64_t i = 0; i < kinetics->row_size; i++) {
        average[i] = 0;
        for (int32_t angle = 0; angle < operators->angle_count; angle++)
            average[i] +=
                operators->angles[angle].weight * values[kinetics_row(kinetics, cell, angle) + i];
    }
    for (int32_t i = 0; i < operators->gain_count; i++) {
        term.factor = &operators->gain[i];
        add_row(kinetics, &term, 1, gain);
    }
    term.factor = &kinetics->collisions[cell].elastic;
    add_row(kinetics, &term, 1, gain);
}

void plain_rate(const Kinetics *kinetics, const MeanField *field, double *rate) {
    double average[kinetics->row_size], gain[kinetics->row_size];
    for (int32_t cell = 0; cell < kinetics->grid->cell_count; cell++) {
        memset(gain, 0, sizeof gain);
        find_gain(kinetics, field->values, cell, average, gain);
        for (int32_t angle = 0; angle < kinetics->operators->angle_count; angle++) {
            const int64_t offset = kinetics_row(kinetics, cell, angle);
            memcpy(rate + offset, gain, sizeof gain);
            Term loss = {.factor = &kinetics->collisions[cell].loss,
                         .source = field->values + offset};
            for (int32_t q = 0; q < kinetics->components - 1; q++)
                loss.weight[q][q] = 1;
            add_row(kinetics, &loss, -1, rate + offset);
            Row row;
            row_start(&row, cell, angle);
            rate_terms(kinetics, field, NULL, &row);
            for (int32_t t = 0; t < row.count; t++)
                add_row(kinetics, &row.terms[t], 1, rate + offset);
        }
    }
}

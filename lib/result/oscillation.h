/* An oscillation that keeps itself up at constant bias, measured on a transient's tables. */
#ifndef HOTBAND_RESULT_OSCILLATION_H
#define HOTBAND_RESULT_OSCILLATION_H

#include "io/series.h"

typedef struct {
    int32_t periods;    /* that it is measured over; 0 if the history does not end in one */
    double start, end;  /* ps: of those periods */
    size_t column;      /* of the history: the total current that swings most */
    double mean, swing; /* of that current; the swing is from trough to crest */
    double growth;      /* the relative change of the swing in a period */
} Oscillation;

/* It takes two whole periods of about the same length, up to the history's end. */
Oscillation oscillation_find(const Series *history);

/* ps. */
static inline double oscillation_period(const Oscillation *oscillation) {
    return (oscillation->end - oscillation->start) / oscillation->periods;
}

#endif

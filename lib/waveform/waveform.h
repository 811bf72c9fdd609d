/* The bias against time: piecewise linear, perhaps with jumps, plus a sine. */
#ifndef HOTBAND_WAVEFORM_WAVEFORM_H
#define HOTBAND_WAVEFORM_WAVEFORM_H

#include "base/arena.h"

#include <stdio.h>

typedef struct {
    /* Times in ps, which never fall; two equal ones make a jump. The bias is constant beyond. */
    const double *times, *volts;
    size_t count;
    double amplitude, frequency; /* V, and cycles per ps */
} Waveform;

/* `text` is NULL for a constant bias, "step V", "pulse V START_PS WIDTH_PS",
 * "sine AMPLITUDE_V FREQUENCY_GHZ", or the name of a file, as waveform_read_file takes it.
 * `rest` is the bias before a step, around a pulse and under a sine. */
Status waveform_parse(Arena *arena, const char *text, double rest, Waveform *waveform);

/* The bias and its rate of change in V/ps at `time`, on the smooth piece that goes on from `since`.
 */
double waveform_value(const Waveform *waveform, double since, double time);
double waveform_rate(const Waveform *waveform, double since, double time);

/* The decimal that a person would write, so that 0.1 + 0.7 is the same time as 4 × 0.2. Corners
 * are rounded so. */
double waveform_round_time(double time);

/* The first corner after a time, or infinity. */
double waveform_next_corner(const Waveform *waveform, double time);

/* The largest magnitude that the bias reaches. */
double waveform_peak(const Waveform *waveform);

/* Every digit, as lines of "key = value". */
void waveform_write(FILE *stream, const Waveform *waveform);

#endif

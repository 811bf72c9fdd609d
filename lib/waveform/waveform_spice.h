/* SPICE's piecewise linear source: pairs of seconds and volts, alone or within a netlist. */
#ifndef HOTBAND_WAVEFORM_WAVEFORM_SPICE_H
#define HOTBAND_WAVEFORM_WAVEFORM_SPICE_H

#include "io/text.h"
#include "waveform/waveform_file.h"

#include <stdbool.h>

/* Bare numbers could be in any unit, so it takes a sign that only SPICE gives: the word PWL, the
 * extension .pwl, or a time with a suffix or a relative one. Leaves the status message alone. */
bool waveform_is_spice(const Text *text);

Status waveform_read_spice(Arena *arena, const Text *text, Corners *corners);

#endif

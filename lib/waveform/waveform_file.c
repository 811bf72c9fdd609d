#include "waveform/waveform_file.h"

#include "io/heading.h"
#include "io/number.h"
#include "waveform/waveform_spice.h"

#include <math.h>
#include <string.h>

enum { TIME, SAMPLE, BIAS, CHANNEL, COLUMN_COUNT };

static const double PS_PER_SECOND = 1e12;

static const Heading NAMES[COLUMN_COUNT][5] = {
    [TIME] = {{"t", 1}, {"time", 1}, {"x-axis", 1}},
    [SAMPLE] = {{"X Sequence", 1}},
    [BIAS] = {{"bias", 1}, {"voltage", 1}, {"V", 1}, {"amplitude", 1}},
    [CHANNEL] = {{"channel", 1}, {"CH", 1}, {"", 1}},
};

static const Heading TIMES[] = {{"ps", 1},   {"fs", 1e-3}, {"ns", 1e3}, {"us", 1e6},
                                {"ms", 1e9}, {"s", 1e12},  {NULL, 0}};
static const Heading VOLTS[] = {{"V", 1}, {"mV", 1e-3}, {NULL, 0}};
static const Heading CHANNELS[] = {{"1", 1}, {"2", 1}, {"3", 1}, {"4", 1}, {"A", 1},
                                   {"B", 1}, {"C", 1}, {"D", 1}, {NULL, 0}};

/* Rigol gives its increment once, in the row of units. */
static Status check_clock(Cell cell) {
    if (cell.columns[SAMPLE].values || *cell.text)
        return STATUS_OK;
    return INVALID("with it, the first column counts samples and is no time; leave that one its "
                   "own heading");
}

static const Guard GUARDS[] = {{"^increment", check_clock, .unless = "if it is a time after all"},
                               {.words = NULL}};

/* The number under a heading such as "Start", which the row of units holds. */
static Status read_setting(const Rows *rows, const char *name, double *value) {
    for (const char **heading = rows->headings; *heading; heading++)
        if (heading_has_word(*heading, name) && strchr(*heading, ' '))
            return number_parse(strchr(*heading, ' '), value);
    return INVALID("the samples are numbered, but no %s is given; add that column, in seconds",
                   name);
}

/* Rigol's oscilloscopes number the samples: t = Start + n × Increment, in seconds. */
static Status time_samples(const Rows *rows, double *samples) {
    double start = 0, increment = 0;
    TRY(read_setting(rows, "Start", &start));
    TRY(read_setting(rows, "Increment", &increment));
    for (size_t i = 0; i < rows->count; i++)
        samples[i] = number_scale(start, PS_PER_SECOND) +
                     samples[i] * number_scale(increment, PS_PER_SECOND);
    return STATUS_OK;
}

static Status read_table(Arena *arena, const TableFile *file, Corners *corners) {
    Column columns[] = {{NAMES[TIME], .units = TIMES},
                        {NAMES[SAMPLE], .stand_in = 1},
                        {NAMES[BIAS], .units = VOLTS},
                        {NAMES[CHANNEL], VOLTS, CHANNELS, .stand_in = 1}};
    Rows rows;
    TRY(table_parse(arena, file, (TableForm){columns, COLUMN_COUNT, .guards = GUARDS}, &rows));
    *corners =
        (Corners){columns[columns[TIME].values ? TIME : SAMPLE].values,
                  columns[columns[BIAS].values ? BIAS : CHANNEL].values, rows.lines, rows.count};
    if (columns[TIME].values)
        return STATUS_OK;
    return text_blame(rows.file, rows.lines[0] - 1, time_samples(&rows, corners->times));
}

static Status check_corner(const Corners *corners, size_t i) {
    const double *times = corners->times;
    if (!isfinite(times[i]) || !isfinite(corners->volts[i]))
        return INVALID("a number is too large; check its unit");
    if (i > 0 && times[i] < times[i - 1])
        return INVALID("the time %g ps comes after %g ps; put the rows in order of time", times[i],
                       times[i - 1]);
    return STATUS_OK;
}

Status waveform_read_file(Arena *arena, const char *name, Corners *corners) {
    TableFile file;
    TRY(table_open(arena, name, &file));
    Status status = read_table(arena, &file, corners);
    if (status == STATUS_INVALID && !file.names && waveform_is_spice(&file.text))
        status = waveform_read_spice(arena, &file.text, corners);
    TRY(status);
    for (size_t i = 0; i < corners->count; i++)
        TRY(text_blame(file.text.name, corners->lines[i], check_corner(corners, i)));
    return STATUS_OK;
}

/* The device that a run's results are about. */
#ifndef HOTBAND_REPORT_SUBJECT_H
#define HOTBAND_REPORT_SUBJECT_H

#include "report/survey.h"

typedef struct {
    Case device;         /* of the last curve */
    const char *variant; /* what sets that apart in a study of parameters, or empty */
    int32_t swept, measured;
    bool at_rest; /* steady, with all contacts at one voltage, so that no current flows */
} Subject;

Status subject_load(const Survey *survey, Subject *subject);

/* The column of iv.csv with a terminal's current, in 2D. */
Snippet subject_current_column(const Subject *subject, int32_t terminal);

/* Of a row of a survey's points, such as "drain 2 V; gate 0.8 V". */
Snippet subject_point_name(const Subject *subject, const Sheet *points, size_t row);

/* "x_um" or "y_um". */
const char *subject_column_along(const SpectrumLine *line);

/* Whether the contacts' voltages differ in a row of iv.csv. */
bool subject_is_biased(const Subject *subject, const Sheet *table, size_t row);

#endif

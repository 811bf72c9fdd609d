/* The rate of change by plain loops, one number at a time: what the tuned kernel must equal. */
#ifndef HOTBAND_TESTS_SUPPORT_PLAIN_RATE_H
#define HOTBAND_TESTS_SUPPORT_PLAIN_RATE_H

#include "dg/kinetic/mean_field.h"

void plain_rate(const Kinetics *kinetics, const MeanField *field, double *rate);

#endif

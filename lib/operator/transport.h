/* The radial factors of streaming and of acceleration. */
#ifndef HOTBAND_OPERATOR_TRANSPORT_H
#define HOTBAND_OPERATOR_TRANSPORT_H

#include "operator/operators.h"

/* Fills operators->transport, which must be zero. Nothing flows through r_max. */
void transport_build(const Operators *operators);

#endif

/* What a file of operators holds. docs/formats.md lists the records. */
#ifndef HOTBAND_SCHEME_PREPARED_H
#define HOTBAND_SCHEME_PREPARED_H

#include "dg/operator/operators.h"
#include "drift/mobility.h"
#include "scheme/scheme.h"

/* Each part is NULL if the file lacks it. */
struct Prepared {
    const Operators *dg;
    const char *why_no_dg; /* where DG was wanted beside a carrier, and could not be made */
    /* For the schemes on nodes. */
    const Carrier *electrons;
    const char *inputs; /* that they were made from, as prepare_write_inputs gives them */
    int32_t dimensions;
    const MobilityTable *mobility;
};

/* A NULL path is stdout. */
Status prepared_save(const char *path, const Prepared *prepared);

#endif

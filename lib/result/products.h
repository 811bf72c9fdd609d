/* The files that are made of a state. */
#ifndef HOTBAND_RESULT_PRODUCTS_H
#define HOTBAND_RESULT_PRODUCTS_H

#include "dg/state/state.h"

typedef enum {
    PRODUCT_PROFILE,
    PRODUCT_VTK,
    PRODUCT_SPECTRUM,
    PRODUCT_HISTORY,
    PRODUCT_SNAPSHOTS,
    PRODUCT_ADMITTANCE,
    PRODUCT_CV,
    PRODUCT_SUMMARY,
    PRODUCT_COUNT
} Product;

/* NULL if the state can give it, or else the option of step that would have kept it. */
const char *product_lacking(const State *state, Product product);

Status product_write(FILE *stream, const State *state, Product product);

/* Writes those that suit the state into a folder, which is made if need be. None takes its name
 * until all are written, and summary.csv comes last. */
Status products_save(const char *folder, const State *state);

#endif

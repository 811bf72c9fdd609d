/* How finely a run is to be resolved. */
#ifndef HOTBAND_MODEL_RESOLUTION_H
#define HOTBAND_MODEL_RESOLUTION_H

#include "model/axis.h"

typedef enum { ACCURACY_DRAFT, ACCURACY_NORMAL, ACCURACY_FINE, ACCURACY_TAIL } Accuracy;

/* NULL-terminated, in the enum's order. */
extern const char *const ACCURACY_NAMES[5];

enum { RESOLUTION_MAX_ORDER = 7 };

/* "1", "3", "5", "7", NULL: the order of the name i is 2i + 1. */
extern const char *const ORDER_NAMES[5];

/* The range of `refine` and `levels`. */
#define RESOLUTION_LEAST_FACTOR 0.1
#define RESOLUTION_MOST_FACTOR 64.0

/* For the schemes on nodes, which refine their own meshes on the solution. */
typedef struct {
    Accuracy accuracy;
    int32_t order;    /* of the spherical harmonics: odd, or 0 for the accuracy's own */
    double refine[2]; /* [axis]: the factor on the number of cells that the solution asks for */
    double levels;    /* the factor on the number of levels */
    Axis fixed[2];    /* [axis]: the user's own faces, taken as they are; or no cells */
} Resolution;

#define RESOLUTION_NORMAL ((Resolution){ACCURACY_NORMAL, .refine = {1, 1}, .levels = 1})

static inline int32_t resolution_order(const Resolution *resolution) {
    const int32_t by_accuracy[] = {1, 3, 5, 3};
    return resolution->order > 0 ? resolution->order : by_accuracy[resolution->accuracy];
}

#endif

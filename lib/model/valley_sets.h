/* Which of a material's valleys a device can tell apart. Those that it cannot have the same masses
 * along its axes, and so the same electrons. */
#ifndef HOTBAND_MODEL_VALLEY_SETS_H
#define HOTBAND_MODEL_VALLEY_SETS_H

#include "model/material.h"

enum { MAX_POPULATIONS = 16, POPULATION_NAME_SIZE = 48 };

typedef struct {
    char name[POPULATION_NAME_SIZE]; /* empty when one isotropic band stands for all valleys */
    int32_t family, valleys;
    int32_t axes, family_axes; /* how many directions its ellipsoids have, and its family's */
    /* [axis of the device]: √(m_c/m), where 1/m is the inverse mass along that axis and 1/m_c its
     * mean over directions. */
    double anisotropy[2];
    /* [axis of the device]: cos² of its angle to the valleys' own; 1/3 if they have none */
    double alignment[2];
} ValleySet;

typedef struct {
    ValleySet sets[MAX_POPULATIONS];
    int32_t count;
} ValleySets;

/* Whether a name from a stored file is one that a set could have. It heads columns. */
bool population_name_is_possible(const char *name);

/* A line through the zone's centre has one valley, on the zone's face, or two. */
bool valleys_fit_axis(int32_t valleys, CubicDirection axis);

/* For ellipsoids whose axis is missing or does not fit their number: says which line mends that. */
Status valleys_refuse_axis(const ValleyFamily *family);

/* The first family as one isotropic set. */
ValleySets valley_sets_merged(const Material *material);

/* For a device whose x axis lies along `orientation`. In 2D, y is [010] with x along [100], [001]
 * with x along [110], and [1 -1 0] with x along [111]. */
Status valley_sets_split(const Material *material, CubicDirection orientation, int32_t dimensions,
                         ValleySets *sets);

/* How many of a phonon's final valleys lie in `to`, for an electron in `from`. */
double valley_sets_finals(const Phonon *phonon, const ValleySet *from, const ValleySet *to);

#endif

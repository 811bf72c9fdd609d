/* What each scheme can do, and which one a run takes. */
#ifndef HOTBAND_MODEL_SCHEMES_H
#define HOTBAND_MODEL_SCHEMES_H

#include "model/case.h"

typedef struct {
    /* It reads Case.resolution, and solves each steady state from cold on a mesh that it refines on
     * that solution. It takes no transient, bulk material, full band or neutral contacts.
     * Otherwise it is DG: it reads Case.mesh, and can start from a neighbouring state. */
    bool on_nodes;
    bool has_spectra; /* and so levels or shells of energy */
    bool has_order;   /* of spherical harmonics */
    bool has_admittance;
} SchemeTraits;

const SchemeTraits *scheme_traits(Scheme scheme);

/* The schemes of a run that compares several, as a bit for each. */
typedef uint32_t SchemeSet;
#define SCHEME_BIT(scheme) (1U << (scheme))

/* Each trait that at least one of them has. */
SchemeTraits scheme_traits_of_any(SchemeSet schemes);
bool scheme_set_has_dg(SchemeSet schemes);

typedef struct {
    char text[80];
} SchemeWords;

/* "the scheme she", or "the scheme balanced or paper". */
SchemeWords scheme_set_words(SchemeSet schemes);

/* What a run asks for, beyond a device's steady state on a band of averages. */
typedef struct {
    bool transient, admittance, bulk, full_band;
} SchemeNeeds;

#define SCHEME_STEADY ((SchemeNeeds){0})

typedef struct {
    Scheme scheme;
    /* A clause to follow "as", such as "the device has p material"; NULL if the scheme is named. */
    const char *reason;
} SchemeChoice;

/* Names a scheme in place of the case's. */
void scheme_name(Case *device, Scheme scheme);

/* The scheme that is named, or else the one that suits the case and these needs. It changes
 * nothing: while no scheme is named, Case.scheme stays DG's. */
SchemeChoice scheme_choose(const Case *device, SchemeNeeds needs);

/* Refuses what this scheme cannot do. */
Status scheme_check(const Case *device, Scheme scheme, SchemeNeeds needs);

#endif

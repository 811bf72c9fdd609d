/* A process moves electrons between populations, energies and directions. Each kind is one file in
 * operator/processes/, listed in process.c. Nothing else knows one by name. */
#ifndef HOTBAND_DG_OPERATOR_PROCESS_H
#define HOTBAND_DG_OPERATOR_PROCESS_H

#include "dg/operator/collisions.h"
#include "scattering/site.h"

enum { PROCESS_MAX_CONSTANTS = 8 };

/* Numbers that a process keeps for the cells, stored as one named record. */
typedef struct {
    double *values;
    size_t count;
} Constants;

typedef struct {
    const struct ProcessKind *kind;
    Collisions uniform; /* the part that is the same in every cell */
    Constants constants[PROCESS_MAX_CONSTANTS];
} Process;

/* One way of scattering, for an electron at one energy. */
typedef struct {
    char name[32];
    double rate; /* 1/ps */
    double loss; /* kT that the lattice takes each time */
} Rate;

/* Two for each phonon, and room for the other kinds. */
enum { MAX_RATES = 2 * MATERIAL_MAX_PHONONS + 16 };

typedef struct {
    Rate rates[MAX_RATES];
    int32_t count;
} Rates;

/* Only the name and `list_rates` are required. */
typedef struct ProcessKind {
    const char *name;                                  /* in files */
    const char *constant_names[PROCESS_MAX_CONSTANTS]; /* likewise; NULL after the last */

    bool makes_pairs; /* it calls collisions_add_ionisation */

    bool (*acts_in)(const Material *material);     /* NULL: in all */
    bool (*is_directed)(const Material *material); /* whether it calls collisions_add_directed */

    /* For precompute: the uniform part, and the constants that the local part needs. */
    Status (*add_uniform)(const Medium *medium, const CollisionsBuilder *builder);
    Status (*set_constants)(Arena *arena, const Medium *medium, Constants *constants);

    /* For step, which has no material: the part that depends on the cell. */
    bool (*accepts_constants)(const Constants *constants, int32_t populations);
    Status (*add_local)(const Constants *constants, Site site, const CollisionsBuilder *builder);

    /* Its rates from their formulas, for people and for automatic meshes. The same ones are listed
     * at every energy and in every population. */
    Status (*list_rates)(const Medium *medium, int32_t population, double energy, Site site,
                         Rates *rates);
} ProcessKind;

enum { PROCESS_KIND_COUNT = 5 };
extern const ProcessKind *const PROCESS_KINDS[PROCESS_KIND_COUNT];
extern const ProcessKind ACOUSTIC_PHONONS, DEFORMATION_PHONONS, POLAR_PHONONS, IONISED_IMPURITIES,
    IMPACT_IONISATION;

static inline bool process_acts_in(const ProcessKind *kind, const Material *material) {
    return !kind->acts_in || kind->acts_in(material);
}

/* Appends a rate whose name is `stem`, followed by `number` if that is not 0. */
void rates_add(Rates *rates, const char *stem, int32_t number, double rate, double loss);

/* Of every process, at an energy in kT above the population's floor. */
Status rates_list(const Medium *medium, int32_t population, double energy, Site site, Rates *rates);

/* Whether any that acts in the material remembers the direction. */
bool processes_are_directed(const Material *material);

/* CSV: each rate against energy, up to r_max. */
Status rates_write(FILE *stream, const Medium *medium, double r_max, Site site);

#endif

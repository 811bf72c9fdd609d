/* A process moves carriers between populations, energies and directions. Each kind is one file in
 * scattering/processes/, listed in process.c, which says what it does in physical terms and with no
 * mesh. Every scheme integrates that text, and knows no process by name.
 *
 * A kind has any of three parts: channels, which are the same everywhere; elastic scattering that
 * depends on the place; and impacts, which make pairs. All are rates into empty states. */
#ifndef HOTBAND_SCATTERING_PROCESS_H
#define HOTBAND_SCATTERING_PROCESS_H

#include "io/artefact.h"
#include "scattering/medium.h"
#include "scattering/site.h"

/* A carrier goes from k to k' in a valley of another population or its own, and gives the lattice
 * the energy `step`, at the rate kernel · shape(k, k') · δ(ε' - ε + step) d³k'.
 *
 * Only the way down is described. The way up follows by detailed balance, so the lattice's
 * temperature is the equilibrium of every process. If the step is 0, each way is a channel. */
typedef struct {
    double step;   /* kT, 0 or more; the same for all of a mode's channels */
    double kernel; /* SI, summed over the final valleys; 0 if there is no such channel */
} Channel;

/* An impact leaves two carriers of one energy, in any direction and in any of the lowest valleys.
 */
typedef struct {
    double rate;      /* 1/ps */
    double offspring; /* eV above the lowest floor */
} Impact;

enum { PROCESS_MAX_CONSTANTS = 8 };

/* Numbers that a process keeps for use without the material, stored as one named record. */
typedef struct {
    double *values;
    size_t count;
} Constants;

/* Only the name and the label are required. */
typedef struct {
    const char *name;   /* in files */
    const char *label;  /* in the list of rates */
    bool always_listed; /* there, even in a material in which it does not act */

    bool (*acts_in)(const Material *material); /* NULL: in all */

    /* Its channels. A mode is one of several phonons, say; with no `mode_count` there is one. */
    int32_t (*mode_count)(const Material *material);
    Channel (*channel)(const Medium *medium, int32_t mode, int32_t from, int32_t to);
    /* moments[l] is the mean over directions of the shape times Pₗ(cos θ), for l up to `last`. It
     * is symmetric in the ends, of which one may be the floor, and its channels stay within a
     * population. NULL if the shape is 1, so that the direction is forgotten. */
    void (*moments)(const Medium *medium, int32_t population, const BandPoint ends[2], int32_t last,
                    double *moments);

    /* The other parts are evaluated by step, which has no material but only these constants. */
    const char *constant_names[PROCESS_MAX_CONSTANTS]; /* NULL after the last */
    Status (*set_constants)(Arena *arena, const Medium *medium, Constants *constants);
    bool (*accepts_constants)(const Constants *constants, int32_t populations);

    /* Adds to rates[(l - 1) · count + i] the rate in 1/ps at which it relaxes the harmonics of
     * degree l = 1 … last, at points[i] above the floor. */
    void (*add_local_rates)(const Constants *constants, int32_t population, Site site,
                            int32_t count, const BandPoint *points, int32_t last, double *rates);
    bool (*local_rates_are_directed)(const Material *material); /* NULL: all degrees are alike */

    /* At an energy in eV above the lowest floor. */
    Impact (*impact)(const Constants *constants, double energy);
} ProcessKind;

/* No scheme asks for a higher degree than this. */
enum { PROCESS_MAX_DEGREE = 13 };

enum { PROCESS_KIND_COUNT = 5 };
extern const ProcessKind *const PROCESS_KINDS[PROCESS_KIND_COUNT];
extern const ProcessKind ACOUSTIC_PHONONS, DEFORMATION_PHONONS, POLAR_PHONONS, IONISED_IMPURITIES,
    IMPACT_IONISATION;

/* A kind in one medium. */
typedef struct {
    const ProcessKind *kind;
    Constants constants[PROCESS_MAX_CONSTANTS];
} Process;

static inline bool process_acts_in(const ProcessKind *kind, const Material *material) {
    return !kind->acts_in || kind->acts_in(material);
}

/* Lists those that act in the medium. There must be room for PROCESS_KIND_COUNT. */
Status processes_of(Arena *arena, const Medium *medium, Process *processes, int32_t *count);

/* Whether any that acts in the material remembers the direction. */
bool processes_are_directed(const Material *material);

/* 0 for a kind without channels. */
int32_t process_mode_count(const ProcessKind *kind, const Material *material);

/* A channel and its reverse, integrated over the final directions. Each rate in 1/ps is its
 * strength times moments[0] times √r/(dε/dr) at the state in which it ends. */
typedef struct {
    int32_t from, to;
    double step;
    double down, up; /* the strengths of from → to and of to → from; `up` is 0 if the step is */
} Exchange;

Exchange process_exchange(const ProcessKind *kind, const Medium *medium, int32_t mode, int32_t from,
                          int32_t to);

/* Its kind's name and its constants. */
void process_put(ArtefactWriter *writer, const Process *process);
Status process_get(ArtefactReader *reader, Arena *arena, int32_t populations, Process *process);

/* Bose and Einstein's, for an energy in kT. Emission goes as one more than this. */
static inline double phonon_occupation(double energy) {
    return 1 / expm1(energy);
}

#endif

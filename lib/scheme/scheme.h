/* The schemes, each as a table of operations. Above this folder nothing names one: a scheme
 * prepares, solves and stores here, and is measured through the operations of its Solution. */
#ifndef HOTBAND_SCHEME_SCHEME_H
#define HOTBAND_SCHEME_SCHEME_H

#include "band/band.h"
#include "request/job.h"

/* What a file of operators holds. */
typedef struct Prepared Prepared;

typedef struct {
    /* Adds what this scheme needs, which depends on no geometry or bias. */
    Status (*prepare)(Arena *arena, const Case *device, const Band *band, Prepared *prepared);
    /* Refuses operators that were made for another case. The case may take their mesh. */
    Status (*fit)(const Prepared *prepared, Case *device);
    /* The outcome must start empty. */
    Status (*solve)(Arena *arena, const Prepared *prepared, const Job *job, Outcome *outcome);
    /* Of a solution that `solve` gave. A NULL path is stdout. */
    Status (*store)(const char *path, const Solution *solution);
} SchemeOperations;

const SchemeOperations *scheme_operations(Scheme scheme);

/* Both read every format, and "-" is stdin. */
Status scheme_load_operators(Arena *arena, const char *path, const Prepared **prepared);
Status scheme_load_solution(Arena *arena, const char *path, const Solution **solution);

/* The scheme that these operators give this job, to which its case is then fitted. */
Status scheme_for_job(const Prepared *prepared, Job *job, const SchemeOperations **operations);

#endif

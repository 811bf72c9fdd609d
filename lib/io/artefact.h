/* The binary container of operators and states: a gzip stream of named records, with a kind, a
 * format version and a checksum. Equal records give equal bytes. Records are written and read in
 * sequence and never held all at once, and a name may repeat. */
#ifndef HOTBAND_IO_ARTEFACT_H
#define HOTBAND_IO_ARTEFACT_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct ArtefactWriter ArtefactWriter;
typedef struct ArtefactReader ArtefactReader;

/* Atomic, as output_open, and refuses a terminal. The version of hotband is recorded too. */
Status artefact_create(Arena *arena, const char *path, const char *kind, uint32_t version,
                       ArtefactWriter **writer);

/* Write errors are kept and reported by artefact_commit. */
void artefact_put_text(ArtefactWriter *writer, const char *name, const char *text);
void artefact_put_reals(ArtefactWriter *writer, const char *name, const double *values,
                        size_t count);
void artefact_put_integers(ArtefactWriter *writer, const char *name, const int32_t *values,
                           size_t count);
Status artefact_commit(ArtefactWriter *writer);

/* "-" is stdin. Refuses another kind (unless `kind` is NULL), and a format newer than
 * `newest_version`. */
Status artefact_open(Arena *arena, const char *path, const char *kind, uint32_t newest_version,
                     ArtefactReader **reader);
uint32_t artefact_version(const ArtefactReader *reader);
const char *artefact_kind(const ArtefactReader *reader);

/* The version of hotband that wrote the file. */
const char *artefact_producer(const ArtefactReader *reader);

/* The values are stored in files. */
typedef enum { RECORD_END, RECORD_TEXT, RECORD_REALS, RECORD_INTEGERS } RecordType;

enum { RECORD_NAME_SIZE = 48 };

typedef struct {
    RecordType type;
    char name[RECORD_NAME_SIZE];
    size_t count; /* of bytes or numbers; the file is large enough to hold them */
} Record;

/* Describes the next record without taking it. */
Status artefact_peek(ArtefactReader *reader, Record *record);

/* Each takes the next record, which must have this name, type and count. A record's own checksum
 * is verified before it is handed over, and reals are finite. */
Status artefact_get_reals(ArtefactReader *reader, const char *name, double *values, size_t count);
Status artefact_get_integers(ArtefactReader *reader, const char *name, int32_t *values,
                             size_t count);

/* These accept any length, and build the result in the arena. */
Status artefact_get_text(ArtefactReader *reader, Arena *arena, const char *name, const char **text);
Status artefact_get_new_reals(ArtefactReader *reader, Arena *arena, const char *name,
                              double **values, size_t *count);

/* Checks that the file ends here, whole. */
Status artefact_finish(ArtefactReader *reader);

#endif

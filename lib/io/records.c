#include "io/records.h"

#include <string.h>

void record_put_real(ArtefactWriter *writer, const char *name, double value) {
    artefact_put_reals(writer, name, &value, 1);
}

void record_put_integer(ArtefactWriter *writer, const char *name, int32_t value) {
    artefact_put_integers(writer, name, &value, 1);
}

Status record_get_real(ArtefactReader *reader, const char *name, double least, double *value) {
    TRY(artefact_get_reals(reader, name, value, 1));
    return *value < least ? IMPOSSIBLE_RECORD(name) : STATUS_OK;
}

Status record_get_integer(ArtefactReader *reader, const char *name, int32_t least, int32_t most,
                          int32_t *value) {
    TRY(artefact_get_integers(reader, name, value, 1));
    return *value < least || *value > most ? IMPOSSIBLE_RECORD(name) : STATUS_OK;
}

Status record_get_choice(ArtefactReader *reader, const char *name, const char *const *choices,
                         int32_t *index) {
    SCOPED_ARENA(scratch);
    const char *text = NULL;
    TRY(artefact_get_text(reader, &scratch, name, &text));
    for (*index = 0; choices[*index]; ++*index)
        if (strcmp(choices[*index], text) == 0)
            return STATUS_OK;
    return IMPOSSIBLE_RECORD(name);
}

Status record_get_reals(ArtefactReader *reader, Arena *arena, const char *name, size_t count,
                        double **values) {
    size_t found = 0;
    TRY(artefact_get_new_reals(reader, arena, name, values, &found));
    return found == count ? STATUS_OK : IMPOSSIBLE_RECORD(name);
}

Status record_get_integers(ArtefactReader *reader, Arena *arena, const char *name, size_t count,
                           int32_t **values) {
    Record record;
    TRY(artefact_peek(reader, &record));
    ALLOCATE(arena, *values, record.count == count ? count : 0);
    return artefact_get_integers(reader, name, *values, count);
}

#include "scheme/prepared.h"

#include "dg/operator/operators_file.h"

static const char KIND[] = "operators";

/* Before format 3, a file always holds the first. */
typedef enum { DG, CARRIER, CARRIER_MOBILITY, CARRIER_DG, CARRIER_NO_DG, CONTENTS } Content;
static const char *const CONTENT_NAMES[CONTENTS + 1] = {
    "dg", "carrier", "carrier mobility", "carrier dg", "carrier why_no_dg", NULL};

static Content content_of(const Prepared *prepared) {
    if (!prepared->electrons)
        return DG;
    if (prepared->mobility)
        return CARRIER_MOBILITY;
    if (prepared->dg)
        return CARRIER_DG;
    return prepared->why_no_dg ? CARRIER_NO_DG : CARRIER;
}

Status prepared_save(const char *path, const Prepared *prepared) {
    SCOPED_ARENA(scratch);
    const Content content = content_of(prepared);
    ArtefactWriter *writer = NULL;
    TRY(artefact_create(&scratch, path, KIND, STORED_FORMAT, &writer));
    artefact_put_text(writer, "holds", CONTENT_NAMES[content]);
    if (content != DG) {
        artefact_put_text(writer, "inputs", prepared->inputs);
        record_put_integer(writer, "dimensions", prepared->dimensions);
        TRY(carrier_put(writer, prepared->electrons));
    }
    if (content == CARRIER_MOBILITY)
        TRY(mobility_put(writer, prepared->mobility));
    if (content == CARRIER_NO_DG)
        artefact_put_text(writer, "why_no_dg", prepared->why_no_dg);
    if (content == DG || content == CARRIER_DG)
        TRY(operators_put(writer, prepared->dg));
    return artefact_commit(writer);
}

static Status get_carrier(ArtefactReader *reader, Arena *arena, Prepared *prepared) {
    Carrier *electrons = NULL;
    ALLOCATE(arena, electrons, 1);
    prepared->electrons = electrons;
    TRY(artefact_get_text(reader, arena, "inputs", &prepared->inputs));
    TRY(record_get_integer(reader, "dimensions", 1, 2, &prepared->dimensions));
    return carrier_get(reader, arena, electrons);
}

static Status get_dg(ArtefactReader *reader, Arena *arena, Prepared *prepared) {
    Operators *operators = NULL;
    ALLOCATE(arena, operators, 1);
    prepared->dg = operators;
    return operators_get(reader, arena, operators);
}

Status scheme_load_operators(Arena *arena, const char *path, const Prepared **prepared) {
    SCOPED_ARENA(scratch);
    ArtefactReader *reader = NULL;
    Prepared *self = NULL;
    int32_t content = DG;
    ALLOCATE(arena, self, 1);
    *prepared = self;
    TRY(artefact_open(&scratch, path, KIND, STORED_FORMAT, &reader));
    if (artefact_version(reader) >= 3)
        TRY(record_get_choice(reader, "holds", CONTENT_NAMES, &content));
    if (content != DG)
        TRY(get_carrier(reader, arena, self));
    if (content == CARRIER_MOBILITY)
        TRY(mobility_get(reader, arena, &self->mobility));
    if (content == CARRIER_NO_DG)
        TRY(artefact_get_text(reader, arena, "why_no_dg", &self->why_no_dg));
    if (content == DG || content == CARRIER_DG)
        TRY(get_dg(reader, arena, self));
    return artefact_finish(reader);
}

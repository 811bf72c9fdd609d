/* Operators and states whose checksums hold but whose values are wrong. The input's first byte
 * picks one of the sound files that `make fuzz` has made, and the rest is a list of edits, which
 * are applied as its records are copied through the writer. */
#include "fuzz/harness.h"

#include "io/artefact.h"
#include "result/distribution.h"
#include "result/inside.h"
#include "result/products.h"
#include "scheme/scheme.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const SOUND_FILES[] = {"line-operators.gz",
                                          "plane-operators.gz",
                                          "line.gz",
                                          "plane.gz",
                                          "bulk.gz",
                                          "format-3/junction-operators.gz",
                                          "format-3/plane-operators.gz",
                                          "format-3/junction-she-state.gz",
                                          "format-3/plane-she-state.gz",
                                          "format-3/plane-drift-state.gz"};
enum { SPARE_ITEMS = 256, MAX_EDITS = 4 };

typedef enum { SET_BYTE, SET_SMALL, SET_EXTREME, SET_LENGTH, EDIT_KINDS } EditKind;

typedef struct {
    uint8_t record, kind, index[2], value;
} Edit;

/* Any record's content, with room to grow. */
typedef struct {
    Record record;
    char *text;
    double *reals;
    int32_t *integers;
} Content;

static Status take(ArtefactReader *reader, Arena *arena, Content *content) {
    const Record *record = &content->record;
    ALLOCATE(arena, content->text, record->count + SPARE_ITEMS + 1);
    ALLOCATE(arena, content->reals, record->count + SPARE_ITEMS);
    ALLOCATE(arena, content->integers, record->count + SPARE_ITEMS);
    if (record->type == RECORD_REALS)
        return artefact_get_reals(reader, record->name, content->reals, record->count);
    if (record->type == RECORD_INTEGERS)
        return artefact_get_integers(reader, record->name, content->integers, record->count);
    const char *text = NULL;
    TRY(artefact_get_text(reader, arena, record->name, &text));
    memcpy(content->text, text, record->count);
    return STATUS_OK;
}

static void apply(Edit edit, Content *content) {
    static const double EXTREMES[] = {1e308, -1e308, 5e-324, 1e-300, 1e30, 3e9, 65536, 0.5, -0.5};
    const size_t count = content->record.count;
    const size_t index = (size_t)(edit.index[0] + 256 * edit.index[1]) % (count > 0 ? count : 1);
    const double extreme = EXTREMES[edit.value % COUNT_OF(EXTREMES)];
    const EditKind kind = (EditKind)(edit.kind % EDIT_KINDS);
    if (kind == SET_LENGTH) {
        content->record.count = edit.value;
        content->text[edit.value] = '\0';
        return;
    }
    const int32_t small = kind == SET_BYTE ? edit.value : edit.value % 8 - 2;
    content->text[index] = (char)edit.value;
    content->reals[index] = kind == SET_EXTREME ? extreme : small;
    content->integers[index] = (int32_t)fmax(INT32_MIN, fmin(content->reals[index], INT32_MAX));
}

static void put(ArtefactWriter *writer, const Content *content) {
    const Record *record = &content->record;
    if (record->type == RECORD_REALS)
        artefact_put_reals(writer, record->name, content->reals, record->count);
    else if (record->type == RECORD_INTEGERS)
        artefact_put_integers(writer, record->name, content->integers, record->count);
    else
        artefact_put_text(writer, record->name, content->text);
}

static Status copy_edited(const char *from, const char *to, const Edit *edits, size_t count) {
    SCOPED_ARENA(arena);
    ArtefactReader *reader = NULL;
    ArtefactWriter *writer = NULL;
    TRY(artefact_open(&arena, from, NULL, UINT32_MAX, &reader));
    TRY(artefact_create(&arena, to, artefact_kind(reader), artefact_version(reader), &writer));
    for (size_t number = 0;; number++) {
        Content content;
        TRY(artefact_peek(reader, &content.record));
        if (content.record.type == RECORD_END)
            return artefact_commit(writer);
        TRY(take(reader, &arena, &content));
        for (size_t i = 0; i < count; i++)
            if (edits[i].record == number)
                apply(edits[i], &content);
        put(writer, &content);
    }
}

/* A state that loads must be safe to measure, even if the numbers mean nothing. */
static void measure(Arena *arena, const Solution *solution) {
    const double middle[] = {axis_centre(&solution->grid.axes[0], 0),
                             axis_centre(&solution->grid.axes[1], 0)};
    Series distribution = {0};
    const Inside *inside = NULL;
    FILE *nowhere = fopen("/dev/null", "w");
    REQUIRE(nowhere != NULL);
    for (int32_t product = 0; product < PRODUCT_COUNT; product++)
        if (!product_lacking(solution, (Product)product))
            product_write(nowhere, solution, (Product)product);
    fclose(nowhere);
    distribution_measure(arena, solution, middle, &distribution);
    if (solution->operations->inside(arena, solution, &inside) == STATUS_OK)
        inside->sample(inside, 0, middle);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED_ARENA(arena);
    const char *folder = getenv("SOUND_FILES"), *sound = NULL, *path = harness_path(&arena, "a.gz");
    if (size == 0 || size > 1 + MAX_EDITS * sizeof(Edit)) /* with more, few files would load */
        return 0;
    const size_t choice = data[0] % COUNT_OF(SOUND_FILES), edits = (size - 1) / sizeof(Edit);
    REQUIRE(folder != NULL);
    REQUIRE(arena_format(&arena, &sound, "%s/%s", folder, SOUND_FILES[choice]) == STATUS_OK);
    REQUIRE(copy_edited(sound, path, (const Edit *)(data + 1), edits) == STATUS_OK);
    const Prepared *prepared = NULL;
    const Solution *solution = NULL;
    const Status status = strstr(SOUND_FILES[choice], "operators")
                              ? scheme_load_operators(&arena, path, &prepared)
                              : scheme_load_solution(&arena, path, &solution);
    REQUIRE(status == STATUS_OK || edits > 0);
    if (status == STATUS_OK && solution)
        measure(&arena, solution);
    return 0;
}

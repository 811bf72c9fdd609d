#include "io/inspect.h"

#include "io/artefact.h"
#include "io/csv.h"
#include "io/output.h"

#include <string.h>

enum { MAX_LISTED_VALUES = 8, MAX_TALLIES = 64 };

/* A record with its content: text, or numbers of either type. */
typedef struct {
    Record record;
    const char *text;
    double *values;
} Content;

/* Records of one name and size, counted so that a long series takes one line. */
typedef struct {
    Record record;
    size_t repeats;
    double values[MAX_LISTED_VALUES];
} Tally;

typedef struct {
    Tally items[MAX_TALLIES];
    size_t count;
} Tallies;

static Status take(ArtefactReader *reader, Arena *arena, Content *content) {
    Record *record = &content->record;
    TRY(artefact_peek(reader, record));
    if (record->type == RECORD_END)
        return artefact_finish(reader);
    if (record->type == RECORD_TEXT)
        return artefact_get_text(reader, arena, record->name, &content->text);
    ALLOCATE(arena, content->values, record->count);
    if (record->type == RECORD_REALS)
        return artefact_get_reals(reader, record->name, content->values, record->count);
    int32_t *integers = NULL;
    ALLOCATE(arena, integers, record->count);
    TRY(artefact_get_integers(reader, record->name, integers, record->count));
    for (size_t i = 0; i < record->count; i++)
        content->values[i] = integers[i];
    return STATUS_OK;
}

/* Control characters would act on a terminal. */
static void print_visible(FILE *stream, const char *text) {
    for (; *text; text++)
        if (*text == '\n')
            fputs(text[1] ? "\n    " : "", stream);
        else
            fputc((unsigned char)*text < ' ' && *text != '\t' ? '?' : *text, stream);
}

static void print_text(FILE *stream, const char *name, const char *text) {
    print_visible(stream, name);
    fputs(strchr(text, '\n') ? ":\n    " : ": ", stream);
    print_visible(stream, text);
    fputc('\n', stream);
}

static void flush_tallies(FILE *stream, Tallies *tallies) {
    for (size_t i = 0; i < tallies->count; i++) {
        const Tally *tally = &tallies->items[i];
        const size_t count = tally->record.count;
        const char *type = tally->record.type == RECORD_REALS ? "reals" : "integers";
        print_visible(stream, tally->record.name);
        fputs(": ", stream);
        if (tally->repeats > 1)
            fprintf(stream, "%zu records of %zu %s\n", tally->repeats, count, type);
        else if (count == 0 || count > MAX_LISTED_VALUES)
            fprintf(stream, "%zu %s\n", count, type);
        else
            csv_write_row(stream, tally->values, count);
    }
    tallies->count = 0;
}

static void add_tally(FILE *stream, Tallies *tallies, const Content *content) {
    const Record *record = &content->record;
    for (size_t i = 0; i < tallies->count; i++) {
        const Record *other = &tallies->items[i].record;
        if (other->type == record->type && other->count == record->count &&
            strcmp(other->name, record->name) == 0) {
            tallies->items[i].repeats++;
            return;
        }
    }
    if (tallies->count == MAX_TALLIES)
        flush_tallies(stream, tallies);
    Tally *tally = &tallies->items[tallies->count++];
    *tally = (Tally){.record = *record, .repeats = 1};
    for (size_t i = 0; i < record->count && i < MAX_LISTED_VALUES; i++)
        tally->values[i] = content->values[i];
}

Status inspect_summary(const char *path, FILE *stream) {
    SCOPED_ARENA(arena);
    ArtefactReader *reader = NULL;
    Tallies tallies = {.count = 0};
    TRY(artefact_open(&arena, path, NULL, UINT32_MAX, &reader));
    print_text(stream, "kind", artefact_kind(reader));
    fprintf(stream, "format: %u\n", artefact_version(reader));
    print_text(stream, "hotband", artefact_producer(reader));
    for (;;) {
        SCOPED_ARENA(scratch);
        Content content = {.text = NULL};
        TRY(take(reader, &scratch, &content));
        if (content.text)
            print_text(stream, content.record.name, content.text);
        else if (content.values)
            add_tally(stream, &tallies, &content);
        else
            break;
    }
    flush_tallies(stream, &tallies);
    return STATUS_OK;
}

static void start_row(FILE *stream, size_t number, const char *name, size_t index) {
    fprintf(stream, "%zu,", number);
    csv_write_text(stream, name);
    fprintf(stream, ",%zu,", index);
}

static void dump_text(FILE *stream, size_t number, const char *name, const char *text) {
    start_row(stream, number, name, 0);
    csv_write_text(stream, text);
    fputc('\n', stream);
}

Status inspect_dump(const char *path, FILE *stream) {
    SCOPED_ARENA(arena);
    ArtefactReader *reader = NULL;
    TRY(artefact_open(&arena, path, NULL, UINT32_MAX, &reader));
    fputs("record,name,index,value\n", stream);
    dump_text(stream, 0, "kind", artefact_kind(reader));
    fprintf(stream, "1,format,0,%u\n", artefact_version(reader));
    dump_text(stream, 2, "hotband", artefact_producer(reader));
    for (size_t number = 3; !ferror(stream); number++) {
        SCOPED_ARENA(scratch);
        Content content = {.text = NULL};
        TRY(take(reader, &scratch, &content));
        if (content.record.type == RECORD_END)
            break;
        if (content.text)
            dump_text(stream, number, content.record.name, content.text);
        for (size_t i = 0; content.values && i < content.record.count; i++) {
            start_row(stream, number, content.record.name, i);
            csv_write_row(stream, &content.values[i], 1);
        }
    }
    return output_flush(stream, "the dump");
}

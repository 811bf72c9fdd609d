#include "io/artefact.h"

#include "base/version.h"
#include "io/output.h"
#include "io/packed.h"
#include "io/text.h"

#include <errno.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "artefacts hold numbers as a little-endian machine does");

/* A record is two sealed blocks, its head and its values. Sealing pads a block with zeros to whole
 * words and adds a word that holds its CRC-32. */
enum {
    TYPE_OFFSET = RECORD_NAME_SIZE,
    COUNT_OFFSET = TYPE_OFFSET + PACKED_WORD,
    HEAD_SIZE = COUNT_OFFSET + PACKED_WORD,
    BEST_DEFLATE_RATIO = 1032,
};

static const size_t ITEM_SIZES[] = {[RECORD_END] = 1,
                                    [RECORD_TEXT] = 1,
                                    [RECORD_REALS] = sizeof(double),
                                    [RECORD_INTEGERS] = sizeof(int32_t)};
static const char *const TYPE_NAMES[] = {"the end", "the text", "the reals", "the integers"};
static const uint64_t MAX_RECORD_BYTES = UINT64_C(1) << 37;

struct ArtefactWriter {
    Output *output;
    Packer *packer;
    const char *fault; /* what is wrong with the first bad record */
    char faulty_name[RECORD_NAME_SIZE];
};

struct ArtefactReader {
    Cleanup cleanup;
    FILE *stream;
    Unpacker *unpacker;
    const char *name, *kind, *producer;
    uint32_t version;
    uint64_t max_bytes; /* of a record */
    Record next;
    bool peeked;
};

static size_t padding(size_t size) {
    return (PACKED_WORD - size % PACKED_WORD) % PACKED_WORD;
}

static void make_seal(const uint8_t *bytes, size_t size, uint8_t seal[2 * PACKED_WORD]) {
    memset(seal, 0, PACKED_WORD);
    packed_store(seal + padding(size), crc32_z(0, bytes, size));
}

static bool all_finite(const double *values, size_t count) {
    bool finite = true;
    for (size_t i = 0; i < count; i++)
        finite &= isfinite(values[i]) != 0;
    return finite;
}

static void write_sealed(ArtefactWriter *writer, const uint8_t *bytes, size_t size) {
    uint8_t seal[2 * PACKED_WORD];
    make_seal(bytes, size, seal);
    packer_write(writer->packer, bytes, size);
    packer_write(writer->packer, seal, padding(size) + PACKED_WORD);
}

static void note_fault(ArtefactWriter *writer, const char *name, const char *fault) {
    if (writer->fault)
        return;
    writer->fault = fault;
    snprintf(writer->faulty_name, sizeof writer->faulty_name, "%s", name);
}

static void put(ArtefactWriter *writer, const char *name, RecordType type, const uint8_t *bytes,
                size_t count) {
    uint8_t head[HEAD_SIZE] = {0};
    if (snprintf((char *)head, RECORD_NAME_SIZE, "%s", name) >= RECORD_NAME_SIZE)
        note_fault(writer, name, "has too long a name");
    packed_store(head + TYPE_OFFSET, type);
    packed_store(head + COUNT_OFFSET, count);
    write_sealed(writer, head, sizeof head);
    write_sealed(writer, bytes, count * ITEM_SIZES[type]);
}

void artefact_put_text(ArtefactWriter *writer, const char *name, const char *text) {
    put(writer, name, RECORD_TEXT, (const uint8_t *)text, strlen(text));
}

void artefact_put_reals(ArtefactWriter *writer, const char *name, const double *values,
                        size_t count) {
    if (!all_finite(values, count))
        note_fault(writer, name, "holds a value that is not finite");
    put(writer, name, RECORD_REALS, (const uint8_t *)values, count);
}

void artefact_put_integers(ArtefactWriter *writer, const char *name, const int32_t *values,
                           size_t count) {
    put(writer, name, RECORD_INTEGERS, (const uint8_t *)values, count);
}

Status artefact_create(Arena *arena, const char *path, const char *kind, uint32_t version,
                       ArtefactWriter **writer) {
    ALLOCATE(arena, *writer, 1);
    TRY(output_open(arena, path, &(*writer)->output));
    FILE *stream = output_stream((*writer)->output);
    if (isatty(fileno(stream)))
        return INVALID("the %s file is binary and would garble the terminal; give -o FILE, or a "
                       "pipe",
                       kind);
    TRY(packer_new(arena, stream, &(*writer)->packer));
    const int32_t format = (int32_t)version;
    artefact_put_text(*writer, "kind", kind);
    artefact_put_integers(*writer, "format", &format, 1);
    artefact_put_text(*writer, "hotband", HOTBAND_VERSION);
    return STATUS_OK;
}

Status artefact_commit(ArtefactWriter *writer) {
    if (writer->fault)
        return FAILED("the result was not saved: its record '%s' %s", writer->faulty_name,
                      writer->fault);
    put(writer, "", RECORD_END, NULL, 0);
    TRY(packer_finish(writer->packer));
    return output_commit(writer->output);
}

static Status blame(const ArtefactReader *reader, Status status) {
    if (status != STATUS_OK)
        status_add_context("%s", reader->name);
    return status;
}

static Status read_sealed(ArtefactReader *reader, uint8_t *bytes, size_t size) {
    uint8_t found[2 * PACKED_WORD], expected[2 * PACKED_WORD];
    const size_t seal_size = padding(size) + PACKED_WORD;
    TRY(unpacker_read(reader->unpacker, bytes, size));
    TRY(unpacker_read(reader->unpacker, found, seal_size));
    make_seal(bytes, size, expected);
    return memcmp(found, expected, seal_size) == 0 ? STATUS_OK : DAMAGED("a checksum is wrong");
}

static Status read_head(ArtefactReader *reader) {
    uint8_t head[HEAD_SIZE] = {0};
    TRY(read_sealed(reader, head, sizeof head));
    const uint64_t type = packed_load(head + TYPE_OFFSET), count = packed_load(head + COUNT_OFFSET);
    if (type >= COUNT_OF(ITEM_SIZES) || head[RECORD_NAME_SIZE - 1] != 0)
        return DAMAGED("a record has an unknown form");
    if (count > reader->max_bytes / ITEM_SIZES[type])
        return DAMAGED("a record is longer than the file");
    reader->next = (Record){.type = (RecordType)type, .count = (size_t)count};
    memcpy(reader->next.name, head, RECORD_NAME_SIZE);
    reader->peeked = true;
    return STATUS_OK;
}

Status artefact_peek(ArtefactReader *reader, Record *record) {
    if (!reader->peeked)
        TRY(blame(reader, read_head(reader)));
    *record = reader->next;
    return STATUS_OK;
}

static Status expect(ArtefactReader *reader, const char *name, RecordType type, size_t *count) {
    Record record;
    TRY(artefact_peek(reader, &record));
    if (record.type != type || strcmp(record.name, name) != 0)
        return INVALID("%s: found %s '%s' in place of %s '%s'; make the file again", reader->name,
                       TYPE_NAMES[record.type], record.name, TYPE_NAMES[type], name);
    *count = record.count;
    return STATUS_OK;
}

static Status get(ArtefactReader *reader, const char *name, RecordType type, uint8_t *bytes,
                  size_t count) {
    size_t found = 0;
    TRY(expect(reader, name, type, &found));
    if (found != count)
        return INVALID("%s: '%s' holds %zu values in place of %zu; make the file again",
                       reader->name, name, found, count);
    reader->peeked = false;
    return blame(reader, read_sealed(reader, bytes, count * ITEM_SIZES[type]));
}

Status artefact_get_reals(ArtefactReader *reader, const char *name, double *values, size_t count) {
    TRY(get(reader, name, RECORD_REALS, (uint8_t *)values, count));
    return all_finite(values, count) ? STATUS_OK : blame(reader, DAMAGED("a value is not finite"));
}

Status artefact_get_integers(ArtefactReader *reader, const char *name, int32_t *values,
                             size_t count) {
    return get(reader, name, RECORD_INTEGERS, (uint8_t *)values, count);
}

Status artefact_get_text(ArtefactReader *reader, Arena *arena, const char *name,
                         const char **text) {
    size_t length = 0;
    uint8_t *bytes = NULL;
    TRY(expect(reader, name, RECORD_TEXT, &length));
    ALLOCATE(arena, bytes, length + 1);
    *text = (const char *)bytes;
    return get(reader, name, RECORD_TEXT, bytes, length);
}

Status artefact_get_new_reals(ArtefactReader *reader, Arena *arena, const char *name,
                              double **values, size_t *count) {
    TRY(expect(reader, name, RECORD_REALS, count));
    ALLOCATE(arena, *values, *count);
    return artefact_get_reals(reader, name, *values, *count);
}

Status artefact_finish(ArtefactReader *reader) {
    TRY(get(reader, "", RECORD_END, NULL, 0));
    return blame(reader, unpacker_finish(reader->unpacker));
}

static void close_reader(Cleanup *self) {
    ArtefactReader *reader = (ArtefactReader *)self;
    if (reader->stream != stdin)
        fclose(reader->stream);
}

static Status open_stream(Arena *arena, const char *path, ArtefactReader *reader) {
    reader->stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!reader->stream)
        return INVALID("cannot be opened: %s; check the path", strerror(errno));
    arena_defer(arena, &reader->cleanup, close_reader);
    if (isatty(fileno(reader->stream)))
        return INVALID(
            "a terminal, where a binary file was expected; name the file, or pipe it in");
    struct stat file;
    reader->max_bytes = MAX_RECORD_BYTES;
    if (fstat(fileno(reader->stream), &file) == 0 && S_ISREG(file.st_mode) &&
        (uint64_t)file.st_size < MAX_RECORD_BYTES / BEST_DEFLATE_RATIO)
        reader->max_bytes = (uint64_t)file.st_size * BEST_DEFLATE_RATIO;
    return unpacker_new(arena, reader->stream, &reader->unpacker);
}

Status artefact_open(Arena *arena, const char *path, const char *kind, uint32_t newest_version,
                     ArtefactReader **reader) {
    ALLOCATE(arena, *reader, 1);
    ArtefactReader *self = *reader;
    int32_t format = 0;
    TRY(arena_format(arena, &self->name, "%s", text_input_name(path)));
    TRY(blame(self, open_stream(arena, path, self)));
    TRY(artefact_get_text(self, arena, "kind", &self->kind));
    TRY(artefact_get_integers(self, "format", &format, 1));
    TRY(artefact_get_text(self, arena, "hotband", &self->producer));
    self->version = (uint32_t)format;
    if (kind && strcmp(kind, self->kind) != 0)
        return INVALID("%s: a file of the kind '%s', where '%s' was expected; check the order of "
                       "the files",
                       self->name, self->kind, kind);
    if (self->version > newest_version)
        return INVALID("%s: hotband %s wrote it in format %u, and this is hotband %s, which reads "
                       "up to %u; upgrade, or make the file again",
                       self->name, self->producer, self->version, HOTBAND_VERSION, newest_version);
    return STATUS_OK;
}

uint32_t artefact_version(const ArtefactReader *reader) {
    return reader->version;
}

const char *artefact_kind(const ArtefactReader *reader) {
    return reader->kind;
}

const char *artefact_producer(const ArtefactReader *reader) {
    return reader->producer;
}

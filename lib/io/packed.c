#include "io/packed.h"

#include <errno.h>
#include <stdbool.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum {
    FRAME_WORDS = 32768,
    FRAME_SIZE = FRAME_WORDS * PACKED_WORD,
    BUFFER_SIZE = 1 << 17,
    GZIP_WINDOW = 15 + 16, /* zlib's code for a 32 kB window and gzip's wrapper */
    UNKNOWN_SYSTEM = 255,
};

static const uint8_t SIGNATURE[PACKED_WORD] = "hotband\1";

typedef struct {
    Cleanup cleanup;
    FILE *stream;
    z_stream zlib;
    size_t used; /* bytes of the frame written or read so far */
    uint8_t frame[FRAME_SIZE], planes[FRAME_SIZE], buffer[BUFFER_SIZE];
} Channel;

struct Packer {
    Channel channel;
    gz_header header;
    bool failed;
};

struct Unpacker {
    Channel channel;
    size_t frame_size;
    bool ended;
};

static void split_planes(const uint8_t *restrict frame, size_t words, uint8_t *restrict planes) {
    for (size_t i = 0; i < words; i++)
        for (size_t plane = 0; plane < PACKED_WORD; plane++)
            planes[plane * words + i] = frame[i * PACKED_WORD + plane];
}

static void join_planes(const uint8_t *restrict planes, size_t words, uint8_t *restrict frame) {
    for (size_t i = 0; i < words; i++)
        for (size_t plane = 0; plane < PACKED_WORD; plane++)
            frame[i * PACKED_WORD + plane] = planes[plane * words + i];
}

/* Whether two sampled bytes agree more often than 1 in 32; in noise they do 1 in 256. */
static bool compressible(const uint8_t *plane, size_t size) {
    enum { STRIDE = 13 };
    size_t seen[256] = {0}, samples = 0, pairs = 0;
    for (size_t i = 0; i < size; i += STRIDE, samples++)
        pairs += seen[plane[i]]++;
    return 64 * pairs >= samples * samples;
}

static void drain(Channel *channel) {
    fwrite(channel->buffer, 1, BUFFER_SIZE - channel->zlib.avail_out, channel->stream);
    channel->zlib.next_out = channel->buffer;
    channel->zlib.avail_out = BUFFER_SIZE;
}

static void feed(Packer *packer, const uint8_t *bytes, size_t size, int flush) {
    z_stream *zlib = &packer->channel.zlib;
    zlib->next_in = bytes;
    zlib->avail_in = (uInt)size;
    for (bool full = true; full;) {
        packer->failed |= deflate(zlib, flush) == Z_STREAM_ERROR;
        full = zlib->avail_out == 0;
        drain(&packer->channel);
    }
}

static void write_frame(Packer *packer) {
    Channel *channel = &packer->channel;
    const size_t words = channel->used / PACKED_WORD;
    uint8_t length[PACKED_WORD];
    packed_store(length, words);
    feed(packer, length, sizeof length, Z_BLOCK);
    split_planes(channel->frame, words, channel->planes);
    for (size_t i = 0; i < PACKED_WORD; i++) {
        const uint8_t *plane = channel->planes + i * words;
        const int level = compressible(plane, words) ? Z_BEST_SPEED : Z_NO_COMPRESSION;
        packer->failed |= deflateParams(&channel->zlib, level, Z_RLE) != Z_OK;
        feed(packer, plane, words, Z_BLOCK);
    }
    channel->used = 0;
}

static void end_deflate(Cleanup *self) {
    deflateEnd(&((Channel *)self)->zlib);
}

Status packer_new(Arena *arena, FILE *stream, Packer **packer) {
    ALLOCATE(arena, *packer, 1);
    Channel *channel = &(*packer)->channel;
    if (deflateInit2(&channel->zlib, Z_BEST_SPEED, Z_DEFLATED, GZIP_WINDOW, 8, Z_RLE) != Z_OK)
        return FAILED("out of memory starting zlib");
    arena_defer(arena, &channel->cleanup, end_deflate);
    channel->stream = stream;
    channel->zlib.next_out = channel->buffer;
    channel->zlib.avail_out = BUFFER_SIZE;
    (*packer)->header = (gz_header){.os = UNKNOWN_SYSTEM, .hcrc = 1};
    deflateSetHeader(&channel->zlib, &(*packer)->header);
    /* Left in zlib's buffer: a run that fails before its first frame writes nothing to a pipe. */
    channel->zlib.next_in = SIGNATURE;
    channel->zlib.avail_in = sizeof SIGNATURE;
    (*packer)->failed = deflate(&channel->zlib, Z_NO_FLUSH) != Z_OK;
    return STATUS_OK;
}

void packer_write(Packer *packer, const uint8_t *bytes, size_t size) {
    Channel *channel = &packer->channel;
    while (size > 0) {
        const size_t room = FRAME_SIZE - channel->used, part = size < room ? size : room;
        memcpy(channel->frame + channel->used, bytes, part);
        channel->used += part;
        bytes += part;
        size -= part;
        if (channel->used == FRAME_SIZE)
            write_frame(packer);
    }
}

Status packer_finish(Packer *packer) {
    if (packer->channel.used > 0)
        write_frame(packer);
    feed(packer, NULL, 0, Z_FINISH);
    return packer->failed ? FAILED("zlib could not compress the output") : STATUS_OK;
}

static Status refill(Channel *channel) {
    channel->zlib.next_in = channel->buffer;
    channel->zlib.avail_in = (uInt)fread(channel->buffer, 1, BUFFER_SIZE, channel->stream);
    if (ferror(channel->stream))
        return INVALID("cannot be read: %s; check the path", strerror(errno));
    return STATUS_OK;
}

/* Stops early only at the end of the gzip member, leaving avail_out above zero. */
static Status inflate_into(Unpacker *unpacker, uint8_t *bytes, size_t size) {
    z_stream *zlib = &unpacker->channel.zlib;
    zlib->next_out = bytes;
    zlib->avail_out = (uInt)size;
    while (zlib->avail_out > 0 && !unpacker->ended) {
        if (zlib->avail_in == 0)
            TRY(refill(&unpacker->channel));
        const int result = inflate(zlib, Z_NO_FLUSH);
        unpacker->ended = result == Z_STREAM_END;
        if (result == Z_BUF_ERROR)
            return DAMAGED("it is cut short");
        if (result != Z_OK && !unpacker->ended)
            return DAMAGED(zlib->msg ? zlib->msg : "it does not decompress");
    }
    return STATUS_OK;
}

static Status inflate_exactly(Unpacker *unpacker, uint8_t *bytes, size_t size) {
    TRY(inflate_into(unpacker, bytes, size));
    return unpacker->channel.zlib.avail_out == 0 ? STATUS_OK : DAMAGED("it ends too soon");
}

static Status read_frame(Unpacker *unpacker) {
    Channel *channel = &unpacker->channel;
    uint8_t length[PACKED_WORD] = {0};
    TRY(inflate_exactly(unpacker, length, sizeof length));
    const uint64_t words = packed_load(length);
    if (words == 0 || words > FRAME_WORDS)
        return DAMAGED("a frame has an impossible length");
    unpacker->frame_size = (size_t)words * PACKED_WORD;
    channel->used = 0;
    TRY(inflate_exactly(unpacker, channel->planes, unpacker->frame_size));
    join_planes(channel->planes, (size_t)words, channel->frame);
    return STATUS_OK;
}

static void end_inflate(Cleanup *self) {
    inflateEnd(&((Channel *)self)->zlib);
}

static Status foreign(void) {
    return INVALID("not a binary file of hotband, or damaged at its start; check the order of the "
                   "files, or make it again");
}

Status unpacker_new(Arena *arena, FILE *stream, Unpacker **unpacker) {
    ALLOCATE(arena, *unpacker, 1);
    Channel *channel = &(*unpacker)->channel;
    if (inflateInit2(&channel->zlib, GZIP_WINDOW) != Z_OK)
        return FAILED("out of memory starting zlib");
    arena_defer(arena, &channel->cleanup, end_inflate);
    channel->stream = stream;
    TRY(refill(channel));
    if (channel->zlib.avail_in == 0)
        return INVALID("the file is empty; make it again");
    if (memcmp(channel->buffer, "\x1f\x8b", 2) != 0)
        return foreign();
    uint8_t signature[PACKED_WORD] = {0};
    TRY(inflate_exactly(*unpacker, signature, sizeof signature));
    return memcmp(signature, SIGNATURE, sizeof signature) == 0 ? STATUS_OK : foreign();
}

Status unpacker_read(Unpacker *unpacker, uint8_t *bytes, size_t size) {
    Channel *channel = &unpacker->channel;
    while (size > 0) {
        if (channel->used == unpacker->frame_size)
            TRY(read_frame(unpacker));
        const size_t left = unpacker->frame_size - channel->used, part = size < left ? size : left;
        memcpy(bytes, channel->frame + channel->used, part);
        channel->used += part;
        bytes += part;
        size -= part;
    }
    return STATUS_OK;
}

Status unpacker_finish(Unpacker *unpacker) {
    Channel *channel = &unpacker->channel;
    TRY(inflate_into(unpacker, channel->planes, 1));
    if (channel->used < unpacker->frame_size || channel->zlib.avail_out == 0 ||
        channel->zlib.avail_in > 0 || fgetc(channel->stream) != EOF)
        return DAMAGED("there is data after its end");
    return STATUS_OK;
}

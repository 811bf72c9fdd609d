/* The byte stream under an artefact: one gzip member, holding a signature and then frames. A frame
 * groups the bytes of its 8-byte words by significance. The signs and exponents of doubles then
 * compress well, and the noise in their mantissas is stored at the speed of a copy. */
#ifndef HOTBAND_IO_PACKED_H
#define HOTBAND_IO_PACKED_H

#include "base/arena.h"

#include <stdint.h>
#include <stdio.h>

enum { PACKED_WORD = 8 };

typedef struct Packer Packer;
typedef struct Unpacker Unpacker;

/* Write errors stay in the stream's error flag. */
Status packer_new(Arena *arena, FILE *stream, Packer **packer);
void packer_write(Packer *packer, const uint8_t *bytes, size_t size);

/* What was written must be whole words. */
Status packer_finish(Packer *packer);

/* Messages do not name the file. */
Status unpacker_new(Arena *arena, FILE *stream, Unpacker **unpacker);
Status unpacker_read(Unpacker *unpacker, uint8_t *bytes, size_t size);

/* Checks that nothing is left, and gzip's own checksum. */
Status unpacker_finish(Unpacker *unpacker);

#define DAMAGED(how) INVALID("the file is damaged (%s); delete it and make it again", how)

static inline void packed_store(uint8_t bytes[PACKED_WORD], uint64_t value) {
    for (int i = 0; i < PACKED_WORD; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

static inline uint64_t packed_load(const uint8_t bytes[PACKED_WORD]) {
    uint64_t value = 0;
    for (int i = 0; i < PACKED_WORD; i++)
        value |= (uint64_t)bytes[i] << 8 * i;
    return value;
}

#endif

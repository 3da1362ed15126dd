/* Unpacks stretches of a file that were compressed each alone, such as strips, tiles and chunks. */
#ifndef CODECS_BLOCK_H
#define CODECS_BLOCK_H

#include "codecs/packbits.h"
#include "io/cache.h"

enum codec { CODEC_NONE, CODEC_LZW, CODEC_ZLIB, CODEC_PACKBITS };

struct block_reader {
    /* The caller sets these, and zeroes the rest. */
    struct cache *cache;
    enum codec codec;
    bool reversed_bits; /* of each stored byte */

    struct report fault;   /* what the codec found wrong, for the caller to say where */
    struct source *stored; /* the block's own bytes */

    struct source unread; /* `stored` as it was new */
    uint64_t at, left;
    struct inflater *inflater;
    struct lzw *lzw;
    struct packbits packbits;
};

bool block_reader_open(struct block_reader *reader, struct pool *pool);

/* For a block that is read through the cache as it is unpacked. */
void block_start(struct block_reader *reader, uint64_t offset, uint64_t size);

/* Appends a block's stored bytes to `to`, from the cache and with their bits in the usual order. */
bool block_fetch(struct cache *cache, bool reversed_bits, uint64_t offset, uint64_t size,
                 struct buffer *to);

/* For bytes that were fetched. The reader then needs no cache, and may work on any thread. */
void block_start_fetched(struct block_reader *reader, const uint8_t *bytes, size_t size);

/* Replaces what `to` holds with the next `size` bytes. If they are just too few, it is no fault. */
bool block_read(struct block_reader *reader, struct buffer *to, size_t size);

#endif

#include "codecs/block.h"

#include "codecs/inflate.h"
#include "codecs/lzw.h"

static void reverse_bits(uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const uint8_t halves = (uint8_t)(bytes[i] << 4 | bytes[i] >> 4);
        const uint8_t pairs = (uint8_t)((halves & 0x33) << 2 | (halves >> 2 & 0x33));
        bytes[i] = (uint8_t)((pairs & 0x55) << 1 | (pairs >> 1 & 0x55));
    }
}

static size_t pull_stored(void *context, uint8_t *to, size_t size)
{
    struct block_reader *reader = context;
    size = at_most(reader->left, size);
    if (!size || !cache_read(reader->cache, reader->at, to, size))
        return 0;
    if (reader->reversed_bits)
        reverse_bits(to, size);
    reader->at += size;
    reader->left -= size;
    return size;
}

bool block_reader_open(struct block_reader *reader, struct pool *pool)
{
    reader->stored = source_from_stream(pool, pull_stored, reader);
    if (!reader->stored)
        return false;
    reader->unread = *reader->stored;
    reader->unread.report = &reader->fault;
    if (reader->codec == CODEC_ZLIB)
        reader->inflater = inflater_new(pool);
    if (reader->codec == CODEC_LZW)
        reader->lzw = lzw_new(pool);
    return !pool->report->failed;
}

static void start_codec(struct block_reader *reader)
{
    if (reader->inflater)
        inflater_start_zlib(reader->inflater, reader->stored);
    if (reader->lzw)
        lzw_start(reader->lzw, reader->stored);
    reader->packbits = (struct packbits){.source = reader->stored};
}

void block_start(struct block_reader *reader, uint64_t offset, uint64_t size)
{
    reader->at = offset;
    reader->left = size;
    *reader->stored = reader->unread;
    reader->fault.failed = false;
    start_codec(reader);
}

bool block_fetch(struct cache *cache, bool reversed_bits, uint64_t offset, uint64_t size,
                 struct buffer *to)
{
    uint8_t *bytes = buffer_extend(to, size);
    if (!bytes || !cache_read(cache, offset, bytes, (size_t)size))
        return false;
    if (reversed_bits)
        reverse_bits(bytes, (size_t)size);
    return true;
}

void block_start_fetched(struct block_reader *reader, const uint8_t *bytes, size_t size)
{
    *reader->stored = source_from_memory(&reader->fault, bytes, size);
    reader->fault.failed = false;
    start_codec(reader);
}

static size_t pull_plain(struct source *stored, uint8_t *to, size_t size)
{
    size = at_most(source_fill(stored, 1), size);
    memcpy(to, stored->next, size);
    stored->next += size;
    return size;
}

static size_t pull(struct block_reader *reader, uint8_t *to, size_t size)
{
    if (reader->inflater)
        return inflater_pull(reader->inflater, to, size);
    if (reader->lzw)
        return lzw_pull(reader->lzw, to, size);
    if (reader->codec == CODEC_NONE)
        return pull_plain(reader->stored, to, size);
    return packbits_pull(&reader->packbits, to, size);
}

/* The buffer grows only as bytes come, since the size may be a lie. */
bool block_read(struct block_reader *reader, struct buffer *to, size_t size)
{
    to->size = 0;
    for (size_t done = 0, got; done < size; done += got) {
        if (done == to->size && !buffer_extend(to, at_most(size - done, 64 * KIB)))
            return false;
        got = pull(reader, to->data + done, to->size - done);
        if (!got)
            return false;
    }
    return true;
}

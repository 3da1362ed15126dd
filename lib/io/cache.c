#include "io/cache.h"

enum { LINES = 64, LINE = 4096 };

struct cache {
    struct source *source;
    uint64_t start, size;
    uint64_t held[LINES]; /* the number of the line in each slot, from 1 */
    uint8_t *bytes;
};

struct cache *cache_new(struct pool *pool, struct source *source, uint64_t start, uint64_t end)
{
    struct cache *cache = pool_bytes(pool, sizeof *cache);
    uint8_t *bytes = cache ? pool_bytes(pool, at_most(end - start, (size_t)LINES * LINE)) : NULL;
    if (!bytes)
        return NULL;
    *cache = (struct cache){source, start, end - start, .bytes = bytes};
    return cache;
}

/* Hashed unless all lines fit, so that tables that are read in step do not evict each other. */
static size_t slot_of(const struct cache *cache, uint64_t line)
{
    return (size_t)(cache->size / LINE < LINES ? line : line * 0x9e3779b1U >> 26) % LINES;
}

bool cache_read(struct cache *cache, uint64_t offset, void *to, size_t size)
{
    const uint64_t at = offset - cache->start, line = at / LINE;
    const size_t within = at % LINE;
    const size_t length = at < cache->size ? at_most(cache->size - line * LINE, LINE) : 0;
    if (!length || within + size > length)
        return source_read_at(cache->source, offset, to, size);
    const size_t slot = slot_of(cache, line);
    uint8_t *bytes = cache->bytes + slot * LINE;
    if (cache->held[slot] != line + 1 &&
        !source_read_at(cache->source, offset - within, bytes, length)) {
        cache->held[slot] = 0;
        return false;
    }
    cache->held[slot] = line + 1;
    memcpy(to, bytes + within, size);
    return true;
}

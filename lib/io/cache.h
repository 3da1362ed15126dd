/* Small reads that hop about a source, between tables and pixels and often backwards. */
#ifndef IO_CACHE_H
#define IO_CACHE_H

#include "io/source.h"

/* Over the offsets from `start` to `end`, which the source is known to have and can go back to. */
struct cache *cache_new(struct pool *pool, struct source *source, uint64_t start, uint64_t end);

/* It leaves the source at any position. */
bool cache_read(struct cache *cache, uint64_t offset, void *to, size_t size);

#endif

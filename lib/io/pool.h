/* Memory that is freed all at once, so that no error path has anything to clean up. */
#ifndef IO_POOL_H
#define IO_POOL_H

#include "io/bytes.h"
#include "io/report.h"

struct pool {
    struct report *report; /* hears of a failed allocation */
    struct pool_entry *entries;
};

/* Not zeroed, so that pages cost nothing until they are used. */
void *pool_bytes(struct pool *pool, uint64_t size);

/* Zeroed. If given, `release` is called on it before it is freed. */
void *pool_object(struct pool *pool, size_t size, void (*release)(void *));

/* The same, but `release` is called while all else in the pool is still there. */
void *pool_object_released_first(struct pool *pool, size_t size, void (*release)(void *));

void pool_clear(struct pool *pool);

/* Bytes that grow as they arrive, and are freed with their pool. */
struct buffer {
    struct report *report;
    uint8_t *data;
    size_t size, capacity;
};

struct buffer *buffer_new(struct pool *pool);

/* Adds `size` bytes, not zeroed, and returns the first. Earlier pointers into the data go stale. */
void *buffer_extend(struct buffer *buffer, uint64_t size);

bool buffer_append(struct buffer *buffer, const void *from, size_t size);

/* Forgets the contents and returns room for `size` bytes. */
void *buffer_reuse(struct buffer *buffer, uint64_t size);

#endif

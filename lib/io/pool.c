#include "io/pool.h"

#include "io/calls.h"

#include <inttypes.h>
#include <stdlib.h>

/* Vector loads and the kernel's copies are faster when they start on a cache line. */
enum { LINE = 64 };

/*
 * Some CPUs copy three times as slowly to a place up to 31 bytes further into its page than the
 * source is into its own. Pixels follow a short header, so a block starts in the middle of a page.
 */
enum { PAGE = 4096, BLOCK_MIN = 16 * PAGE };

struct pool_entry {
    struct pool_entry *next;
    void (*release)(void *);
    void *payload;
    bool released_first;
};

static void *resize(struct report *report, void *memory, uint64_t size)
{
    void *resized = size <= SIZE_MAX / 2 ? call_realloc(memory, (size_t)size) : NULL;
    if (!resized)
        report_error(report, "out of memory: could not get %" PRIu64 " bytes", size);
    return resized;
}

void *pool_bytes(struct pool *pool, uint64_t size)
{
    const size_t period = size < BLOCK_MIN ? LINE : PAGE;
    struct pool_entry *entry = resize(pool->report, NULL, size_add(size, sizeof *entry + period));
    if (!entry)
        return NULL;
    uint8_t *after = (uint8_t *)(entry + 1);
    const size_t padding = (PAGE / 2 - (uintptr_t)after) & (period - 1);
    *entry = (struct pool_entry){pool->entries, NULL, after + padding, false};
    pool->entries = entry;
    return entry->payload;
}

void *pool_object(struct pool *pool, size_t size, void (*release)(void *))
{
    void *object = pool_bytes(pool, size);
    if (!object)
        return NULL;
    pool->entries->release = release;
    return memset(object, 0, size);
}

void *pool_object_released_first(struct pool *pool, size_t size, void (*release)(void *))
{
    void *object = pool_object(pool, size, release);
    if (object)
        pool->entries->released_first = true;
    return object;
}

void pool_clear(struct pool *pool)
{
    for (struct pool_entry *entry = pool->entries; entry; entry = entry->next)
        if (entry->released_first)
            entry->release(entry->payload);
    while (pool->entries) {
        struct pool_entry *entry = pool->entries;
        pool->entries = entry->next;
        if (entry->release && !entry->released_first)
            entry->release(entry->payload);
        free(entry);
    }
}

static void release_buffer(void *buffer)
{
    free(((struct buffer *)buffer)->data);
}

struct buffer *buffer_new(struct pool *pool)
{
    struct buffer *buffer = pool_object(pool, sizeof *buffer, release_buffer);
    if (buffer)
        buffer->report = pool->report;
    return buffer;
}

void *buffer_extend(struct buffer *buffer, uint64_t size)
{
    const uint64_t needed = size_add(buffer->size, size);
    if (needed > buffer->capacity || !buffer->data) {
        const uint64_t capacity = needed + buffer->size / 2 + LINE;
        uint8_t *data = resize(buffer->report, buffer->data, capacity);
        if (!data)
            return NULL;
        buffer->data = data;
        buffer->capacity = (size_t)capacity;
    }
    buffer->size = (size_t)needed;
    return buffer->data + (needed - size);
}

bool buffer_append(struct buffer *buffer, const void *from, size_t size)
{
    void *to = buffer_extend(buffer, size);
    if (to)
        memcpy(to, from, size);
    return to != NULL;
}

void *buffer_reuse(struct buffer *buffer, uint64_t size)
{
    buffer->size = 0;
    return buffer_extend(buffer, size);
}

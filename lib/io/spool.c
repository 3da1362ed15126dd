#include "io/spool.h"

#include "io/system.h"

#include <errno.h>
#include <stdlib.h>

struct spool {
    struct report *report;
    struct buffer *segments; /* pointers, each to `segment_size` bytes */
    size_t segment_size;
    uint64_t size, in_memory; /* appended, and the segments' total capacity */
    uint64_t cap;
    int fd; /* holds what lies past them; -1 until needed */
};

static uint64_t allowance = SPOOL_DEFAULT_MIB * MIB;

void spool_allow(uint64_t bytes)
{
    allowance = bytes;
}

static uint8_t *segment_at(const struct spool *spool, uint64_t offset)
{
    return ((uint8_t **)spool->segments->data)[offset / spool->segment_size];
}

void spool_empty(struct spool *spool)
{
    for (uint64_t at = 0; at < spool->in_memory; at += spool->segment_size)
        free(segment_at(spool, at));
    allowance += spool->in_memory;
    if (spool->fd >= 0)
        call_close(spool->fd);
    spool->fd = -1;
    spool->size = spool->in_memory = spool->segments->size = 0;
}

static void release(void *spool)
{
    spool_empty(spool);
}

struct spool *spool_new(struct pool *pool, uint64_t expected)
{
    struct buffer *segments = buffer_new(pool);
    struct spool *spool = segments ? pool_object(pool, sizeof *spool, release) : NULL;
    if (spool)
        *spool = (struct spool){pool->report, segments, at_most(expected, HUGE_PAGE), 0, 0,
                                SIZE_HUGE,    -1};
    return spool;
}

void spool_cap(struct spool *spool, uint64_t bytes)
{
    spool->cap = bytes;
}

static const char *directory(void)
{
    const char *path = getenv("TMPDIR");
    return path && *path ? path : "/tmp";
}

static bool file_failed(const struct spool *spool, const char *verb, int error)
{
    return FAIL(spool->report,
                "cannot %s a temporary file in %s: %s; set TMPDIR or raise PFMUTILS_MEMORY", verb,
                directory(), strerror(error));
}

/* Adds a segment, or opens the file if there is no more memory to be had. */
static bool make_room(struct spool *spool)
{
    const size_t size = spool->segment_size;
    uint8_t *segment = NULL;
    if (size <= allowance && spool->in_memory + size <= spool->cap)
        segment = size == HUGE_PAGE ? system_huge_page() : call_realloc(NULL, size);
    if (!segment) {
        spool->fd = system_temporary(directory());
        return spool->fd >= 0 || file_failed(spool, "create", errno);
    }
    if (!buffer_append(spool->segments, &segment, sizeof segment)) {
        free(segment);
        return false;
    }
    allowance -= size;
    spool->in_memory += size;
    return true;
}

bool spool_append(struct spool *spool, const void *from, size_t size)
{
    for (const uint8_t *bytes = from; size;) {
        if (spool->size == spool->in_memory && spool->fd < 0 && !make_room(spool))
            return false;
        size_t part = size;
        if (spool->fd < 0) {
            const size_t within = (size_t)(spool->size % spool->segment_size);
            part = at_most(size, spool->segment_size - within);
            memcpy(segment_at(spool, spool->size) + within, bytes, part);
        } else if (!system_write_all(spool->fd, bytes, part, IN_SEQUENCE)) {
            return file_failed(spool, "write", errno);
        }
        spool->size += part;
        bytes += part;
        size -= part;
    }
    return true;
}

bool spool_read(const struct spool *spool, uint64_t offset, void *to, size_t size)
{
    for (uint8_t *bytes = to; size;) {
        size_t part;
        if (offset < spool->in_memory) {
            const size_t within = (size_t)(offset % spool->segment_size);
            part = at_most(size, spool->segment_size - within);
            memcpy(bytes, segment_at(spool, offset) + within, part);
        } else {
            const ssize_t got = system_read(spool->fd, bytes, size, offset - spool->in_memory);
            if (got <= 0)
                return file_failed(spool, "read", got ? errno : EIO);
            part = (size_t)got;
        }
        offset += part;
        bytes += part;
        size -= part;
    }
    return true;
}

bool spool_write(const struct spool *spool, uint64_t offset, uint64_t size, struct sink *sink)
{
    for (uint64_t done = 0; done < size && !sink->error; done += SINK_BUFFER) {
        const size_t part = at_most(size - done, SINK_BUFFER);
        char *to = sink_room(sink, part);
        if (!spool_read(spool, offset + done, to, part))
            return false;
        sink_commit(sink, to + part);
    }
    return true;
}

#include "io/source.h"

#include "io/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/stat.h>
#include <unistd.h>

/* A header needs little, and what follows it may be wanted from its other end or not at all. */
#define FIRST_REFILL (4 * KIB)
#define READ_AHEAD (8 * MIB)

static size_t read_descriptor(int fd, uint8_t *to, size_t size, uint64_t offset,
                              struct report *report)
{
    const ssize_t got = system_read(fd, to, size, offset);
    if (got < 0)
        report_error(report, "cannot read: %s", strerror(errno));
    return got < 0 ? 0 : (size_t)got;
}

static size_t pull_descriptor(void *context, uint8_t *to, size_t size)
{
    struct source *source = context;
    if (source->tied)
        sink_flush(source->tied);
    return read_descriptor(source->fd, to, size, IN_SEQUENCE, source->report);
}

/* Gets some of the bytes at an offset that the file is known to have had. */
static size_t read_file(const struct source *source, uint64_t offset, uint8_t *to, size_t size,
                        struct report *report)
{
    const size_t got = read_descriptor(source->fd, to, size, source->origin + offset, report);
    if (!got)
        report_error(report, "truncated: the file shrank while it was being read");
    return got;
}

static void release(void *object)
{
    struct source *source = object;
    if (source->fd == STDIN_FILENO && source_is_file(source))
        lseek(source->fd, (off_t)(source->origin + source_tell(source)), SEEK_SET);
    pool_clear(&source->held_pool);
    if (source->fd > STDERR_FILENO)
        call_close(source->fd);
}

struct source *source_from_stream(struct pool *pool, source_pull *pull, void *context)
{
    uint8_t *buffer = pool_bytes(pool, SOURCE_BUFFER);
    struct source *source = buffer ? pool_object(pool, sizeof *source, release) : NULL;
    if (!source)
        return NULL;
    source->next = source->end = source->buffer = buffer;
    source->report = source->held_pool.report = pool->report;
    source->refill_size = FIRST_REFILL;
    source->fd = -1;
    source->pull = pull;
    source->context = context;
    return source;
}

struct source source_from_memory(struct report *report, const uint8_t *bytes, size_t size)
{
    return (struct source){
        .next = bytes, .end = bytes + size, .end_offset = size, .report = report, .fd = -1};
}

/* The kernel's own files take no blocks, and claim sizes such as 0 or 4096 whatever they hold. */
static bool has_true_size(int fd, const struct stat *status)
{
    uint8_t last;
    return status->st_blocks || system_read(fd, &last, 1, (uint64_t)status->st_size - 1) == 1;
}

struct source *source_open(struct pool *pool, const char *path)
{
    struct source *source = source_from_stream(pool, pull_descriptor, NULL);
    if (!source)
        return NULL;
    source->context = source;
    source->fd = path ? system_open(path, O_RDONLY) : STDIN_FILENO;
    struct stat status;
    if (source->fd < 0 || fstat(source->fd, &status) < 0) {
        report_error(pool->report, "cannot open: %s", strerror(errno));
        return NULL;
    }
    const off_t origin = S_ISREG(status.st_mode) ? lseek(source->fd, 0, SEEK_CUR) : -1;
    source->seekable = origin >= 0 && origin < status.st_size && has_true_size(source->fd, &status);
    if (source->seekable) {
        source->origin = (uint64_t)origin;
        source->size = (uint64_t)(status.st_size - origin);
    } else {
        system_widen_pipe(source->fd);
    }
    return source;
}

/* The kernel's own read-ahead only looks forward. */
static void advise_backwards(struct source *source, uint64_t offset)
{
    const bool backwards = offset < source->fetched_at;
    source->fetched_at = offset;
    if (!backwards || source->size <= MIB)
        return;
    if (offset < source->advised_from || offset > source->advised_from + 4 * READ_AHEAD)
        source->advised_from = offset;
    if (offset - source->advised_from < READ_AHEAD) {
        const size_t size = at_most(source->advised_from, READ_AHEAD);
        source->advised_from -= size;
        system_read_ahead(source->fd, source->origin + source->advised_from, size);
    }
}

static size_t fetch_from_file(struct source *source, uint64_t offset, uint8_t *to, size_t size)
{
    if (offset >= source->size)
        return 0;
    advise_backwards(source, offset);
    return read_file(source, offset, to, at_most(source->size - offset, size), source->report);
}

static size_t pull(struct source *source, uint8_t *to, size_t size)
{
    const size_t got = source->pull(source->context, to, size);
    source->pulled += got;
    source->drained = !got;
    return got;
}

static size_t fetch_from_stream(struct source *source, uint64_t offset, uint8_t *to, size_t size)
{
    while (source->is_holding && offset >= source->held_to && !source->drained) {
        if (!spool_append(source->held, to, pull(source, to, size)))
            return 0;
        source->held_to = source->pulled;
    }
    if (source->held && offset < source->held_to) {
        size = at_most(source->held_to - offset, size);
        return spool_read(source->held, offset - source->held_from, to, size) ? size : 0;
    }
    if (source->drained)
        return 0;
    pool_clear(&source->held_pool);
    source->held = NULL;
    while (!source->drained) {
        const uint64_t unwanted = offset - source->pulled;
        const size_t got = pull(source, to, unwanted ? at_most(unwanted, size) : size);
        if (!unwanted)
            return got;
    }
    return 0;
}

/* Gets some of the bytes that follow the buffered ones. */
static size_t fetch(struct source *source, uint8_t *to, size_t size)
{
    if (source->report->failed)
        return 0;
    const size_t got = source_is_file(source)
                           ? fetch_from_file(source, source->end_offset, to, size)
                           : fetch_from_stream(source, source->end_offset, to, size);
    source->end_offset += got;
    return got;
}

size_t source_fill(struct source *source, size_t wanted)
{
    size_t have = (size_t)(source->end - source->next);
    if (have >= wanted || !source->buffer)
        return have;
    source->next = memmove(source->buffer, source->next, have);
    for (size_t got = 1; got && have < wanted && have < SOURCE_BUFFER; have += got) {
        got = fetch(source, source->buffer + have,
                    at_most(source->refill_size, SOURCE_BUFFER - have));
        source->refill_size = at_most(source->refill_size * 2, SOURCE_BUFFER);
    }
    source->end = source->buffer + have;
    return have;
}

void source_seek(struct source *source, uint64_t offset)
{
    if (offset <= source->end_offset &&
        source->end_offset - offset <= (uint64_t)(source->end - source->buffer)) {
        source->next = source->end - (source->end_offset - offset);
        return;
    }
    source->next = source->end = source->buffer;
    source->end_offset = offset;
    source->refill_size = source->seekable || source->held ? FIRST_REFILL : SOURCE_BUFFER;
}

bool source_truncated(struct source *source)
{
    const uint64_t end = source->seekable ? source->size : source->pulled;
    const char *advice = source->advise ? source->advise(source->adviser, end) : "";
    return FAIL(source->report, "truncated: %s needs %" PRIu64 " byte%s, found %" PRIu64 "%s",
                source->claim, source->claim_size, plural(source->claim_size),
                end > source->claim_from ? end - source->claim_from : 0, advice);
}

bool source_claim(struct source *source, uint64_t size, const char *what)
{
    source->claim = what;
    source->claim_from = source_tell(source);
    source->claim_size = size;
    if (size_add(source->claim_from, size) == SIZE_HUGE)
        return FAIL(source->report, "%s is too large: over 2^62 bytes", what);
    return !source->seekable || source->claim_from + size <= source->size ||
           source_truncated(source);
}

/* A long read does not go through the buffer. */
bool source_read(struct source *source, void *to, size_t size)
{
    for (uint8_t *bytes = to; size;) {
        size_t got;
        if (source->next == source->end && size >= FIRST_REFILL) {
            source->next = source->end = source->buffer;
            got = fetch(source, bytes, size);
        } else {
            got = at_most(source_fill(source, 1), size);
            memcpy(bytes, source->next, got);
            source->next += got;
        }
        if (!got)
            return source_truncated(source);
        bytes += got;
        size -= got;
    }
    return true;
}

bool source_read_shared(const struct source *source, uint64_t offset, void *to, size_t size,
                        struct report *report)
{
    if (source->held)
        return spool_read(source->held, offset - source->held_from, to, size);
    for (size_t done = 0, got; done < size; done += got) {
        got = read_file(source, offset + done, (uint8_t *)to + done, size - done, report);
        if (!got)
            return false;
    }
    return true;
}

bool source_read_at(struct source *source, uint64_t offset, void *to, size_t size)
{
    source_seek(source, offset);
    return source_read(source, to, size);
}

uint64_t source_send(struct source *source, struct stretches stretches, struct sink *sink)
{
    sink_flush(sink);
    if (!source_is_file(source) || sink->error)
        return 0;
    /* A batch at a time, so that reading ahead can keep up. */
    const uint64_t batch = divide_up(READ_AHEAD / 2, stretches.size);
    uint64_t done = 0;
    for (uint64_t first = 0; first < stretches.count && done == first * stretches.size;
         first += batch) {
        struct stretches part = stretches;
        part.offset += first * (uint64_t)part.step;
        part.count = at_most(stretches.count - first, (size_t)batch);
        advise_backwards(source, part.offset);
        part.offset += source->origin;
        done += system_send(sink->fd, source->fd, part);
    }
    return done;
}

bool source_reach(struct source *source, uint64_t offset)
{
    const bool known = offset <= (source->seekable ? source->size : source->pulled);
    source_seek(source, known ? offset : offset - 1);
    return known || source_get(source) != END_OF_INPUT || source_truncated(source);
}

bool source_settle(struct source *source)
{
    const uint64_t end = source->claim_from + source->claim_size;
    return end <= source_tell(source) || source_reach(source, end);
}

/*
 * Holds as many of the next `size` bytes as there are. What has been pulled past them is kept too,
 * since the buffer will be reused.
 */
static bool hold(struct source *source, uint64_t size, uint64_t expected)
{
    const uint64_t from = source_tell(source), to = size_add(from, size);
    struct pool pool = {.report = source->report};
    struct spool *spool = spool_new(&pool, size_add(expected, SOURCE_BUFFER));
    while (spool && (source_tell(source) < to || source_tell(source) < source->pulled)) {
        const size_t got = source_fill(source, 1);
        if (!got || !spool_append(spool, source->next, got))
            break;
        source->next += got;
    }
    pool_clear(&source->held_pool);
    source->held_pool = pool;
    source->held = spool;
    source->held_from = source->end_offset = from;
    source->held_to = source->pulled;
    source->next = source->end = source->buffer;
    return !source->report->failed;
}

bool source_hold(struct source *source, uint64_t size)
{
    if (source->seekable)
        return true;
    if (!hold(source, size, source->drained ? 0 : size))
        return false;
    if (size == ALL_THE_REST) {
        source->seekable = true;
        source->size = source->pulled;
        return true;
    }
    const bool ended_early = source->held_to - source->held_from < size;
    const bool breaks_claim = source->held_to < source->claim_from + source->claim_size;
    return !(ended_early && breaks_claim) || source_truncated(source);
}

bool source_start_holding(struct source *source, uint64_t expected)
{
    source->is_holding = !source->seekable && hold(source, 0, expected);
    return source->seekable || source->is_holding;
}

void source_stop_holding(struct source *source)
{
    source->is_holding = false;
}

uint64_t source_skip(struct source *source, uint64_t size)
{
    const uint64_t from = source_tell(source);
    if (source->seekable) {
        source_seek(source, size < source->size - from ? from + size : source->size);
    } else {
        for (size_t got = 1; got && size; size -= got) {
            got = at_most(size, source_fill(source, 1));
            source->next += got;
        }
    }
    return source_tell(source) - from;
}

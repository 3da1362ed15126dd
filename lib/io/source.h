/*
 * Buffered input from a regular file, which can be read anywhere, or from a stream (a pipe, a
 * decompressor), which only goes forward outside the stretch that source_hold has kept.
 */
#ifndef IO_SOURCE_H
#define IO_SOURCE_H

#include "io/pool.h"
#include "io/sink.h"
#include "io/system.h"

#define SOURCE_BUFFER (64 * KIB)
enum { END_OF_INPUT = -1 };

/* Gives a stream's next bytes: at least one, or none at the end and on failure. */
typedef size_t source_pull(void *context, uint8_t *to, size_t size);

struct source {
    const uint8_t *next, *end; /* the unread bytes in the buffer; a parser may advance `next` */
    struct report *report;
    struct sink *tied; /* flushed before we wait for input, so that live pipes work */
    bool seekable;

    uint8_t *buffer;
    uint64_t end_offset;
    size_t appetite; /* how much the next refill asks for */
    int fd;
    uint64_t origin, size; /* of a file: where the input starts in it, and the input's length */
    uint64_t fetched_at, advised_from;

    source_pull *pull;
    void *context;
    uint64_t pulled;
    bool drained;

    struct pool held_pool;
    struct spool *held;
    uint64_t held_from, held_to;
    bool holds_on; /* what is pulled joins the stretch; a reader clears this when it has done */

    const char *claim;
    uint64_t claim_from, claim_size;
    /* If set, gives what to add when a claim fails because the input has only `end` bytes. */
    const char *(*advise)(void *adviser, uint64_t end);
    void *adviser;
};

/*
 * A NULL path is standard input. The source is closed with its pool; standard input, if it is a
 * file, is then left just after what was consumed.
 */
struct source *source_open(struct pool *pool, const char *path);
struct source *source_from_stream(struct pool *pool, source_pull *pull, void *context);

/* Only for reading in sequence through the buffer. */
struct source source_from_memory(struct report *report, const uint8_t *bytes, size_t size);

/* Waits until `wanted` bytes are buffered, or the input ends. Returns how many there are. */
size_t source_fill(struct source *source, size_t wanted);

static inline int source_peek(struct source *source, size_t ahead)
{
    if ((size_t)(source->end - source->next) > ahead || source_fill(source, ahead + 1) > ahead)
        return source->next[ahead];
    return END_OF_INPUT;
}

static inline int source_get(struct source *source)
{
    return source_peek(source, 0) == END_OF_INPUT ? END_OF_INPUT : *source->next++;
}

static inline uint64_t source_tell(const struct source *source)
{
    return source->end_offset - (uint64_t)(source->end - source->next);
}

void source_seek(struct source *source, uint64_t offset);

/*
 * States that the next `size` bytes make up `what`. A file that is too short fails at once, a
 * stream in whichever call below meets its end, and both with the same message.
 */
bool source_claim(struct source *source, uint64_t size, const char *what);

/* Fails, because the input has ended inside the claim. */
bool source_truncated(struct source *source);

bool source_read(struct source *source, void *to, size_t size);
bool source_read_at(struct source *source, uint64_t offset, void *to, size_t size);

/* The same with no reading ahead, for a caller that will next want something far away. */
bool source_read_just(struct source *source, uint64_t offset, void *to, size_t size);

/*
 * From a seekable source to a sink that is a file, without passing through our memory. Returns how
 * many bytes went so; the caller does the rest in the usual way, which finds the cause of any
 * failure.
 */
uint64_t source_send(struct source *source, struct stretches stretches, struct sink *sink);

/* Moves to `offset`, making sure that the input gets that far. */
bool source_reach(struct source *source, uint64_t offset);

/* Makes sure that all of the claim is there, as was done at once for a file. */
bool source_settle(struct source *source);

/* Lets the next `size` bytes be read in any order, until something after them is read. */
bool source_hold(struct source *source, uint64_t size);

/* The same for as many of them as there are. */
bool source_hold_up_to(struct source *source, uint64_t size);

/* Holds from here as far as anything is read, while `holds_on` is set. `expected` is a guess. */
bool source_hold_on(struct source *source, uint64_t expected);

/* Holds all that is left of a stream, which from then on is seekable and has a `size`, as a file.
 */
bool source_hold_rest(struct source *source);

/* Skips `size` bytes, or as many as are left, and returns how many that was. */
uint64_t source_skip(struct source *source, uint64_t size);

#endif

/*
 * A source is buffered input. It is either a regular file, which can be read anywhere, or a stream,
 * such as a pipe or a decompressor. A stream only goes forward, unless part of it is held.
 *
 * A format's reader first claims the bytes that its header promises, and then reads them. If the
 * input ends too soon, the error names the claim.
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
    bool seekable;     /* all of it can be read in any order, and `size` is known */
    uint64_t size;

    uint8_t *buffer;
    uint64_t end_offset; /* where `end` is in the input */
    size_t refill_size;  /* it grows while reads go on in sequence */

    /* For a file. */
    int fd;
    uint64_t origin;       /* where the input starts in it */
    uint64_t fetched_at;   /* the offset of the last read, to tell when reads go backwards */
    uint64_t advised_from; /* the kernel has been asked to read ahead back to here */

    /* For a stream. */
    source_pull *pull;
    void *context;
    uint64_t pulled; /* how many bytes it has given */
    bool drained;    /* it has ended */

    /* The part of a stream that is held. */
    struct pool held_pool;
    struct spool *held;
    uint64_t held_from, held_to;
    bool is_holding; /* see source_start_holding */

    /* See source_claim. */
    const char *claim;
    uint64_t claim_from, claim_size;
    /* If set, gives advice to add to the error when the input ends, at `end`, inside a claim. */
    const char *(*advise)(void *adviser, uint64_t end);
    void *adviser;
};

/*
 * Opens a file, or standard input if the path is NULL. The source is closed with its pool.
 * Standard input, if it is a file, is then left just after what was consumed.
 */
struct source *source_open(struct pool *pool, const char *path);

struct source *source_from_stream(struct pool *pool, source_pull *pull, void *context);

/* This source has no buffer of its own, and can only be peeked at and read a byte at a time. */
struct source source_from_memory(struct report *report, const uint8_t *bytes, size_t size);

static inline bool source_is_file(const struct source *source)
{
    return source->seekable && !source->held;
}

/* Parsing from the buffer. The end of the input is no error here. */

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

/* A stream can go back only to what is held. */
void source_seek(struct source *source, uint64_t offset);

/* Skips `size` bytes, or as many as are left, and returns how many that was. */
uint64_t source_skip(struct source *source, uint64_t size);

/* Reading what must be there. */

/*
 * States that the next `size` bytes make up `what`. A file that is too short fails at once. A
 * stream fails, with the same message, in whichever call below meets its end.
 */
bool source_claim(struct source *source, uint64_t size, const char *what);

/* Reports that the input has ended inside the claim, and returns false. */
bool source_truncated(struct source *source);

bool source_read(struct source *source, void *to, size_t size);

/* Seeks, and then reads. */
bool source_read_at(struct source *source, uint64_t offset, void *to, size_t size);

/* Moves to `offset`, and fails unless the input gets that far. */
bool source_reach(struct source *source, uint64_t offset);

/* Fails unless all of the claim is there. It may move to the claim's end. */
bool source_settle(struct source *source);

/* These two leave the buffer and the position alone. */

/* Reads claimed bytes that are held or in a file. For a file, several threads may call it at once.
 */
bool source_read_shared(const struct source *source, uint64_t offset, void *to, size_t size,
                        struct report *report);

/*
 * Has the kernel copy stretches to a sink that is a file too. Returns how many bytes it copied,
 * which may be none. The caller reads and writes the rest, and so learns the cause of any failure.
 */
uint64_t source_send(struct source *source, struct stretches stretches, struct sink *sink);

/* Holding a stream in a spool, so that it can be read in any order. For a file these do nothing. */

#define ALL_THE_REST UINT64_MAX

/*
 * Waits for the next `size` bytes, and holds them until something after them is read. If there are
 * fewer, that is an error only if the input ends inside the claim. With ALL_THE_REST, the source is
 * seekable from then on.
 */
bool source_hold(struct source *source, uint64_t size);

/*
 * Holds whatever is read between these two calls, and waits for nothing more. This is for an image
 * whose length is not known beforehand, in a stream that may be live. `expected` is a guess at it.
 */
bool source_start_holding(struct source *source, uint64_t expected);
void source_stop_holding(struct source *source);

#endif

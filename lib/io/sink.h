/* Buffered output. The first error sticks, and later writes do nothing. */
#ifndef IO_SINK_H
#define IO_SINK_H

#include "io/bytes.h"
#include "io/report.h"

#define SINK_BUFFER (64 * KIB)

struct sink {
    int fd;
    int error;    /* an errno value */
    bool is_file; /* a regular one, not opened to append */
    size_t used;
    char buffer[SINK_BUFFER];
};

void sink_open(struct sink *sink, int fd);
void sink_write(struct sink *sink, const void *from, size_t size);
void sink_text(struct sink *sink, const char *text);
void sink_repeat(struct sink *sink, char byte, size_t count);

/* For short texts of bounded length: the result is cut at SINK_PRINT_MAX. */
#define SINK_PRINT_MAX KIB
void sink_print(struct sink *sink, const char *format, ...) PRINTF_LIKE(2);

/* If the output is a file that allows it, skips `size` bytes, to be filled in by sink_write_at. */
bool sink_reserve(struct sink *sink, uint64_t size, uint64_t *start);
void sink_write_at(struct sink *sink, uint64_t offset, const void *from, size_t size);

void sink_flush(struct sink *sink);

/* Whether everything, the close included, went well. */
bool sink_close(struct sink *sink);

/* Room to format at most `size` bytes in place; sink_commit takes the end of what was put there. */
static inline char *sink_room(struct sink *sink, size_t size)
{
    if (SINK_BUFFER - sink->used < size)
        sink_flush(sink);
    return sink->buffer + sink->used;
}

static inline void sink_commit(struct sink *sink, const char *end)
{
    sink->used = (size_t)(end - sink->buffer);
}

#endif

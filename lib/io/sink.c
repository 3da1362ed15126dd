#include "io/sink.h"

#include "io/system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

void sink_open(struct sink *sink, int fd)
{
    sink->fd = fd;
    sink->used = 0;
    const int flags = fcntl(fd, F_GETFL);
    sink->error = flags < 0 || (flags & O_ACCMODE) == O_RDONLY ? EBADF : 0;
    struct stat status;
    sink->is_file = fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && !(flags & O_APPEND);
    system_widen_pipe(fd);
}

void sink_write_at(struct sink *sink, uint64_t offset, const void *from, size_t size)
{
    if (!sink->error && !system_write_all(sink->fd, from, size, offset))
        sink->error = errno;
}

void sink_flush(struct sink *sink)
{
    sink_write_at(sink, IN_SEQUENCE, sink->buffer, sink->used);
    sink->used = 0;
}

void sink_write(struct sink *sink, const void *from, size_t size)
{
    if (size < SINK_BUFFER / 4) {
        memcpy(sink_room(sink, size), from, size);
        sink->used += size;
    } else {
        sink_flush(sink);
        sink_write_at(sink, IN_SEQUENCE, from, size);
    }
}

bool sink_reserve(struct sink *sink, uint64_t size, uint64_t *start)
{
    if (!sink->is_file)
        return false;
    sink_flush(sink);
    const off_t end = lseek(sink->fd, (off_t)size, SEEK_CUR);
    *start = (uint64_t)end - size;
    return end >= 0;
}

void sink_text(struct sink *sink, const char *text)
{
    sink_write(sink, text, strlen(text));
}

void sink_repeat(struct sink *sink, char byte, size_t count)
{
    while (count) {
        const size_t part = at_most(count, SINK_BUFFER);
        memset(sink_room(sink, part), byte, part);
        sink->used += part;
        count -= part;
    }
}

void sink_print(struct sink *sink, const char *format, ...)
{
    char *to = sink_room(sink, SINK_PRINT_MAX + 1);
    va_list args;
    va_start(args, format);
    const int length = vsnprintf(to, SINK_PRINT_MAX + 1, format, args);
    va_end(args);
    sink->used += length < 0 ? 0 : at_most((size_t)length, SINK_PRINT_MAX);
}

bool sink_close(struct sink *sink)
{
    sink_flush(sink);
    if (!sink->error && call_close(sink->fd) < 0)
        sink->error = errno;
    return !sink->error;
}

/*
 * Linked in place of lib/io/calls.c, to do what FAULT names on call number FAULT_AT of that kind:
 *
 *   alloc, open, read, write, close   the call fails
 *   thread                            that thread cannot be started
 *   shrink                            the file FAULT_FILE is cut in half before that read
 *   kill                              SIGKILL comes before that write
 *   stutter                           from there on, reads and writes are short or interrupted
 *
 * When that call is reached, the file FAULT_MARK is made.
 */
#include "io/calls.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *setting(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static bool strikes(const char *kind, int error)
{
    static atomic_long calls;
    if (strcmp(kind, setting("FAULT")) != 0 || ++calls != strtol(setting("FAULT_AT"), NULL, 10))
        return false;
    close(open(setting("FAULT_MARK"), O_WRONLY | O_CREAT, 0600));
    errno = error;
    return true;
}

/* Returns whether the call is interrupted, and may shorten it. */
static bool stutters(size_t *size)
{
    static atomic_size_t turns;
    if (!turns && !strikes("stutter", 0))
        return false;
    const size_t turn = ++turns, most = turn % 7 + 1 + *size / 3;
    *size = *size < most ? *size : most;
    errno = EINTR;
    return turn % 3 == 0;
}

void *call_realloc(void *memory, size_t size)
{
    return strikes("alloc", ENOMEM) ? NULL : realloc(memory, size);
}

void *call_aligned_alloc(size_t alignment, size_t size)
{
    return strikes("alloc", ENOMEM) ? NULL : aligned_alloc(alignment, size);
}

int call_open(const char *path, int flags)
{
    return strikes("open", EMFILE) || stutters(&(size_t){0}) ? -1 : open(path, flags, 0600);
}

ssize_t call_read(int fd, void *to, size_t size, uint64_t offset)
{
    const char *path = setting("FAULT_FILE");
    struct stat status;
    if (strikes("shrink", 0) && (stat(path, &status) || truncate(path, status.st_size / 2)))
        abort();
    if (strikes("read", EIO) || stutters(&size))
        return -1;
    return offset == IN_SEQUENCE ? read(fd, to, size) : pread(fd, to, size, (off_t)offset);
}

ssize_t call_write(int fd, const void *from, size_t size, uint64_t offset)
{
    if (strikes("kill", 0))
        raise(SIGKILL);
    if ((fd != STDERR_FILENO && strikes("write", ENOSPC)) || stutters(&size))
        return -1;
    return offset == IN_SEQUENCE ? write(fd, from, size) : pwrite(fd, from, size, (off_t)offset);
}

int call_close(int fd)
{
    const int result = close(fd);
    return strikes("close", EIO) ? -1 : result;
}

int call_pthread_create(const pthread_attr_t *attributes, void *(*start)(void *))
{
    pthread_t thread;
    return strikes("thread", 0) ? EAGAIN : pthread_create(&thread, attributes, start, NULL);
}

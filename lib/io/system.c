/* For glibc's and musl's extensions. configure probes for each under the same macro. */
#define _GNU_SOURCE
#include "io/system.h"

#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <termios.h>
#include <unistd.h>
#if HAVE_SENDFILE
#include <sys/sendfile.h>
#endif

/* A parent may hand us a non-blocking descriptor; waiting for it makes it behave as usual. */
static bool worth_retrying(int fd, short event)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    struct pollfd waiting = {.fd = fd, .events = event};
    return poll(&waiting, 1, -1) >= 0 || errno == EINTR;
}

int system_open(const char *path, int flags)
{
    int fd;
    do
        fd = call_open(path, flags);
    while (fd < 0 && errno == EINTR);
    return fd;
}

ssize_t system_read(int fd, void *to, size_t size, uint64_t offset)
{
    ssize_t got;
    do
        got = call_read(fd, to, size, offset);
    while (got < 0 && worth_retrying(fd, POLLIN));
    return got;
}

bool system_write_all(int fd, const void *from, size_t size, uint64_t offset)
{
    for (size_t done = 0; done < size;) {
        const ssize_t put = call_write(fd, (const uint8_t *)from + done, size - done,
                                       offset == IN_SEQUENCE ? offset : offset + done);
        if (put >= 0)
            done += (size_t)put;
        else if (!worth_retrying(fd, POLLOUT))
            return false;
    }
    return true;
}

size_t system_send(int to, int from, size_t size, uint64_t offset)
{
#if HAVE_SENDFILE
    const ssize_t sent = sendfile(to, from, &(off_t){(off_t)offset}, size);
    return sent < 0 ? 0 : (size_t)sent;
#else
    (void)to, (void)from, (void)size, (void)offset;
    return 0;
#endif
}

int system_temporary(const char *directory)
{
#if HAVE_TMPFILE
    const int nameless = system_open(directory, O_TMPFILE | O_RDWR);
    if (nameless >= 0)
        return nameless;
#endif
    char path[4096];
    if (snprintf(path, sizeof path, "%s/pfmutils.XXXXXX", directory) >= (int)sizeof path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    /* No signal that can be held off may end us while the file has a name. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    const int fd = mkstemp(path);
    if (fd >= 0)
        unlink(path);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return fd;
}

void *system_huge_page(void)
{
    void *memory = call_aligned_alloc(HUGE_PAGE, HUGE_PAGE);
#if HAVE_HUGE_PAGES
    if (memory)
        madvise(memory, HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return memory;
}

bool system_window(uint32_t *columns, uint32_t *lines)
{
#ifdef TIOCGWINSZ
    struct winsize size = {0};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) < 0)
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    *columns = size.ws_col;
    *lines = size.ws_row;
    return size.ws_col != 0;
#else
    *columns = *lines = 0;
    return false;
#endif
}

void system_widen_pipe(int fd)
{
#if HAVE_PIPE_SIZE
    fcntl(fd, F_SETPIPE_SZ, (int)MIB);
#else
    (void)fd;
#endif
}

void system_read_ahead(int fd, uint64_t offset, uint64_t size)
{
#if HAVE_FADVISE
    /* Linux cuts each request down to the device's read-ahead, which may be this small. */
    const size_t step = 128 * KIB;
    for (uint64_t at = 0; at < size; at += step)
        posix_fadvise(fd, (off_t)(offset + at), (off_t)at_most(size - at, step),
                      POSIX_FADV_WILLNEED);
#else
    (void)fd, (void)offset, (void)size;
#endif
}

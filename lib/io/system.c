/* For glibc's and musl's extensions. configure probes for each under the same macro. */
#define _GNU_SOURCE
#include "io/system.h"

#include "config.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <termios.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

/* A parent may hand us a non-blocking descriptor; waiting for it makes it behave as usual. */
static bool worth_retrying(int fd, short event)
{
    if (errno != EAGAIN)
        return errno == EINTR;
    struct pollfd waiting = {.fd = fd, .events = event};
    return poll(&waiting, 1, -1) >= 0 || errno == EINTR;
}

/* Only a descriptor that we opened ourselves is closed on exec: the caller's came through one. */
static bool names_own_descriptor(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        const size_t length = strlen(folders[i]);
        char *end = NULL;
        if (!strncmp(path, folders[i], length))
            return fcntl((int)strtol(path + length, &end, 10), F_GETFD) == FD_CLOEXEC && !*end;
    }
    return false;
}

int system_open(const char *path, int flags)
{
    if (names_own_descriptor(path)) {
        errno = EBADF;
        return -1;
    }
    int fd;
    do
        fd = call_open(path, flags | O_CLOEXEC);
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

#if HAVE_SPLICE
/* Some CPUs copy far more slowly to just past the same place in a page. Our own blocks avoid that.
 */
static bool is_slow_to_send(int to, const struct stretches *s)
{
    enum { PAGE = 4096, SLOW_LEAD = 32 };
    const uint64_t lead = ((uint64_t)lseek(to, 0, SEEK_CUR) - s->offset) % PAGE;
    const bool stays = s->count == 1 || (s->size - (uint64_t)s->step) % PAGE == 0;
    return stays && lead && lead < SLOW_LEAD;
}

/* From byte `done` of the stretches, until the pipe is full. Returns how much it then holds. */
static size_t fill_pipe(int pipe, int from, const struct stretches *s, uint64_t done)
{
    size_t held = 0;
    for (ssize_t got = 1;
         got > 0 && done + held<s->size * s->count; held += got> 0 ? (size_t)got : 0) {
        const uint64_t which = (done + held) / s->size, within = (done + held) % s->size;
        off_t at = (off_t)(s->offset + which * (uint64_t)s->step + within);
        got = splice(from, &at, pipe, NULL, at_most(s->size - within, MIB), SPLICE_F_NONBLOCK);
    }
    return held;
}

/* A pipe gathers the stretches, by reference, so that whole pages are written at once. */
uint64_t system_send(int to, int from, struct stretches stretches)
{
    int ends[2];
    if (is_slow_to_send(to, &stretches) || pipe(ends) < 0)
        return 0;
    system_widen_pipe(ends[1]);
    uint64_t done = 0;
    for (size_t held = 0; held || (held = fill_pipe(ends[1], from, &stretches, done));) {
        const ssize_t put = splice(ends[0], NULL, to, NULL, held, 0);
        if (put <= 0)
            break;
        held -= (size_t)put;
        done += (uint64_t)put;
    }
    close(ends[0]);
    close(ends[1]);
    return done;
}
#else
uint64_t system_send(int to, int from, struct stretches stretches)
{
    (void)to, (void)from, (void)stretches;
    return 0;
}
#endif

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

size_t system_cpu_count(void)
{
#if HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    if (online > 0)
        return (size_t)online;
#endif
    return 1;
}

bool system_start_thread(void *(*start)(void *))
{
#ifdef __GLIBC__
    /* A heap for each thread would take 64 MiB of addresses, which `ulimit -v` counts. */
    mallopt(M_ARENA_MAX, 1);
#endif
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    pthread_attr_setstacksize(&attributes, 512 * KIB);
    /* A thread inherits the mask. A crash in it must still reach a debugger or a sanitizer. */
    sigset_t blocked, before;
    sigfillset(&blocked);
    sigdelset(&blocked, SIGSEGV);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    const bool started = call_pthread_create(&attributes, start) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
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

void system_keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, (int)(8 * MIB));
    mallopt(M_TRIM_THRESHOLD, (int)(32 * MIB));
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

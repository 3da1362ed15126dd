/* What differs between systems, and the retrying that every descriptor needs. */
#ifndef IO_SYSTEM_H
#define IO_SYSTEM_H

#include "io/bytes.h"
#include "io/calls.h"

#define HUGE_PAGE (2 * MIB)

/* These fail as libc does, with -1 or false and errno, but never for EINTR or EAGAIN. */
int system_open(const char *path, int flags);
ssize_t system_read(int fd, void *to, size_t size, uint64_t offset);
bool system_write_all(int fd, const void *from, size_t size, uint64_t offset);

/* Equal stretches of a file, each `step` bytes after the one before. */
struct stretches {
    uint64_t offset, size, count;
    int64_t step;
};

/* Copies from file to file inside the kernel. Returns how much that was, which may be nothing. */
uint64_t system_send(int to, int from, struct stretches stretches);

/* A file that has no name, and so cannot outlive the process. */
int system_temporary(const char *directory);

/* HUGE_PAGE bytes, for free(3). */
void *system_huge_page(void);

/* How many CPUs the process may run on: at least 1. */
size_t system_cpu_count(void);

/* Starts a thread that is never joined and leaves signals to the main one. */
bool system_start_thread(void *(*start)(void *));

/* The size of the terminal that standard output or error is, if either is one. */
bool system_window(uint32_t *columns, uint32_t *lines);

/* Hints, which may do nothing. */
void system_keep_freed_memory(void); /* up to 32 MiB of it, for use again */
void system_widen_pipe(int fd);
void system_read_ahead(int fd, uint64_t offset, uint64_t size);

#endif

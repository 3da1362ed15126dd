/*
 * Every allocation, open, read, write, close and new thread goes through these, which behave as
 * their libc namesakes. The tests link test/faults/calls.c in their place to make each one fail.
 * The one short cut, system_send, leaves whatever it could not do to them.
 */
#ifndef IO_CALLS_H
#define IO_CALLS_H

#include <pthread.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* The offset that means read(2) or write(2), where any other means pread(2) or pwrite(2). */
#define IN_SEQUENCE UINT64_MAX

void *call_realloc(void *memory, size_t size);
void *call_aligned_alloc(size_t alignment, size_t size);
int call_open(const char *path, int flags);
ssize_t call_read(int fd, void *to, size_t size, uint64_t offset);
ssize_t call_write(int fd, const void *from, size_t size, uint64_t offset);
int call_close(int fd);
int call_pthread_create(const pthread_attr_t *attributes, void *(*start)(void *));

#endif

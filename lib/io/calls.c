#include "io/calls.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

void *call_realloc(void *memory, size_t size)
{
    return realloc(memory, size);
}

void *call_aligned_alloc(size_t alignment, size_t size)
{
    void *memory = NULL;
    return posix_memalign(&memory, alignment, size) == 0 ? memory : NULL;
}

int call_open(const char *path, int flags)
{
    return open(path, flags, 0600);
}

ssize_t call_read(int fd, void *to, size_t size, uint64_t offset)
{
    return offset == IN_SEQUENCE ? read(fd, to, size) : pread(fd, to, size, (off_t)offset);
}

ssize_t call_write(int fd, const void *from, size_t size, uint64_t offset)
{
    return offset == IN_SEQUENCE ? write(fd, from, size) : pwrite(fd, from, size, (off_t)offset);
}

int call_close(int fd)
{
    return close(fd);
}

int call_pthread_create(const pthread_attr_t *attributes, void *(*start)(void *))
{
    pthread_t thread;
    return pthread_create(&thread, attributes, start, NULL);
}

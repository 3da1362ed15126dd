/*
 * Keeps bytes that cannot be read twice: in memory while the process's allowance lasts, and the
 * rest in an unlinked file in $TMPDIR. Memory is taken only as the bytes arrive.
 */
#ifndef IO_SPOOL_H
#define IO_SPOOL_H

#include "io/pool.h"
#include "io/sink.h"

struct spool;

enum { SPOOL_DEFAULT_MIB = 256 };

/* Sets the allowance, which all spools share. */
void spool_allow(uint64_t bytes);

/* `expected`, which is above 0, keeps a small spool small. */
struct spool *spool_new(struct pool *pool, uint64_t expected);

/* This spool takes at most so much of the allowance. */
void spool_cap(struct spool *spool, uint64_t bytes);

/* Forgets the contents, and gives back the memory and the file. */
void spool_empty(struct spool *spool);

bool spool_append(struct spool *spool, const void *from, size_t size);
bool spool_read(const struct spool *spool, uint64_t offset, void *to, size_t size);

/* Copies some of the bytes to a sink. False only if the spool fails. */
bool spool_write(const struct spool *spool, uint64_t offset, uint64_t size, struct sink *sink);

#endif

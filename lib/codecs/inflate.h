/* Unpacks gzip and zlib (RFC 1952 and RFC 1950, around RFC 1951). */
#ifndef CODECS_INFLATE_H
#define CODECS_INFLATE_H

#include "io/source.h"

enum wrapper { WRAPPER_GZIP, WRAPPER_ZLIB };

/* One serves any number of streams in turn. */
struct inflater;

struct inflater *inflater_new(struct pool *pool);

/* Starts on the gzip member at the source's position. Members that follow it are read too. */
void inflater_start(struct inflater *inflater, struct source *source);

void inflater_start_zlib(struct inflater *inflater, struct source *source);

/* A source_pull for a started inflater, in fixed memory. Checksums are tested before it ends. */
size_t inflater_pull(void *inflater, uint8_t *to, size_t size);

/*
 * Replaces what `out` holds with the first `limit` bytes of a stream, or all of it if it has fewer.
 * So to demand an exact size, allow one byte more. The buffer grows only as bytes are made.
 */
bool inflate_into(struct inflater *inflater, enum wrapper wrapper, const uint8_t *packed,
                  size_t size, struct buffer *out, uint64_t limit);

#endif

/* Writes zlib (RFC 1950 around RFC 1951), favouring speed, in fixed memory. */
#ifndef CODECS_DEFLATE_H
#define CODECS_DEFLATE_H

#include "io/pool.h"

struct deflater;

/* Takes the output, a block at a time. */
typedef void deflate_emit(void *context, const uint8_t *bytes, size_t size);

struct deflater *deflater_new(struct pool *pool, deflate_emit *emit, void *context);
void deflater_add(struct deflater *deflater, const uint8_t *bytes, size_t size);

/* Ends the stream. Bytes that are added afterwards start another. */
void deflater_finish(struct deflater *deflater);

#endif

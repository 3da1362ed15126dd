/* Writes zlib or gzip (RFC 1950 or RFC 1952, around RFC 1951), favouring speed, in fixed memory. */
#ifndef CODECS_DEFLATE_H
#define CODECS_DEFLATE_H

#include "io/pool.h"

struct deflater;

/* Takes the output, a block at a time. */
typedef void deflate_emit(void *context, const uint8_t *bytes, size_t size);

struct deflater *deflater_new(struct pool *pool, deflate_emit *emit, void *context);

/* Makes each stream a gzip member in place of zlib. Call it before adding any bytes. */
void deflater_use_gzip(struct deflater *deflater);

/* Up to half as fast, but smooth floats that have been through a predictor come out 5% smaller. */
void deflater_seek_short_matches(struct deflater *deflater);

void deflater_add(struct deflater *deflater, const uint8_t *bytes, size_t size);

/* Ends the stream. Bytes that are added afterwards start another. */
void deflater_finish(struct deflater *deflater);

#endif

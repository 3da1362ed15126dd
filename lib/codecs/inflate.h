/* Reads gzip (RFC 1952 around RFC 1951), a little at a time and in fixed memory. */
#ifndef CODECS_INFLATE_H
#define CODECS_INFLATE_H

#include "io/source.h"

struct inflater;

struct inflater *inflater_new(struct pool *pool);

/* Starts on the gzip member at the source's position. Members that follow it are read too. */
void inflater_start(struct inflater *inflater, struct source *source);

/* A source_pull for an inflater. Each member's CRC and length are checked before it ends. */
size_t inflater_pull(void *inflater, uint8_t *to, size_t size);

#endif

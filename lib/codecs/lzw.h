/* Unpacks TIFF's kind of LZW, a little at a time and in at most 8 MB. */
#ifndef CODECS_LZW_H
#define CODECS_LZW_H

#include "io/source.h"

/* One serves any number of streams in turn. */
struct lzw *lzw_new(struct pool *pool);

void lzw_start(struct lzw *lzw, struct source *source);

/* A source_pull for a started decoder. A bad code fails only once all before it has been pulled. */
size_t lzw_pull(void *lzw, uint8_t *to, size_t size);

#endif

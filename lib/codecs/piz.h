/* OpenEXR's PIZ: 16-bit words, ranked through a table, under a wavelet and a Huffman code. */
#ifndef CODECS_PIZ_H
#define CODECS_PIZ_H

#include "io/pool.h"

/* One serves any number of chunks in turn. */
struct piz;

struct piz *piz_new(struct pool *pool);

/* Gives the wavelet's `count` words, or fails if the input is bad. It needs BITS_PADDING. */
bool piz_decode(struct piz *piz, uint16_t *words, size_t count, const uint8_t *from, size_t size);

/* Turns one channel of those words into little-endian samples, each of 1 or 2 `lanes`, in place. */
void piz_restore(const struct piz *piz, uint16_t *words, size_t width, size_t height, size_t lanes);

#endif

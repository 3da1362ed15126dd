/* The Huffman code of OpenEXR's PIZ and DWA: 16-bit words, and a symbol that repeats the last. */
#ifndef CODECS_PIZ_HUFFMAN_H
#define CODECS_PIZ_HUFFMAN_H

#include "io/pool.h"

/* Bytes out for each byte in. A run of 255 words takes at least 9 bits. */
enum { PIZ_EXPANSION_MAX = 454 };

/* One serves any number of blocks in turn. */
struct piz_huffman;

struct piz_huffman *piz_huffman_new(struct pool *pool);

/* Fails unless the block holds just `count` words. BITS_PADDING bytes must follow it. */
bool piz_huffman_decode(struct piz_huffman *code, uint16_t *words, size_t count,
                        const uint8_t *block, size_t size);

#endif

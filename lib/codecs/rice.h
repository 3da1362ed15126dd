/* The Rice code of FITS tile compression. */
#ifndef CODECS_RICE_H
#define CODECS_RICE_H

#include "codecs/bits.h"

/* The decoder reads ahead: this many bytes after the input must be there, and be zero. */
enum { RICE_PADDING = BITS_PADDING };

struct rice {
    unsigned bytepix; /* 1, 2 or 4 */
    size_t block;     /* samples that share a selector; not 0 */
};

/* The most samples that `size` bytes can hold. */
uint64_t rice_capacity(const struct rice *rice, size_t size);

/* Gives `count` samples of `bytepix` bytes each, in host order. Fails if the input is bad. */
bool rice_decode(const struct rice *rice, void *to, size_t count, const uint8_t *from, size_t size);

#endif

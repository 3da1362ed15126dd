/* The Rice code of FITS tile compression. */
#ifndef CODECS_RICE_H
#define CODECS_RICE_H

#include "codecs/bits.h"

struct rice {
    unsigned bytepix; /* given: 1, 2 or 4 */
    size_t block;     /* given: samples that share a selector; not 0 */
    struct bits in;
    uint32_t value;    /* the last sample */
    unsigned selector; /* of the block */
    size_t left;       /* in the block */
};

/* BITS_PADDING bytes must follow the input. */
void rice_start(struct rice *rice, const uint8_t *from, size_t size);

/* Gives the next samples, of `bytepix` bytes each, in host order. Fails if the input is bad. */
bool rice_take(struct rice *rice, void *to, size_t count);

#endif

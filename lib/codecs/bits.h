/* Reads bits from memory, the highest bit of each byte first. */
#ifndef CODECS_BITS_H
#define CODECS_BITS_H

#include "io/bytes.h"

/*
 * No call checks for the end. Instead BITS_PADDING readable bytes follow the input, and the caller
 * asks bits_overrun at least once in every 64 bits that it takes, and again when it has finished.
 */
enum { BITS_PADDING = 16, BITS_PER_PEEK = 57 };

/* In an inner loop, make it a local whose address goes only to inline functions. */
struct bits {
    const uint8_t *bytes;
    uint64_t at, end; /* in bits */
};

static inline struct bits bits_open(const uint8_t *bytes, size_t size)
{
    return (struct bits){bytes, 0, (uint64_t)size * 8};
}

/* Whether more has been taken than was there. */
static inline bool bits_overrun(const struct bits *in)
{
    return in->at > in->end;
}

/* The next bits, from the top of the word down. The first BITS_PER_PEEK of them are good. */
static inline uint64_t bits_peek(const struct bits *in)
{
    return load64(in->bytes + in->at / 8, true) << in->at % 8;
}

static inline void bits_skip(struct bits *in, uint64_t count)
{
    in->at += count;
}

/* From 0 to 32 bits. */
static inline uint32_t bits_take(struct bits *in, unsigned count)
{
    const uint32_t value = (uint32_t)(bits_peek(in) >> 1 >> (63 - count));
    bits_skip(in, count);
    return value;
}

static inline void bits_align(struct bits *in)
{
    in->at = (in->at + 7) / 8 * 8;
}

#endif

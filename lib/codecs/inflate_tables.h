/* The tables by which inflate reads the codes of one block. */
#ifndef CODECS_INFLATE_TABLES_H
#define CODECS_INFLATE_TABLES_H

#include "codecs/huffman.h"

enum { QUICK_BITS = 10, FIXED_SYMBOLS = 288, NO_SYMBOL = 0xfff };

/* Gives one symbol at a time. An entry is symbol << 4 | bits. */
struct decoder {
    uint16_t quick[1 << QUICK_BITS];    /* 0 for a longer code */
    uint16_t starts[CODE_BITS_MAX + 2]; /* of the codes of each length, in `sorted` */
    uint16_t firsts[CODE_BITS_MAX + 1]; /* the lowest code of each length, first bit highest */
    uint16_t sorted[FIXED_SYMBOLS];     /* the symbols, in the order of their codes */
    uint16_t codes[FIXED_SYMBOLS];      /* by symbol, first bit lowest */
};

/* Fails if there are too many codes of some length. */
bool decoder_build(struct decoder *decoder, const uint8_t *lengths, size_t count);

unsigned decoder_search(const struct decoder *decoder, uint64_t bits);

static inline unsigned decoder_entry(const struct decoder *decoder, uint64_t bits)
{
    const unsigned entry = decoder->quick[bits & ((1 << QUICK_BITS) - 1)];
    return entry ? entry : decoder_search(decoder, bits);
}

enum { STEP_BITS = 11, STEP_COPY = 16 };

/*
 * All that the next STEP_BITS bits call for: one or two literals, a short match, or a literal and
 * a match. Noisy samples give these in an order that no CPU can foresee, so every step is taken in
 * the same way, with no branch: store two literals, copy STEP_COPY bytes, and keep what counts.
 * What cannot be a step has a distance beyond the window.
 */
struct step {
    uint8_t bits;      /* all that it takes */
    uint8_t code_bits; /* those before the distance's extra bits; STEP_BITS if it has no match */
    uint8_t literal_count, length;
    uint8_t literals[2];
    uint16_t distance; /* its base */
};

void steps_build(struct step *steps, const struct decoder *literals,
                 const struct decoder *distances);

#endif

/* The alphabets and prefix codes of RFC 1951, which inflate and deflate share. */
#ifndef CODECS_HUFFMAN_H
#define CODECS_HUFFMAN_H

#include "io/bytes.h"

enum {
    CODE_BITS_MAX = 15,
    END_OF_BLOCK = 256,
    FIRST_LENGTH = 257,
    LITERAL_SYMBOLS = 286,
    DISTANCE_SYMBOLS = 30,
    HEADER_SYMBOLS = 19,
    MATCH_MAX = 258,
    WINDOW = 32768
};

/* The order in which a block's header gives the lengths of its own code. */
extern const uint8_t header_symbol_order[HEADER_SYMBOLS];

/* `index` is the symbol less FIRST_LENGTH. */
static inline unsigned length_extra_bits(unsigned index)
{
    return index < 8 || index == 28 ? 0 : index / 4 - 1;
}

static inline unsigned length_base(unsigned index)
{
    return index == 28 ? MATCH_MAX : 3 + (index < 8 ? index : (4 + index % 4) << (index / 4 - 1));
}

static inline unsigned distance_extra_bits(unsigned symbol)
{
    return symbol < 4 ? 0 : symbol / 2 - 1;
}

static inline unsigned distance_base(unsigned symbol)
{
    return 1 + (symbol < 4 ? symbol : (2 + symbol % 2) << (symbol / 2 - 1));
}

/* The low `count` bits, of at most 16, in the other order. */
static inline unsigned reverse_bits(unsigned v, unsigned count)
{
    v = (v & 0x5555) << 1 | (v >> 1 & 0x5555);
    v = (v & 0x3333) << 2 | (v >> 2 & 0x3333);
    v = (v & 0x0f0f) << 4 | (v >> 4 & 0x0f0f);
    return ((v & 0xff) << 8 | v >> 8) >> (16 - count);
}

/* The canonical codes, first bit lowest. */
void huffman_codes(uint16_t *codes, const uint8_t *lengths, size_t count);

/* Lengths of at most `limit` bits for a complete code, for up to LITERAL_SYMBOLS symbols. */
void huffman_lengths(uint8_t *lengths, const uint32_t *frequencies, size_t count, unsigned limit);

#endif

/* Packs random samples bit by bit, as each layout is defined, and expects them back. */
#include "codecs/unpack.h"

#include "../helpers/random.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST = 150 };

static void put_bit(uint8_t *to, size_t at, unsigned bit)
{
    to[at / 8] |= (uint8_t)((bit & 1) << at % 8);
}

/* Where bit `b` of sample `i` goes, counting from the lowest bit of the first byte. */
static size_t place(enum packing packing, size_t bits, size_t i, size_t b)
{
    const size_t rest = bits - 8, group = bits == 12 ? 2 : 4, member = i % group;
    if (packing == PACKING_LSB)
        return i * bits + b;
    if (packing == PACKING_MSB)
        return (i * bits + bits - 1 - b) ^ 7;
    if (packing == PACKING_GIGE)
        return i / 2 * 24 + (b < rest ? 8 + i % 2 * 4 + b : i % 2 * 16 + b - rest);
    return (i - member) * bits + (b < rest ? 8 * group + member * rest + b : 8 * member + b - rest);
}

/* Both arrays are just as large as promised, so that a sanitizer sees any step outside. */
static bool comes_back(enum packing packing, unsigned bits, size_t first, size_t count)
{
    unsigned wanted[MOST];
    uint8_t *packed = calloc((size_t)packed_size(packing, bits, first + count), 1);
    void *got = calloc(count, bits > 8 ? 2 : 1);
    bool same = packed && got;
    for (size_t i = 0; same && i < first + count; i++) {
        wanted[i] = (unsigned)random_bits() & ((1U << bits) - 1);
        for (size_t b = 0; b < bits; b++)
            put_bit(packed, place(packing, bits, i, b), wanted[i] >> b);
    }
    if (same)
        unpack(got, packed, packing, bits, first, count);
    for (size_t i = 0; same && i < count; i++)
        same = wanted[first + i] == (bits > 8 ? ((uint16_t *)got)[i] : ((uint8_t *)got)[i]);
    free(packed);
    free(got);
    return same;
}

int main(void)
{
    static const unsigned depths[] = {[PACKING_MIPI] = 1 << 10 | 1 << 12 | 1 << 14,
                                      [PACKING_LSB] = 0xfe00,
                                      [PACKING_MSB] = 0xfffe,
                                      [PACKING_GIGE] = 1 << 10 | 1 << 12};
    for (enum packing packing = PACKING_MIPI; packing <= PACKING_GIGE; packing++)
        for (unsigned bits = 1; bits < 16; bits++)
            for (size_t first = 0; first < 10 && depths[packing] >> bits & 1; first++)
                for (size_t count = 1; first + count <= MOST; count++)
                    if (!comes_back(packing, bits, first, count)) {
                        printf("packing %d, %u bits, %zu from %zu\n", packing, bits, count, first);
                        return 1;
                    }
    return 0;
}

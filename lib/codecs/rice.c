#include "codecs/rice.h"

/* Any number of zeros, a one and k bits. */
static uint32_t take_long_code(struct bits *in, unsigned k)
{
    const uint64_t start = in->at;
    while (!bits_overrun(in) && !(bits_peek(in) >> 32))
        bits_skip(in, 32);
    if (bits_overrun(in))
        return 0;
    bits_skip(in, leading_zeros(bits_peek(in)) + 1);
    const uint32_t zeros = (uint32_t)(in->at - start - 1);
    return zeros << k | bits_take(in, k);
}

static inline uint32_t put(void *to, unsigned bytepix, size_t i, uint32_t previous, uint32_t code)
{
    const uint32_t value = previous + (code >> 1 ^ (0 - (code & 1)));
    if (bytepix == 1)
        ((uint8_t *)to)[i] = (uint8_t)value;
    else if (bytepix == 2)
        ((uint16_t *)to)[i] = (uint16_t)value;
    else
        ((uint32_t *)to)[i] = value;
    return value;
}

/* `bytepix` is a constant at each call. */
static inline bool decode(void *to, unsigned bytepix, size_t count, size_t block, struct bits in)
{
    const unsigned selector_bits = bytepix == 1 ? 3 : bytepix == 2 ? 4 : 5;
    const unsigned raw_k = bytepix == 1 ? 6 : bytepix == 2 ? 14 : 25;
    uint32_t value = bits_take(&in, 8 * bytepix);
    for (size_t i = 0; i < count && !bits_overrun(&in);) {
        const size_t end = i + at_most(count - i, block);
        const unsigned selector = bits_take(&in, selector_bits), k = selector - 1;
        if (selector > raw_k + 1)
            return false;
        /* So many nearly always fit, which makes the inner loop's end predictable. */
        const size_t per_load = BITS_PER_PEEK / (selector + 2);
        while (i < end && !bits_overrun(&in)) {
            if (!selector || k == raw_k) {
                value = put(to, bytepix, i++, value, selector ? bits_take(&in, 8 * bytepix) : 0);
                continue;
            }
            /* Codes that lie wholly within one load. The added one ends the count of zeros. */
            uint64_t bits = bits_peek(&in) | 1;
            unsigned used = 0;
            for (const size_t stop = i + at_most(end - i, per_load); i < stop; i++) {
                const unsigned zeros = leading_zeros(bits), length = zeros + 1 + k;
                if (used + length > BITS_PER_PEEK)
                    break;
                value = put(to, bytepix, i, value,
                            (uint32_t)(bits >> (64 - length)) + ((zeros - 1) << k));
                bits <<= length;
                used += length;
            }
            bits_skip(&in, used);
            if (!used) {
                struct bits copy = in; /* so that ours can stay in registers */
                value = put(to, bytepix, i++, value, take_long_code(&copy, k));
                in = copy;
            }
        }
    }
    return !bits_overrun(&in);
}

uint64_t rice_capacity(const struct rice *rice, size_t size)
{
    return size_mul(size_mul(size, 8) / 3, rice->block);
}

bool rice_decode(const struct rice *rice, void *to, size_t count, const uint8_t *from, size_t size)
{
    const struct bits in = bits_open(from, size);
    return rice->bytepix == 1   ? decode(to, 1, count, rice->block, in)
           : rice->bytepix == 2 ? decode(to, 2, count, rice->block, in)
                                : decode(to, 4, count, rice->block, in);
}

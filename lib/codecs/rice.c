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

/* Codes with `k` low bits, from sample `i` up to `end`. Returns the last value. */
static inline uint32_t take_codes(struct bits *in, unsigned k, uint32_t value, void *to,
                                  unsigned bytepix, size_t i, size_t end)
{
    /* So many nearly always fit in one load, which makes the inner loop's end predictable. */
    const size_t per_load = BITS_PER_PEEK / (k + 3);
    while (i < end && !bits_overrun(in)) {
        uint64_t bits = bits_peek(in) | 1; /* the added one ends the count of zeros */
        unsigned used = 0;
        for (const size_t stop = i + at_most(end - i, per_load); i < stop; i++) {
            const unsigned zeros = leading_zeros(bits), length = zeros + 1 + k;
            if (used + length > BITS_PER_PEEK)
                break;
            const uint32_t code = (uint32_t)(bits >> (64 - length)) + ((zeros - 1) << k);
            value = put(to, bytepix, i, value, code);
            bits <<= length;
            used += length;
        }
        bits_skip(in, used);
        if (!used) {
            struct bits copy = *in; /* so that ours can stay in registers */
            value = put(to, bytepix, i++, value, take_long_code(&copy, k));
            *in = copy;
        }
    }
    return value;
}

/* `bytepix` is a constant at each call. */
static inline bool decode(struct rice *rice, void *to, unsigned bytepix, size_t count)
{
    const unsigned selector_bits = bytepix == 1 ? 3 : bytepix == 2 ? 4 : 5;
    const unsigned raw_selector = bytepix == 1 ? 7 : bytepix == 2 ? 15 : 26;
    struct bits in = rice->in;
    uint32_t value = rice->value;
    for (size_t i = 0, end; i < count && !bits_overrun(&in); i = end) {
        if (!rice->left) {
            rice->selector = bits_take(&in, selector_bits);
            rice->left = rice->block;
        }
        const unsigned selector = rice->selector;
        if (selector > raw_selector)
            return false;
        end = i + at_most(count - i, rice->left);
        rice->left -= end - i;
        if (selector && selector != raw_selector)
            value = take_codes(&in, selector - 1, value, to, bytepix, i, end);
        else
            for (; i < end && !bits_overrun(&in); i++)
                value = put(to, bytepix, i, value, selector ? bits_take(&in, 8 * bytepix) : 0);
    }
    rice->in = in;
    rice->value = value;
    return !bits_overrun(&in);
}

void rice_start(struct rice *rice, const uint8_t *from, size_t size)
{
    rice->in = bits_open(from, size);
    rice->value = bits_take(&rice->in, 8 * rice->bytepix);
    rice->left = 0;
}

bool rice_take(struct rice *rice, void *to, size_t count)
{
    return rice->bytepix == 1   ? decode(rice, to, 1, count)
           : rice->bytepix == 2 ? decode(rice, to, 2, count)
                                : decode(rice, to, 4, count);
}

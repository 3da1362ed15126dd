/* Both work on eight characters at a time, with the first in a word's lowest byte. */
#include "formats/csv/plain.h"

#define HIGH_BITS (0x80 * EACH_BYTE)

static uint64_t word_at(const char *text)
{
    return load64((const uint8_t *)text, false);
}

/* The high bit of each byte that is above `most`. */
static uint64_t bytes_above(uint64_t word, unsigned most)
{
    return (((word & ~HIGH_BITS) + (0x7f - most) * EACH_BYTE) | word) & HIGH_BITS;
}

static uint64_t bytes_equal(uint64_t word, char byte)
{
    return bytes_above(word ^ (uint8_t)byte * EACH_BYTE, 0) ^ HIGH_BITS;
}

/* The line's last `count` characters, as if a separator and zeros came after them. */
static uint64_t last_word(const char *text, size_t count, char separator)
{
    const uint64_t filler = '0' * EACH_BYTE << 8 | (uint8_t)separator;
    return (word_at(text) & ~(UINT64_MAX << 8 * count)) | filler << 8 * count;
}

/* Each character is judged by the one before it. */
size_t plain_skim(struct run *run)
{
    const char *text = run->next, separator = run->separator, mark = run->mark;
    uint64_t after_digit = 0, after_separator = 0x80, carry = 0;
    const size_t size = (size_t)(run->end - text);
    size_t length = 0, found = 0;
    for (; length <= size; length += 8) {
        const uint64_t word = size - length >= 8
                                  ? word_at(text + length)
                                  : last_word(text + length, size - length, separator);
        const uint64_t digits = bytes_above(word ^ '0' * EACH_BYTE, 9) ^ HIGH_BITS;
        const uint64_t separators = bytes_equal(word, separator), marks = bytes_equal(word, mark);
        after_digit |= digits << 8;
        after_separator |= separators << 8;
        /* A carry runs from each mark through the digits after it, and must not end in a mark. */
        const uint64_t runs = (digits >> 7) * 0xff, sum = runs + (marks << 1 | carry);
        const uint64_t stops = (separators | (marks & ~(sum << 7))) & after_digit;
        if ((digits | stops | (bytes_equal(word, '-') & after_separator)) != HIGH_BITS)
            break;
        found += (size_t)((separators >> 7) * EACH_BYTE >> 56);
        after_digit = digits >> 56;
        after_separator = separators >> 56;
        carry = (sum < runs) | marks >> 63;
    }
    while (length && length <= size && text[length - 1] != separator)
        length--;
    run->next += at_most(length, size + 1);
    return found;
}

/* From a digit in each byte. */
static int32_t join_digits(uint64_t word)
{
    word = (word * (10 << 8 | 1) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * (100 << 16 | 1) >> 16) & UINT64_C(0x0000ffff0000ffff);
    return (int32_t)(word * (UINT64_C(10000) << 32 | 1) >> 32);
}

/*
 * Takes cells of up to eight characters. A float holds their digits and their power of ten exactly,
 * so that only the division rounds.
 */
size_t plain_convert(struct run *run, float *to, size_t most)
{
    static const float powers[] = {1e7F, 1e6F, 1e5F, 1e4F, 1e3F, 1e2F, 1e1F, 1e0F};
    const char *text = run->next, *end = run->end, separator = run->separator;
    const uint64_t all_marks = (uint8_t)(run->mark ^ '0') * EACH_BYTE;
    size_t done = 0;
    for (; done < most; done++) {
        const uint64_t stops = bytes_equal(word_at(text + 1), separator);
        size_t length = stops ? 1 + trailing_zeros(stops) / 8 : 0;
        if (!stops || text + length >= end) {
            /* Only the line's last cell has no separator after it. */
            if (text >= end || end - text > 8)
                break;
            length = (size_t)(end - text);
        }
        const uint32_t negative = *text == '-';
        /* A sign becomes a leading zero, and so does what lies before the cell. */
        const uint64_t cell = word_at(text) + (uint64_t)negative * ('0' - '-');
        const uint64_t word = (cell ^ '0' * EACH_BYTE) << (64 - 8 * length);
        const uint64_t others = bytes_above(word, 9), mark = others & (~others + 1);
        const uint64_t mark_byte = 2 * mark - (mark >> 7), ahead = mark ? (mark >> 7) - 1 : 0;
        if (others != mark || (word ^ all_marks) & mark_byte || !is_digit(text[negative]))
            break;
        const uint64_t digits = (word & ahead) << 8 | (word & ~(ahead | mark_byte));
        const unsigned place = trailing_zeros(mark | UINT64_C(1) << 63) / 8;
        const int32_t integer = join_digits(digits);
        if (integer > 1 << 24)
            break;
        const float size = (float)integer / powers[place];
        to[done] = float_from_bits(float_bits(size) | negative << 31);
        text += length + 1;
    }
    run->next = text;
    return done;
}

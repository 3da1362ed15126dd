#include "text/decimal.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* No tie between floats has more digits. Of the rest, it only matters whether all are 0. */
enum { DIGITS_MAX = 120 };

float decimal_round_slowly(const char *digits, size_t count, int64_t exponent)
{
    char text[DIGITS_MAX + NUMBER_TEXT_MAX] = "0";
    size_t length = 1;
    for (; count; count--, digits++) {
        digits += !is_digit(*digits);
        if (length > DIGITS_MAX) {
            exponent++;
            if (*digits != '0')
                text[DIGITS_MAX] = '1';
        } else if (length > 1 || *digits != '0') {
            text[length++] = *digits;
        }
    }
    snprintf(text + length, sizeof text - length, "e%" PRId64, exponent);
    return strtof(text, NULL);
}

static uint64_t bytes_equal(uint64_t word, char byte)
{
    return bytes_above(word ^ (uint8_t)byte * EACH_BYTE, 0) ^ 0x80 * EACH_BYTE;
}

/* Eight characters at a time, each judged by the one before it. */
size_t decimal_skim(const char *text, const char *end, char separator, char mark, size_t *count)
{
    uint64_t after_digit = 0, after_separator = 0x80, carry = 0;
    size_t length = 0, found = 0;
    for (; (size_t)(end - text) - length >= 8; length += 8) {
        const uint64_t word = load64((const uint8_t *)text + length, false);
        const uint64_t digits = bytes_above(word ^ '0' * EACH_BYTE, 9) ^ 0x80 * EACH_BYTE;
        const uint64_t separators = bytes_equal(word, separator), marks = bytes_equal(word, mark);
        after_digit |= digits << 8;
        after_separator |= separators << 8;
        /* A carry runs from each mark through the digits after it, and must not end in a mark. */
        const uint64_t runs = (digits >> 7) * 0xff, sum = runs + (marks << 1 | carry);
        const uint64_t stops = (separators | (marks & ~(sum << 7))) & after_digit;
        if ((digits | stops | (bytes_equal(word, '-') & after_separator)) != 0x80 * EACH_BYTE)
            break;
        found += (size_t)((separators >> 7) * EACH_BYTE >> 56);
        after_digit = digits >> 56;
        after_separator = separators >> 56;
        carry = (sum < runs) | marks >> 63;
    }
    while (length && text[length - 1] != separator)
        length--;
    *count = found;
    return length;
}

/* Decimal numbers in bulk: finding where one ends, and the float nearest to it. */
#ifndef TEXT_DECIMAL_H
#define TEXT_DECIMAL_H

#include "text/number.h"

#include <float.h>

/* Scanning reads up to this many bytes past the number. */
enum { DECIMAL_PADDING = 32 };

enum { MARK_NONE = 1, MARK_POINT = 2, MARK_COMMA = 4 };

struct decimal {
    const char *digits; /* the first of them, or the mark */
    size_t count;
    uint64_t integer; /* all the digits as one number, if there are no more than 19 */
    int64_t exponent; /* the power of ten that it is to be multiplied by */
    unsigned mark;
    bool negative;
};

/* The high bit of each byte that is above `most`. */
static inline uint64_t bytes_above(uint64_t word, unsigned most)
{
    return (((word & 0x7f * EACH_BYTE) + (0x7f - most) * EACH_BYTE) | word) & 0x80 * EACH_BYTE;
}

/* Takes a run of digits, eight at a time, so that no branch depends on its exact length. */
static inline const char *decimal_take_digits(const char *text, uint64_t *integer)
{
    static const uint32_t scales[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    for (unsigned count = 8; count == 8; text += count) {
        uint64_t word = load64((const uint8_t *)text, false) ^ '0' * EACH_BYTE;
        const uint64_t others = bytes_above(word, 9);
        count = others ? trailing_zeros(others) / 8 : 8;
        word = word << (32 - 4 * count) << (32 - 4 * count);
        word = (word * (10 << 8 | 1) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
        word = (word * (100 << 16 | 1) >> 16) & UINT64_C(0x0000ffff0000ffff);
        word = word * (UINT64_C(10000) << 32 | 1) >> 32;
        *integer = *integer * scales[count] + word;
    }
    return text;
}

static inline const char *decimal_take_exponent(const char *letter, int64_t *exponent)
{
    const char *digits = letter + 1 + (letter[1] == '-' || letter[1] == '+'), *end = digits;
    int64_t value = 0;
    for (; is_digit(*end); end++)
        value = value < INT64_MAX / 100 ? value * 10 + (*end - '0') : value;
    *exponent += letter[1] == '-' ? -value : value;
    return end > digits ? end : letter;
}

/*
 * Returns the end of the number at `text`, or NULL if there is none. It may have a sign, an
 * exponent, and one of `marks`; a comma is a mark only before a digit.
 */
static inline const char *decimal_scan(const char *text, unsigned marks, struct decimal *number)
{
    *number = (struct decimal){.negative = *text == '-', .mark = MARK_NONE};
    number->digits = text + (*text == '-' || *text == '+');
    const char *mark = decimal_take_digits(number->digits, &number->integer), *end = mark;
    if (*mark == '.' ? marks & MARK_POINT
                     : *mark == ',' && marks & MARK_COMMA && is_digit(mark[1])) {
        number->mark = *mark == '.' ? MARK_POINT : MARK_COMMA;
        end = decimal_take_digits(mark + 1, &number->integer);
        number->exponent = mark + 1 - end;
    }
    number->count = (size_t)(mark - number->digits - number->exponent);
    if (!number->count)
        return NULL;
    return (*end | 0x20) == 'e' ? decimal_take_exponent(end, &number->exponent) : end;
}

/* The magnitude, by libc. */
float decimal_round_slowly(const char *digits, size_t count, int64_t exponent);

/* Within 16 units in the last place; but with very many digits or zeros, only as good as a float.
 */
static inline double decimal_magnitude(const struct decimal *number)
{
    if (number->count > 19 || number->exponent < -63 || number->exponent > 63)
        return decimal_round_slowly(number->digits, number->count, number->exponent);
    return (double)number->integer * power_of_ten((int)number->exponent);
}

/* What strtof gives. An estimate settles that, unless it is nearly half way between two floats. */
static inline float decimal_to_float(const struct decimal *number, bool *overflows)
{
    const double estimate = decimal_magnitude(number);
    uint64_t bits;
    memcpy(&bits, &estimate, sizeof bits);
    const bool near_tie = ((bits - 0x10000000 + 32) & 0x1fffffff) <= 64;
    const bool normal = estimate <= FLT_MAX && (estimate >= FLT_MIN || estimate == 0);
    float magnitude;
    if (normal && !near_tie) {
        magnitude = (float)estimate;
    } else {
        magnitude = decimal_round_slowly(number->digits, number->count, number->exponent);
        *overflows |= magnitude > FLT_MAX;
    }
    return float_from_bits(float_bits(magnitude) | (uint32_t)number->negative << 31);
}

/* Text that may start with numbers as plain as -12.5, each with the separator after it. */
struct run {
    const char *next, *end;
    char separator, mark;
};

/* Short cuts, which move past as many of those as they can take quickly, and return that count. */
size_t decimal_skim(struct run *run);
size_t decimal_convert(struct run *run, float *to, size_t most);

#endif

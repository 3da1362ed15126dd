#include "text/decimal.h"

#include "text/number.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* No tie between floats has more digits. Of the rest, it only matters whether all are 0. */
enum { DIGITS_MAX = 120 };

static const char *take_digits(const char *text, uint64_t *integer)
{
    for (; is_digit(*text); text++)
        *integer = *integer * 10 + (uint64_t)(*text - '0');
    return text;
}

static const char *take_exponent(const char *letter, int64_t *exponent)
{
    const char *digits = letter + 1 + (letter[1] == '-' || letter[1] == '+'), *end = digits;
    int64_t value = 0;
    for (; is_digit(*end); end++)
        value = value < INT64_MAX / 100 ? value * 10 + (*end - '0') : value;
    *exponent += letter[1] == '-' ? -value : value;
    return end > digits ? end : letter;
}

const char *decimal_scan(const char *text, unsigned marks, struct decimal *number)
{
    const char *digits = text + ((*text == '-') | (*text == '+'));
    uint64_t integer = 0;
    const char *mark = take_digits(digits, &integer);
    const bool point = *mark == '.' && marks & MARK_POINT;
    const bool comma = *mark == ',' && marks & MARK_COMMA && is_digit(mark[1]);
    const char *fraction = mark + (point || comma), *end = take_digits(fraction, &integer);
    *number = (struct decimal){.digits = digits,
                               .count = (size_t)(mark - digits) + (size_t)(end - fraction),
                               .integer = integer,
                               .exponent = fraction - end,
                               .mark = point   ? MARK_POINT
                                       : comma ? MARK_COMMA
                                               : MARK_NONE,
                               .negative = *text == '-'};
    if (!number->count)
        return NULL;
    return *end == 'e' || *end == 'E' ? take_exponent(end, &number->exponent) : end;
}

/* strtof takes no comma, so it is given the digits alone. */
static float round_slowly(const struct decimal *number)
{
    char text[DIGITS_MAX + NUMBER_TEXT_MAX] = {number->negative ? '-' : '+', '0'};
    const size_t start = strlen(text);
    const char *digit = number->digits;
    int64_t exponent = number->exponent;
    size_t length = start;
    for (size_t left = number->count; left; left--, digit++) {
        digit += !is_digit(*digit);
        if (length > DIGITS_MAX) {
            exponent++;
            if (*digit != '0')
                text[DIGITS_MAX] = '1';
        } else if (length > start || *digit != '0') {
            text[length++] = *digit;
        }
    }
    snprintf(text + length, sizeof text - length, "e%" PRId64, exponent);
    return strtof(text, NULL);
}

double decimal_estimate(const struct decimal *number)
{
    static const double signs[] = {1, -1};
    if (number->count > 19 || number->exponent < -63 || number->exponent > 63)
        return round_slowly(number);
    return (double)number->integer * power_of_ten((int)number->exponent) * signs[number->negative];
}

/* The estimate settles it, unless that is nearly half way between two floats. */
float decimal_to_float(const struct decimal *number)
{
    const double estimate = decimal_estimate(number), size = fabs(estimate);
    uint64_t bits;
    memcpy(&bits, &estimate, sizeof bits);
    const bool near_tie = ((bits - 0x10000000 + 32) & 0x1fffffff) <= 64;
    const bool normal = size <= FLT_MAX && (size >= FLT_MIN || size == 0);
    return normal && !near_tie ? (float)estimate : round_slowly(number);
}

#include "text/decimal.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* No tie between doubles has more digits. Of the rest, it only matters whether all are 0. */
enum { DIGITS_MAX = 780, SPELLING_MAX = DIGITS_MAX + 32 };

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

/* Writes the number as digits and an exponent, since libc takes no decimal comma. */
static const char *spell(char text[SPELLING_MAX], const struct decimal *number)
{
    const size_t start = (size_t)(stpcpy(text, number->negative ? "-0" : "+0") - text);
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
    snprintf(text + length, SPELLING_MAX - length, "e%" PRId64, exponent);
    return text;
}

static float round_slowly(const struct decimal *number)
{
    char text[SPELLING_MAX];
    return strtof(spell(text, number), NULL);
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

/* A double holds 15 digits and 1e22 exactly, so that only the one operation rounds. */
double decimal_to_double(const struct decimal *number)
{
    char text[SPELLING_MAX];
    if (number->count > DBL_DIG || number->exponent < -22 || number->exponent > 0)
        return strtod(spell(text, number), NULL);
    const double size = (double)number->integer / power_of_ten((int)-number->exponent);
    return number->negative ? -size : size;
}

bool decimal_exceeds_float(const struct decimal *number)
{
    if (number->count <= FLT_DIG && number->exponent > -30 && number->exponent < 30)
        return false;
    /* Zeros at the end only fill places. */
    int64_t last_place = number->exponent;
    for (uint64_t n = number->count <= 19 ? number->integer : 0; n && n % 10 == 0; n /= 10)
        last_place++;
    const double error = fabs(decimal_to_double(number) - decimal_to_float(number));
    if (last_place < -63 || last_place > 63)
        return error > 0;
    return error > 0.500001 * power_of_ten((int)last_place);
}

#include "text/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

char *format_uint(char *to, uint64_t value)
{
    char digits[20];
    size_t count = 0;
    do
        digits[count++] = (char)('0' + value % 10);
    while (value /= 10);
    while (count)
        *to++ = digits[--count];
    *to = '\0';
    return to;
}

/* A number's digits, and then zeros, so that it can be copied in pieces of a fixed size. */
struct digits {
    char text[40];
};
static const struct digits no_digits = {"000000000000000000000000000000000000000"};

/* `count` digits, the first of which stands for 10^exponent and the last of which is not 0. */
static inline char *lay_out(char *to, const char *digits, int count, int exponent)
{
    const bool scientific = exponent < -4 || exponent >= 16;
    const int before_point = scientific ? 1 : exponent + 1;
    if (before_point <= 0) {
        memcpy(to, "0.00000", 8);
        memcpy(to + 2 - before_point, digits, 17);
        to += 2 - before_point + count;
    } else {
        memcpy(to, digits, 16);
        to[before_point] = '.';
        memcpy(to + before_point + 1, digits + before_point, 16);
        to += count > before_point ? count + 1 : before_point;
    }
    if (scientific) {
        *to++ = 'e';
        *to++ = exponent < 0 ? '-' : '+';
        if (abs(exponent) < 10)
            *to++ = '0';
        return format_uint(to, (uint64_t)abs(exponent));
    }
    *to = '\0';
    return to;
}

/* Writes the sign. Returns the end if that and a word are all there is, else NULL. */
static inline char *start_number(char **to, double value)
{
    if (signbit(value) && !isnan(value))
        *(*to)++ = '-';
    return isnan(value)   ? stpcpy(*to, "nan")
           : isinf(value) ? stpcpy(*to, "inf")
           : value == 0   ? stpcpy(*to, "0")
                          : NULL;
}

/* From the result of %e. */
static char *lay_out_printed(char *to, const char *printed, int count)
{
    const int exponent = (int)strtol(strchr(printed, 'e') + 1, NULL, 10);
    struct digits digits = no_digits;
    digits.text[0] = printed[0];
    memcpy(digits.text + 1, printed + 2, (size_t)count - 1);
    while (digits.text[count - 1] == '0')
        count--;
    return lay_out(to, digits.text, count, exponent);
}

char *format_rounded(char *to, double value, int digits)
{
    char *end = start_number(&to, value), printed[NUMBER_TEXT_MAX];
    if (end)
        return end;
    snprintf(printed, sizeof printed, "%#.*e", digits - 1, fabs(value));
    return lay_out_printed(to, printed, digits);
}

/* Slow and sure. */
static char *search_shortest(char *to, double magnitude, bool as_float)
{
    char printed[NUMBER_TEXT_MAX];
    for (int digits = as_float || magnitude < DBL_MIN ? 1 : DBL_DIG;; digits++) {
        snprintf(printed, sizeof printed, "%#.*e", digits - 1, magnitude);
        if (digits == 17 || (as_float ? strtof(printed, NULL) : strtod(printed, NULL)) == magnitude)
            return lay_out_printed(to, printed, digits);
    }
}

char *format_double(char *to, double value)
{
    char *end = start_number(&to, value);
    return end ? end : search_shortest(to, fabs(value), false);
}

int digits_to_resolve(double a, double b)
{
    const double size = fabs(a) > fabs(b) ? fabs(a) : fabs(b), half_span = fabs(a / 2 - b / 2);
    int digits = half_span > 0 ? 6 : 7;
    while (half_span > 0 && digits < 17 && size >= half_span * power_of_ten(digits - 3))
        digits++;
    return digits;
}

/* Eight digits at once, one to a byte, with the first in the lowest. */
static uint64_t eight_digits(uint32_t value)
{
    const uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    const uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x7f0000007f);
    const uint64_t twos = hundreds | (fours - hundreds * 100) << 16;
    const uint64_t tens = (twos * 103 >> 10) & UINT64_C(0xf000f000f000f);
    return tens | (twos - tens * 10) << 8;
}

/*
 * Every decimal between the midpoints to the two neighbouring floats reads back as this one. Scaled
 * so that the midpoints are 1 to 10 apart, at most one multiple of 10 lies between them: that is
 * the shortest if there is one, and the nearest integer otherwise.
 */
char *format_float(char *to, float value)
{
    char *end = start_number(&to, value);
    if (end)
        return end;
    const uint32_t bits = float_bits(value) & INT32_MAX;
    const double v = float_from_bits(bits), below = (v + float_from_bits(bits - 1)) / 2;
    const double above = bits == 0x7f7fffff ? 2 * v - below : (v + float_from_bits(bits + 1)) / 2;
    const int gap_log2 = (bits >> 23 ? (int)(bits >> 23) : 1) - 150;
    /* Minus the floor of the gap's log10. Under a power of two, the gap is three quarters as wide.
     */
    const int scale =
        64 - ((gap_log2 * 315653 - (above - v > v - below ? 130972 : 0) + (64 << 20)) >> 20);
    const double power = power_of_ten(scale);
    const double low = below * power, high = above * power, middle = v * power;
    const int32_t last = (int32_t)high, first = (int32_t)low + 1;
    /* Where a midpoint is an integer or too near one to tell, ties and rounding errors matter. */
    if (fabs(high - last - 0.5) > 0.499999 || fabs(first - low - 0.5) > 0.499999)
        return search_shortest(to, v, true);
    const int32_t round = last - last % 10, nearest = (int32_t)(middle + 0.5);
    const int32_t even = nearest - ((nearest - middle == 0.5) & nearest);
    const int32_t inside = even < first ? first : even;
    /* Which of these it is, and so how long, cannot be foreseen: nothing here may branch on it. */
    const uint32_t chosen = (uint32_t)(inside + ((round - inside) & -(round >= first)));
    const uint64_t eight = eight_digits(chosen % 100000000);
    const int skipped = chosen >= 100000000 ? 0 : 1 + (int)trailing_zeros(eight) / 8;
    const int kept = eight ? 9 - (int)leading_zeros(eight) / 8 : 1;
    struct digits digits = no_digits;
    digits.text[0] = (char)('0' + chosen / 100000000);
    store64((uint8_t *)digits.text + 1, false, eight + '0' * EACH_BYTE);
    return lay_out(to, digits.text + skipped, kept - skipped, 8 - skipped - scale);
}

bool parse_uints(const char *text, uint64_t *values, size_t count)
{
    for (uint64_t *value = values; count; count--, value++, text++) {
        const char *digits = text + (*text == '+');
        for (*value = 0, text = digits; is_digit(*text); text++)
            *value = size_add(size_mul(*value, 10), (uint64_t)(*text - '0'));
        if (text == digits || *text != (count > 1 ? ',' : '\0') || *value == SIZE_HUGE)
            return false;
    }
    return true;
}

bool parse_uint(const char *text, uint64_t *value)
{
    return parse_uints(text, value, 1);
}

bool parse_double(const char *text, double *value)
{
    struct decimal number;
    const char *end = decimal_scan(text, MARK_POINT, &number);
    *value = strtod(text, NULL);
    return end && !*end && isfinite(*value);
}

#include "text/number.h"

#include "io/cpu.h"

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
    const double size = fabs(value);
    if (end)
        return end;
    if (size < 1e15 && size == (double)(int64_t)size)
        return format_uint(to, (uint64_t)size);
    return search_shortest(to, size, false);
}

int digits_to_resolve(double a, double b)
{
    const double size = fabs(a) > fabs(b) ? fabs(a) : fabs(b), half_span = fabs(a / 2 - b / 2);
    int digits = half_span > 0 ? 6 : 7;
    while (half_span > 0 && digits < 17 && size >= half_span * power_of_ten(digits - 3))
        digits++;
    return digits;
}

enum { BATCH = 128 };

/* The shortest decimals of some floats, each filled up with zeros to nine digits. */
struct batch {
    uint32_t first[BATCH];            /* the first digit; 0 if the decimal was not found */
    uint32_t high[BATCH], low[BATCH]; /* the next four, and the last four: a digit in each byte */
    int32_t exponent[BATCH];          /* the power of ten that the first digit stands for */
};

/* A digit in each byte, with the first in the lowest. */
static inline uint32_t four_digits(uint32_t value)
{
    const uint32_t hundreds = value * 10486 >> 20;
    const uint32_t twos = hundreds | (value - hundreds * 100) << 16;
    const uint32_t tens = (twos * 103 >> 10) & 0xf000f;
    return tens | (twos - tens * 10) << 8;
}

/*
 * Minus the floor of log10 of the distance between the midpoints to a float's two neighbours.
 * Under a power of two, that distance is three quarters as wide.
 */
static inline int32_t scale_of(uint32_t bits)
{
    const int32_t gap_log2 = (int32_t)(bits >> 23 & 0xff) - 150;
    return 64 - ((gap_log2 * 315653 - (bits << 9 ? 0 : 130972) + (64 << 20)) >> 20);
}

/*
 * Every decimal between the midpoints to the two neighbouring floats reads back as this one. Scaled
 * so that the midpoints are 1 to 10 apart, at most one multiple of 10 lies between them: that is
 * the shortest if there is one, and the nearest integer otherwise. The loops have no branches, so
 * that the compiler can vectorise them.
 */
static void find_shortest(struct batch *restrict batch, const float *restrict values, size_t count)
{
    uint32_t sizes[BATCH], usual[BATCH], chosen[BATCH];
    double powers[BATCH];
    for (size_t i = 0; i < count; i++) {
        /* Zero, subnormals, the least and greatest normal floats and all beyond become 1. */
        const uint32_t bits = float_bits(values[i]) & INT32_MAX;
        usual[i] = -(uint32_t)(bits - 0x800001 < 0x7f7fffff - 0x800001);
        sizes[i] = (bits & usual[i]) | (0x3f800000 & ~usual[i]);
        batch->exponent[i] = scale_of(sizes[i]);
    }
    for (size_t i = 0; i < count; i++)
        powers[i] = power_of_ten(batch->exponent[i]);
    for (size_t i = 0; i < count; i++) {
        const double value = float_from_bits(sizes[i]), middle = value * powers[i];
        const double low = (value + float_from_bits(sizes[i] - 1)) / 2 * powers[i];
        const double high = (value + float_from_bits(sizes[i] + 1)) / 2 * powers[i];
        const int32_t last = (int32_t)high, first = (int32_t)low + 1;
        /* Where a midpoint is an integer or too near one to tell, ties and rounding matter. */
        const float high_part = (float)(high - last - 0.5), low_part = (float)(first - low - 0.5);
        const uint32_t sure = (fabsf(high_part) < 0.499999F) & (fabsf(low_part) < 0.499999F);
        const int32_t round = (int32_t)((uint32_t)last / 10 * 10);
        const int32_t nearest = (int32_t)(middle + 0.5);
        const int32_t even = nearest - (((float)(nearest - middle - 0.5) == 0) & nearest);
        const int32_t inside = even + (even < first);
        chosen[i] = (uint32_t)(inside + ((round - inside) & -(round >= first)));
        usual[i] &= -sure;
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t below_8 = (chosen[i] - 10000000) >> 31,
                       below_9 = (chosen[i] - 100000000) >> 31;
        const uint32_t nine = chosen[i] * (1 + 9 * below_9 + 90 * below_8);
        const uint32_t five = nine / 10000, leading = five / 10000;
        batch->first[i] = leading & usual[i];
        batch->high[i] = four_digits(five - leading * 10000);
        batch->low[i] = four_digits(nine - five * 10000);
        batch->exponent[i] = 8 - (int32_t)(below_8 + below_9) - batch->exponent[i];
    }
}

static int count_digits(uint64_t after_first)
{
    return after_first ? 9 - (int)leading_zeros(after_first) / 8 : 1;
}

/* For a float that was not found, or is too large or small to be laid out in a hurry. */
static char *format_unusual(char *to, float value, const struct batch *batch, size_t i, char mark)
{
    char *start = to, *end = start_number(&to, value);
    if (end)
        return end;
    if (batch->first[i]) {
        const uint64_t eight = batch->high[i] | (uint64_t)batch->low[i] << 32;
        struct digits digits = no_digits;
        digits.text[0] = (char)('0' + batch->first[i]);
        store64((uint8_t *)digits.text + 1, false, eight + '0' * EACH_BYTE);
        end = lay_out(to, digits.text, count_digits(eight), batch->exponent[i]);
    } else {
        end = search_shortest(to, fabsf(value), true);
    }
    char *point = strchr(start, '.');
    if (point)
        *point = mark;
    return end;
}

static char *format_batch(char *to, const float *values, size_t count, char separator, char mark)
{
    struct batch batch;
    find_shortest(&batch, values, count);
    const uint64_t zeros = '0' * EACH_BYTE, zero_point = zeros ^ (uint64_t)(uint8_t)(mark ^ '0')
                                                                     << 8;
    for (size_t i = 0; i < count; i++, *to++ = separator) {
        const int exponent = batch.exponent[i];
        if (!batch.first[i] || exponent < -4 || exponent > 7) {
            to = format_unusual(to, values[i], &batch, i, mark);
            continue;
        }
        /* Signs and lengths cannot be foreseen, so all is written, and what is wrong written over.
         */
        const uint64_t eight = batch.high[i] | (uint64_t)batch.low[i] << 32;
        const int digits = count_digits(eight), small = -(exponent < 0);
        const int point = (exponent & ~small) | (8 & small), whole = (exponent + 1) & ~small;
        *to = '-';
        to += float_bits(values[i]) >> 31;
        store64((uint8_t *)to, false, zero_point);
        to += (1 - exponent) & small;
        *to = (char)('0' + batch.first[i]);
        store64((uint8_t *)to + 1, false, eight + zeros);
        to[point + 1] = mark;
        store64((uint8_t *)to + point + 2, false, (eight + zeros) >> (8 * point & 63));
        to += digits > whole ? digits + 1 + small : whole;
    }
    return to;
}

AVX2_TWIN(char *, format_batch,
          (char *to, const float *values, size_t count, char separator, char mark),
          return format_batch(to, values, count, separator, mark))

char *format_floats(char *to, const float *values, size_t count, char separator, char mark)
{
    for (size_t done = 0; done < count; done += BATCH)
        to =
            FASTEST(format_batch)(to, values + done, at_most(count - done, BATCH), separator, mark);
    return to;
}

char *format_float(char *to, float value)
{
    return format_batch(to, &value, 1, '\0', '.') - 1;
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

bool parse_doubles(const char *text, double *values, size_t count)
{
    for (double *value = values; count; count--, value++) {
        struct decimal number;
        const char *end = decimal_scan(text, MARK_POINT, &number);
        *value = strtod(text, NULL);
        if (!end || *end != (count > 1 ? ',' : '\0') || !isfinite(*value))
            return false;
        text = end + 1;
    }
    return true;
}

bool parse_double(const char *text, double *value)
{
    return parse_doubles(text, value, 1);
}

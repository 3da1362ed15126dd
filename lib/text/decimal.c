#include "text/decimal.h"

#include <inttypes.h>
#include <stdio.h>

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

#include "text/pattern.h"

#include <inttypes.h>
#include <stdio.h>

enum { DIGITS_MAX = 99 };

/* `text` follows a %. Returns the d that ends the number's place, or NULL if it is no such thing.
 */
static const char *scan_place(const char *text, int *digits)
{
    *digits = 0;
    if (*text == '0')
        for (text++; is_digit(*text) && *digits * 10 < DIGITS_MAX; text++)
            *digits = *digits * 10 + (*text - '0');
    return *text == 'd' ? text : NULL;
}

bool pattern_is_sound(const char *pattern)
{
    size_t places = 0;
    for (const char *c = strchr(pattern, '%'); c; c = strchr(c + 2, '%')) {
        int digits;
        if (c[1] != '%' && !scan_place(c + 1, &digits))
            return false;
        places += c[1] != '%';
    }
    return places == 1;
}

const char *pattern_fill(const char *pattern, uint64_t number, struct pool *pool)
{
    char *name = pool_bytes(pool, strlen(pattern) + DIGITS_MAX + 1), *to = name;
    if (!name)
        return NULL;
    for (const char *c = pattern; *c; c++) {
        int digits;
        const char *end = *c == '%' ? scan_place(c + 1, &digits) : NULL;
        if (end) {
            to += snprintf(to, DIGITS_MAX + 1, "%0*" PRIu64, digits, number);
            c = end;
        } else {
            *to++ = *c;
            c += *c == '%';
        }
    }
    *to = '\0';
    return name;
}

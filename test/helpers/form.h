/* The way that a number is stored, spelled as u8, i16be or f32le. */
#ifndef TEST_FORM_H
#define TEST_FORM_H

#include "io/bytes.h"

#include <stdio.h>
#include <stdlib.h>

struct form {
    char kind; /* u, i or f */
    size_t size;
    bool big_endian;
};

union wide {
    double real;
    uint64_t bits;
};

/* With no byte order, it is that of the machine. */
static inline struct form form_parse(const char *text)
{
    char *order = NULL;
    const size_t size = strtoul(text + 1, &order, 10) / 8;
    if (!size || size > 8 || !strchr("uif", *text))
        abort();
    return (struct form){*text, size, *order ? *order == 'b' : host_is_big_endian()};
}

static inline void form_put_bits(struct form form, uint64_t bits)
{
    uint8_t bytes[8];
    store_uint(bytes, form.size, form.big_endian, bits);
    for (size_t i = 0; i < form.size; i++)
        putchar_unlocked(bytes[i]);
}

static inline void form_put(struct form form, double value)
{
    form_put_bits(form, form.kind != 'f' ? (uint64_t)(int64_t)value
                        : form.size == 4 ? float_bits((float)value)
                                         : (union wide){.real = value}.bits);
}

#endif
